module Text (shout, Tally, start, count, total, greet) where

import Data.Char (toUpper)

newtype Tally = Tally Int

shout :: String -> String
shout = map toUpper

start :: Tally
start = Tally 0

count :: [a] -> Tally -> Tally
count xs (Tally n) = Tally (n + length xs)

total :: Tally -> Int
total (Tally n) = n

greet :: String -> IO ()
greet name = putStrLn ("hello, " ++ name)
