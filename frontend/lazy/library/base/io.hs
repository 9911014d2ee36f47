-- Input and output, in UTF-8.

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

-- Encodes at most `limit` characters, and gives the rest too.
encodeSome :: Int -> String -> IO (Text, String)
encodeSome limit string = measure 0 0 string
  where
    measure :: Int -> Int -> String -> IO (Text, String)
    measure !count !size (c : cs) | count < limit = measure (count + 1) (size + encodedSize c) cs
    measure _ size rest = do
      bytes <- newBytes size
      fill bytes size 0 string
      text <- bytesToText bytes 0 size
      return (text, rest)
    fill :: Bytes -> Int -> Int -> String -> IO ()
    fill !bytes !size !at (c : cs) | at < size = put (encodedSize c - 1) at
      where
        put :: Int -> Int -> IO ()
        put !k !i = setByte bytes i (encodedByte c (encodedSize c) k) >> if k == 0 then fill bytes size (i + 1) cs else put (k - 1) (i + 1)
    fill _ _ _ _ = return ()

encode :: String -> IO Text
encode string = encodeSome maxBound string >>= \(text, _) -> return text

-- A long string is written as it is made.
writeWith :: (Text -> IO ()) -> String -> IO ()
writeWith write string = do
  (text, rest) <- encodeSome 2048 string
  write text
  case rest of { [] -> return (); _ -> writeWith write rest }

putStr, putStrLn :: String -> IO ()
putStr string = writeWith printText string
putStrLn string = putStr string >> printText (byteToText (intToByte 10))

putChar :: Char -> IO ()
putChar c = putStr [c]

print :: Show a => a -> IO ()
print x = putStrLn (show x)

-- What is left of the current line of input, which is empty only at the end.
peekLine :: IO Text
peekLine = getRef unreadInput >>= \text ->
  if textLength text > 0 then return text else readLineText >>= \line -> setRef unreadInput line >> return line

consume :: Int -> Text -> IO ()
consume size text = setRef unreadInput (textSlice text size (textLength text - size))

isEOF :: IO Bool
isEOF = peekLine >>= \text -> return (textLength text == 0)

getChar :: IO Char
getChar = peekLine >>= \text -> case decode text of
  c : _ -> consume (min (encodedSize c) (textLength text)) text >> return c
  [] -> ioError (IOError EOF "hGetChar" "" (Just "<stdin>"))

getLine, getContents :: IO String
getLine = do
  text <- peekLine
  let size = textLength text
  consume size text
  if size == 0 then ioError (IOError EOF "hGetLine" "" (Just "<stdin>"))
  else return (decode (if byteToInt (textGet text (size - 1)) == 10 then textSlice text 0 (size - 1) else text))
getContents = do
  first <- getRef unreadInput
  consume (textLength first) first
  fmap (decodeOnto first . decode) readAllText

interact :: (String -> String) -> IO ()
interact f = getContents >>= \input -> putStr (f input)

readIO :: Read a => String -> IO a
readIO s = maybe (fail "Prelude.readIO: no parse") return (readMaybe s)

readLn :: Read a => IO a
readLn = getLine >>= readIO

readFile :: FilePath -> IO String
readFile path = fmap decode (encode path >>= system "openFile" . readFileText)

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path contents = do { name <- encode path; text <- encode contents; writeFileText name text }
appendFile path contents = do { name <- encode path; text <- encode contents; appendFileText name text }
