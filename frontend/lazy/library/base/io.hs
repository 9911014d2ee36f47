-- `IO`, and the input and output of the Prelude.

instance Functor IO where
  fmap f action = action >>= \x -> returnIO (f x)

instance Applicative IO where
  pure = returnIO
  (<*>) = ap
  liftA2 = liftM2
  (*>) = thenIO

instance Monad IO where
  (>>=) = bindIO
  (>>) = thenIO

instance MonadFail IO where
  fail message = ioError (userError message)

instance Semigroup a => Semigroup (IO a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (IO a) where
  mempty = pure mempty

type FilePath = String

putStr, putStrLn :: String -> IO ()
putStr string = hPutStr stdout string
putStrLn string = hPutStrLn stdout string

putChar :: Char -> IO ()
putChar c = hPutChar stdout c

print :: Show a => a -> IO ()
print x = putStrLn (show x)

getChar :: IO Char
getChar = hGetChar stdin

getLine, getContents :: IO String
getLine = hGetLine stdin
getContents = hGetContents stdin

interact :: (String -> String) -> IO ()
interact f = getContents >>= \input -> putStr (f input)

readIO :: Read a => String -> IO a
readIO s = maybe (fail "Prelude.readIO: no parse") return (readMaybe s)

readLn :: Read a => IO a
readLn = getLine >>= readIO

-- A small file is read at once, and so holds no descriptor.
readFile :: FilePath -> IO String
readFile path = do
  let !name = pack path
  kind <- system "openFile" (fileKind name)
  isLong <- if kind == 1 then fmap (> 65536) (fileSize name) else return (kind == 3)
  if isLong then openFile path ReadMode >>= hGetContents else fmap decode (system "openFile" (readFileText name))

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path contents = putFile WriteMode path contents
appendFile path contents = putFile AppendMode path contents

-- The start of the contents is made before the file is opened, so that a failure there destroys nothing.
putFile :: IOMode -> FilePath -> String -> IO ()
putFile mode path contents = foldr seq () (take 4096 contents) `seq` do
  handle <- openFile path mode
  hPutStr handle contents
  hClose handle
