-- Handles, over Core's buffered streams.

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Enum, Ix, Show, Read)

data Handle = Handle
  { handleStream :: !Int
  , handleName :: FilePath
  , handleMode :: !IOMode
  , handleStatus :: !(Ref HandleStatus)
  , handleIsBinary :: !(Ref Bool)
    -- Characters that have been taken from the stream, and not yet read.
  , handleAhead :: !(Ref String)
  }

-- `hGetContents` reads a semi-closed handle as its result is needed, or else from what has been drained for it.
data HandleStatus = Open | SemiClosed | Drained String | Closed

instance Eq Handle where
  x == y = handleStream x == handleStream y

instance Show Handle where
  show handle = if handleStream handle < 3 then handleName handle else "{handle: " ++ handleName handle ++ "}"

newHandle :: Int -> FilePath -> IOMode -> IO Handle
newHandle stream name mode = do
  status <- newRef Open
  isBinary <- newRef False
  ahead <- newRef []
  return $! Handle stream name mode status isBinary ahead

stdin, stdout, stderr :: Handle
stdin = unsafePerformIO (newHandle 0 "<stdin>" ReadMode)
stdout = unsafePerformIO (newHandle 1 "<stdout>" WriteMode)
stderr = unsafePerformIO (newHandle 2 "<stderr>" WriteMode)

-- The files that are open for reading, the newest first, with what tells each from others by any path.
readers :: Ref [(Handle, (Int, Double))]
readers = unsafePerformIO (newRef [])

fingerprint :: Text -> IO (Maybe (Int, Double))
fingerprint name = fileKind name >>= \kind ->
  if kind == 1 then liftA2 (curry Just) (fileSize name) (fileModified name) else return Nothing

-- What is being read lazily is drained before its file can change, or before descriptors run out.
openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = system "openFile" $ do
  let !name = pack path
  file <- fingerprint name
  others <- getRef readers
  mapM_ (drain . fst) (if mode == ReadMode then take 1 (drop 200 others) else [one | one <- others, Just (snd one) == file])
  handle <- openStream name (fromEnum mode) >>= \stream -> newHandle stream path mode
  forM_ (guard (mode == ReadMode) >> file) $ \known -> getRef readers >>= \rest -> setRef readers ((handle, known) : rest)
  return handle

drain :: Handle -> IO ()
drain handle = getRef (handleStatus handle) >>= \case
    SemiClosed -> rest >>= \contents -> release handle >> setRef (handleStatus handle) (Drained contents)
    _ -> return ()
  where rest = readSome handle 65536 >>= maybe (return []) (<$> rest)

release :: Handle -> IO ()
release handle = do
  others <- filter ((/= handle) . fst) <$> getRef readers
  length others `seq` setRef readers others
  system "hClose" (closeStream (handleStream handle))

hClose :: Handle -> IO ()
hClose handle = getRef (handleStatus handle) >>= \case
  Closed -> return ()
  Drained _ -> return ()
  _ -> setRef (handleStatus handle) Closed >> release handle

handleError :: IOErrorType -> String -> String -> Handle -> IO a
handleError kind location reason handle = ioError (IOError kind location reason (Just (handleName handle)))

-- Standard input stays open after `getContents`, at its end.
requireOpen :: String -> Handle -> IO ()
requireOpen location handle = getRef (handleStatus handle) >>= \case
  Open -> return ()
  Closed -> handleError IllegalOperation location "handle is closed" handle
  _ | handleStream handle == 0 -> drain handle
    | otherwise -> handleError IllegalOperation location "handle is semi-closed" handle

requireReadable, requireWritable :: String -> Handle -> IO ()
requireReadable location handle = case handleMode handle of
  ReadMode -> requireOpen location handle
  ReadWriteMode -> requireOpen location handle
  _ -> handleError IllegalOperation location "handle is not open for reading" handle
requireWritable location handle = case (handleMode handle, handleStatus handle) of
  (ReadMode, _) -> handleError IllegalOperation location "handle is not open for writing" handle
  (_, status) -> getRef status >>= \case
    Open -> return ()
    _ -> handleError IllegalOperation location "handle is closed" handle

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c
  | isAscii c = requireWritable "hPutChar" handle >> writeByte "hPutChar" handle (ord c)
  | otherwise = hPutStr handle [c]

writeByte :: String -> Handle -> Int -> IO ()
writeByte location handle code = system location (writeStream (handleStream handle) (byteToText (intToByte code)))

