-- Catching an exception in one place does not stop lists from being fused in another.
import Control.Exception

evens :: Int -> [Int]
evens n = [x | x <- [1 .. n], even x]

main = do
  outcome <- try (evaluate (sum (map (100 `div`) [3, 2 .. 0 :: Int])))
  putStrLn (either (\e -> show (e :: ArithException)) show outcome)
  print (length (filter (== 0) (map (`mod` 1000) (evens 4000000))) + sum (evens 10))
