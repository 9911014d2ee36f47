-- The modules beyond the Prelude, and input, arguments and the exit status.
import Data.Array
import Data.Bits
import Data.IORef
import Data.Monoid
import Data.Ord
import Numeric
import System.Environment
import System.Exit
import System.IO
import Text.Printf
import Text.Read (readMaybe)

main :: IO ()
main = do
  hSetBuffering stdout NoBuffering
  getArgs >>= print
  sequence [getChar, getChar] >>= print
  isEOF >>= print
  n <- readLn :: IO Int
  _ <- isEOF
  rest <- getContents
  total <- newIORef n
  mapM_ (\line -> maybe (hPutStrLn stderr ("skipped " ++ line)) (modifyIORef' total . (+)) (readMaybe line)) (lines rest)
  readIORef total >>= print
  let table = listArray (0, 9) [if i < 2 then i else table ! (i - 1) + table ! (i - 2) | i <- [0 .. 9]] :: Array Int Int
  print (table // [(0, 7)], accumArray (+) 0 (('a', False), ('b', True)) [(('b', False), 2 :: Int)])
  print (6 .&. 3 .|. 8 `xor` 1 :: Int, shiftL 1 70 .|. 5 :: Integer, popCount (255 :: Int), testBit (5 :: Int) 2)
  print (foldMap (\x -> (Sum x, Any (x > 2), First (Just x))) [1, 2, 3 :: Int], comparing Down 'a' 'b', Down 'a')
  printf "%5d|%-5s|%05.1f|%c|%x|%.2e|%%|%+d\n" (42 :: Int) "é" (2.25 :: Double) 'c' (255 :: Int) (1234.5 :: Double) (1 :: Int)
  putStrLn (unwords [showFFloat (Just p) x "" | p <- [0, 2], x <- [0.5, 0.004, 9.999, -2.5 :: Double]] ++ showHex (48879 :: Int) "")
  exitWith (ExitFailure 3)