-- Characters are gathered for the stream, but for no longer than its buffering mode allows.
hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr handle string = do
  requireWritable "hPutStr" handle
  !buffering <- streamBuffering (handleStream handle)
  !isBinary <- getRef (handleIsBinary handle)
  let
    start :: Int -> String -> IO ()
    start size cs = newBytes (size + 4) >>= \bytes -> go bytes size 0 cs
    go :: Bytes -> Int -> Int -> String -> IO ()
    go !bytes !_ !at [] = write bytes at
    go bytes size at (c : cs)
      | isAscii c || isBinary = setByte bytes at (intToByte (ord c)) >> continue (at + 1)
      | !count <- encodedSize c =
          forM_ [1 .. count] (\k -> setByte bytes (at + k - 1) (encodedByte c count (count - k))) >> continue (at + count)
      where
        continue :: Int -> IO ()
        continue !end
          | end >= size = write bytes end >> if size < 4096 then start (4 * size) cs else go bytes size 0 cs
          | buffering < 2 && (buffering == 0 || c == '\n') = write bytes end >> go bytes size 0 cs
          | otherwise = go bytes size end cs
    write :: Bytes -> Int -> IO ()
    write bytes end = bytesToText bytes 0 end >>= system "hPutStr" . writeStream (handleStream handle)
  start 64 string
hPutStrLn handle string = hPutStr handle string >> writeByte "hPutStr" handle 10

decoding :: Handle -> Text -> IO ShowS
decoding handle text = getRef (handleIsBinary handle) >>= \isBinary -> return $
  if isBinary then ([unsafeChr (byteToInt (textGet text i)) | i <- [0 .. textLength text - 1]] ++) else decodeOnto text

-- About so many bytes, to the end of a character, unless the stream has ended.
readSome :: Handle -> Int -> IO (Maybe ShowS)
readSome handle limit = do
    text <- system "hGetChar" (readStream stream limit)
    isBinary <- getRef (handleIsBinary handle)
    if textLength text == 0 then return Nothing else do
      whole <- complete text (if isBinary then 0 else missing text 1)
      Just <$> decoding handle whole
  where
    stream = handleStream handle
    missing :: Text -> Int -> Int
    missing text back
      | back > min 3 (textLength text) || byte < 0x80 = 0
      | byte < 0xC0 = missing text (back + 1)
      | otherwise = (if byte < 0xE0 then 2 else if byte < 0xF0 then 3 else 4) - back
      where byte = byteToInt (textGet text (textLength text - back))
    complete :: Text -> Int -> IO Text
    complete text count = if count <= 0 then return text else peekStream stream >>= \next ->
      if andInt next 0xC0 /= 0x80 then return text else readStream stream 1 >>= \more -> complete (textAppend text more) (count - 1)

-- The characters that are ahead, of which there is one unless the input has ended.
lookAhead :: String -> Handle -> IO String
lookAhead location handle = requireReadable location handle >> getRef (handleAhead handle) >>= \case
  [] -> readSome handle 1 >>= \some -> let ahead = maybe [] ($ []) some in ahead <$ setRef (handleAhead handle) ahead
  ahead -> return ahead

hGetChar :: Handle -> IO Char
hGetChar handle = lookAhead "hGetChar" handle >>= \case
  c : rest -> c <$ setRef (handleAhead handle) rest
  [] -> handleError EOF "hGetChar" "" handle

hGetLine, hGetContents :: Handle -> IO String
hGetLine handle = requireReadable "hGetLine" handle >> getRef (handleAhead handle) >>= \ahead ->
  case break (== '\n') ahead of
    (line, _ : rest) -> line <$ setRef (handleAhead handle) rest
    _ -> do
      setRef (handleAhead handle) []
      text <- system "hGetLine" (readStreamLine (handleStream handle))
      let size = textLength text
      when (size == 0 && null ahead) (handleError EOF "hGetLine" "" handle)
      line <- decoding handle (if size > 0 && byteToInt (textGet text (size - 1)) == 10 then textSlice text 0 (size - 1) else text)
      return (if null ahead then line [] else ahead ++ line [])
hGetContents handle = do
    requireReadable "hGetContents" handle
    ahead <- getRef (handleAhead handle) <* setRef (handleAhead handle) []
    getRef (handleStatus handle) >>= \case
      Open -> setRef (handleStatus handle) SemiClosed >> fmap (ahead ++) rest
      _ -> return []
  where
    rest = unsafeInterleaveIO $ getRef (handleStatus handle) >>= \case
      Drained contents -> contents <$ setRef (handleStatus handle) (Drained [])
      Closed -> handleError IllegalOperation "hGetContents" "delayed read on closed handle" handle
      _ -> readSome handle 32768 >>= \case
        Nothing -> release handle >> [] <$ setRef (handleStatus handle) (Drained [])
        Just some -> rest >>= \later -> return $! some later
