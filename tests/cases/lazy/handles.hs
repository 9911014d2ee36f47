-- Files through handles, and input that is read only as it is needed.
{-# LANGUAGE ScopedTypeVariables #-}
import Control.Exception
import Control.Monad
import Data.IORef
import System.Environment
import System.IO
import System.IO.Error
import System.IO.Unsafe

counter :: IORef Int
counter = unsafePerformIO (newIORef 0)
{-# NOINLINE counter #-}

next :: IO Int
next = atomicModifyIORef' counter (\n -> (n + 1, n))

main :: IO ()
main = do
  path <- (++ "/file") <$> getEnv "SCRATCH"
  withFile path WriteMode $ \h -> hPutStr h "a\233\n" >> hPutChar h '\8364' >> hPrint h 12
  h <- openFile path ReadWriteMode
  sequence [hLookAhead h, hGetChar h, hLookAhead h] >>= print
  liftM3 (,,) (hTell h) (hGetLine h) (hFileSize h) >>= print
  hSeek h SeekFromEnd (-2) >> hPutStr h "3" >> hSeek h AbsoluteSeek 4
  liftM2 (,) (hGetLine h) (hIsEOF h) >>= print
  tryIOError (hGetChar h) >>= print . either isEOFError (const False)
  hClose h
  tryIOError (hPutStr h "x") >>= print . either isIllegalOperation (const False)
  withBinaryFile path ReadMode (hGetContents >=> print)
  lazily <- replicateM 3 (unsafeInterleaveIO next)
  mapM_ print (reverse lazily)
  hSetBuffering stdout LineBuffering >> hGetBuffering stdout >>= print
  interact (unlines . map reverse . take 2 . lines)
