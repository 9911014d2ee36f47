-- Whatever fails can be caught, and what nothing catches ends the program as it would with no handler.
{-# LANGUAGE ExistentialQuantification, ScopedTypeVariables #-}
import Control.Exception
import Data.Dynamic
import Data.IORef
import Data.Ratio
import Data.Typeable
import System.Exit
import System.IO.Error

data Trouble = forall e. Exception e => Trouble e
instance Show Trouble where show (Trouble e) = "trouble: " ++ show e
instance Exception Trouble

data Flood = Flood Int deriving (Show, Typeable)
instance Exception Flood where
  toException = toException . Trouble
  fromException e = fromException e >>= \(Trouble inner) -> cast inner

attempt :: Show a => a -> IO ()
attempt x = (evaluate x >>= print) `catches`
  [ Handler (\(ErrorCall message) -> putStrLn ("error call: " ++ message))
  , Handler (\(e :: ArithException) -> print (e == DivideByZero, e))
  , Handler (\(_ :: PatternMatchFail) -> putStrLn "no match")
  , Handler (\(e :: Trouble) -> print e) ]

main :: IO ()
main = do
  let shared = head [] :: Int
  mapM_ attempt [shared, shared + 1, 1 `div` 0, let f 1 = 2 in f 3, throw (Flood 3), 4]
  attempt (1 % (0 :: Integer))
  try (throwIO (Flood 1)) >>= either (\(Flood n) -> print n) return
  tryIOError (readFile "no such file") >>= either (\e -> print (isDoesNotExistError e, e)) putStr
  try getLine >>= either (print . isEOFError) putStrLn
  (fail "no" `catch` \e -> print (ioeGetErrorString e, e))
  try (exitWith (ExitFailure 4)) >>= either (\(status :: ExitCode) -> print status) return
  steps <- newIORef []
  let note step = modifyIORef steps (step :)
  handle (\(_ :: SomeException) -> note 4) (bracket (note 1) (\_ -> note 3) (\_ -> note 2 >> undefined))
  readIORef steps >>= print
  print (typeOf (Just "a"), typeOf not, map fromDynamic [toDyn 'a', toDyn True] :: [Maybe Bool])
  error "the end" `finally` putStrLn "cleaned up"
