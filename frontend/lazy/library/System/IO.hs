module System.IO
  ( IO, fixIO, FilePath, Handle, stdin, stdout, stderr, withFile, openFile, IOMode (..), hClose, readFile,
    readFile', writeFile, appendFile, hFileSize, hIsEOF, isEOF, BufferMode (..), hSetBuffering,
    hGetBuffering, hFlush, HandlePosn, hGetPosn, hSetPosn, hSeek, SeekMode (..), hTell, hIsOpen, hIsClosed,
    hIsReadable, hIsWritable, hIsSeekable, hShow, hIsTerminalDevice, hSetEcho, hGetEcho, hGetChar, hGetLine, hLookAhead,
    hGetContents, hGetContents', hPutChar, hPutStr, hPutStrLn, hPrint, interact, putChar, putStr, putStrLn,
    print, getChar, getLine, getContents, getContents', readIO, readLn, withBinaryFile, openBinaryFile,
    hSetBinaryMode, openTempFile, TextEncoding, hSetEncoding, utf8, localeEncoding, latin1, char8
  ) where

foreign import prim "stream_flush" flushStream :: Int -> IO ()
foreign import prim "stream_seek" seekStream :: Int -> Int -> Int -> IO Int
foreign import prim "stream_set_buffering" setStreamBuffering :: Int -> Int -> IO ()
foreign import prim "stream_set_echo" setStreamEcho :: Int -> Bool -> IO ()
foreign import prim "stream_is_terminal" isTerminalStream :: Int -> IO Bool
foreign import prim "random_seed" randomSeed :: IO Int

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)

data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd deriving (Eq, Ord, Enum, Ix, Show, Read)

data HandlePosn = HandlePosn Handle Integer deriving Eq

data TextEncoding = Utf8 | Latin1

fixIO :: (a -> IO a) -> IO a
fixIO f = do
  cell <- newRef (error "cyclic evaluation in fixIO")
  result <- unsafeInterleaveIO (getRef cell) >>= f
  result <$ setRef cell result

withFile, withBinaryFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = openFile path mode >>= closing use
withBinaryFile path mode use = openBinaryFile path mode >>= closing use

-- Where nothing is caught, a failure ends the program, and that closes every file.
closing, closing'Catching :: (Handle -> IO a) -> Handle -> IO a
closing use handle = use handle <* hClose handle
closing'Catching use handle = tryIO (use handle) (\raised -> hClose handle >> raise raised) <* hClose handle

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile path mode = openFile path mode >>= \handle -> handle <$ hSetBinaryMode handle True

openTempFile :: FilePath -> String -> IO (FilePath, Handle)
openTempFile folder template = do
    seed <- randomSeed
    let path = (if null folder then "." else folder) ++ ['/' | take 1 (reverse folder) /= "/"] ++ stem ++ show (seed `mod` 1000000000000) ++ extension
    stream <- system "openTempFile" (openStream (pack path) 4)
    (path,) <$> newHandle stream path ReadWriteMode
  where (stem, extension) = splitAt (last (length template : [at | (at, '.') <- zip [0 ..] template])) template

hSetBinaryMode :: Handle -> Bool -> IO ()
hSetBinaryMode handle = setRef (handleIsBinary handle)

utf8, localeEncoding, latin1, char8 :: TextEncoding
utf8 = Utf8
localeEncoding = Utf8
latin1 = Latin1
char8 = Latin1

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding handle encoding = hSetBinaryMode handle (case encoding of { Utf8 -> False; Latin1 -> True })

-- A semi-closed handle still has its stream, if anything is left to read.
onStream :: String -> Handle -> a -> (Int -> IO a) -> IO a
onStream location handle finished action = getRef (handleStatus handle) >>= \case
  Closed -> handleError IllegalOperation location "handle is closed" handle
  Drained _ -> return finished
  _ -> system location (action (handleStream handle))

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering handle mode = onStream "hSetBuffering" handle () $ \stream ->
  setStreamBuffering stream (case mode of { NoBuffering -> 0; LineBuffering -> 1; BlockBuffering _ -> 2 })

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering handle = onStream "hGetBuffering" handle NoBuffering $ \stream ->
  fmap ([NoBuffering, LineBuffering, BlockBuffering Nothing] !!) (streamBuffering stream)

