-- Bytes that are not UTF-8 become escapes, swallow nothing, and are written back as they were.
import Data.Char (ord)
import Numeric (showHex)
import System.Environment (getEnv)

describe :: String -> IO ()
describe text = putStrLn (unwords [showHex (ord c) "" | c <- text])

main :: IO ()
main = do
  sequence [getChar, getChar, getChar, getChar, getChar] >>= describe
  getLine >>= describe
  rest <- getContents
  mapM_ describe (lines rest)
  putStr rest

  path <- fmap (++ "/caf\xDCE9") (getEnv "SCRATCH")
  appendFile path "caf\xDCE9\n"
  appendFile path "ab\n"
  appendFile path rest
  contents <- readFile path
  print (take 8 contents, drop 8 contents == rest)
