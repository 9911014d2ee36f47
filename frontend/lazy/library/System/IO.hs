module System.IO
  ( IO, FilePath, Handle, stdin, stdout, stderr, BufferMode (..), hSetBuffering, hFlush, hPutChar
  , hPutStr, hPutStrLn, hPrint, hGetLine, hGetContents, putChar, putStr, putStrLn, print, getLine
  , getContents, interact, readFile, writeFile, appendFile, readIO, readLn, getChar
  , hGetChar, isEOF, hIsEOF
  ) where

-- Only the three standard streams have handles.
data Handle = Input | Output | Errors deriving Eq

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show)

stdin, stdout, stderr :: Handle
stdin = Input
stdout = Output
stderr = Errors

-- Output is flushed before input is read and before anything goes to `stderr`, whatever the mode.
hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering _ _ = return ()

hFlush :: Handle -> IO ()
hFlush _ = flushOutput

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr Output string = putStr string
hPutStr Errors string = writeWith printErrorText string
hPutStr Input _ = error "<stdin>: hPutStr: illegal operation (handle is not open for writing)"
hPutStrLn handle string = hPutStr handle (string ++ "\n")

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hGetLine, hGetContents :: Handle -> IO String
hGetLine handle = reading handle getLine
hGetContents handle = reading handle getContents

hGetChar :: Handle -> IO Char
hGetChar handle = reading handle getChar

hIsEOF :: Handle -> IO Bool
hIsEOF handle = reading handle isEOF

reading :: Handle -> IO a -> IO a
reading Input action = action
reading _ _ = error "illegal operation (handle is not open for reading)"