hFlush :: Handle -> IO ()
hFlush handle = onStream "hFlush" handle () $ \stream -> when (handleMode handle /= ReadMode) (flushStream stream)

isEchoOn :: Ref Bool
isEchoOn = unsafePerformIO (newRef True)

hSetEcho :: Handle -> Bool -> IO ()
hSetEcho handle isOn = hIsTerminalDevice handle >>= \isTerminal ->
  when isTerminal (setStreamEcho (handleStream handle) isOn >> setRef isEchoOn isOn)

hGetEcho, hIsTerminalDevice, hIsEOF, hIsOpen, hIsClosed, hIsReadable, hIsWritable :: Handle -> IO Bool
hGetEcho handle = liftA2 (&&) (hIsTerminalDevice handle) (getRef isEchoOn)
hIsTerminalDevice handle = onStream "hIsTerminalDevice" handle False isTerminalStream
hIsEOF handle = requireReadable "hIsEOF" handle >> getRef (handleAhead handle) >>= \ahead ->
  if null ahead then fmap (< 0) (system "hIsEOF" (peekStream (handleStream handle))) else return False
hIsOpen handle = getRef (handleStatus handle) <&> \case { Open -> True; _ -> False }
hIsClosed handle = getRef (handleStatus handle) <&> \case { Open -> False; SemiClosed -> False; _ -> True }
hIsReadable handle = (handleMode handle `elem` [ReadMode, ReadWriteMode]) <$ requireOpen "hIsReadable" handle
hIsWritable handle = (handleMode handle /= ReadMode) <$ requireOpen "hIsWritable" handle

hIsSeekable :: Handle -> IO Bool
hIsSeekable handle = requireOpen "hIsSeekable" handle >>
  tryIO ((handleMode handle /= AppendMode) <$ seekStream (handleStream handle) 0 1) (\_ -> return False)

hShow :: Handle -> IO String
hShow = return . show

isEOF :: IO Bool
isEOF = hIsEOF stdin

hLookAhead :: Handle -> IO Char
hLookAhead handle = lookAhead "hLookAhead" handle >>= maybe (handleError EOF "hLookAhead" "" handle) return . listToMaybe

hTell, hFileSize :: Handle -> IO Integer
hTell handle = do
  requireOpen "hTell" handle
  ahead <- getRef (handleAhead handle)
  isBinary <- getRef (handleIsBinary handle)
  position <- system "hTell" (seekStream (handleStream handle) 0 1)
  return (toInteger (position - if isBinary then length ahead else sum (map encodedSize ahead)))
hFileSize handle = hGetPosn handle >>= \here -> hSeek handle SeekFromEnd 0 >> hTell handle <* hSetPosn here

hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek handle RelativeSeek offset = hTell handle >>= \here -> hSeek handle AbsoluteSeek (here + offset)
hSeek handle mode offset = do
  requireOpen "hSeek" handle
  setRef (handleAhead handle) []
  void (system "hSeek" (seekStream (handleStream handle) (fromInteger offset) (fromEnum mode)))

hGetPosn :: Handle -> IO HandlePosn
hGetPosn handle = HandlePosn handle <$> hTell handle

hSetPosn :: HandlePosn -> IO ()
hSetPosn (HandlePosn handle position) = hSeek handle AbsoluteSeek position

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hGetContents' :: Handle -> IO String
hGetContents' handle = hGetContents handle <* drain handle

getContents' :: IO String
getContents' = hGetContents' stdin

readFile' :: FilePath -> IO String
readFile' path = openFile path ReadMode >>= hGetContents'
