-- Stresses large integers, mostly times small ones: the unbounded spigot for the digits of pi, from
-- Gibbons's "Unbounded Spigot Algorithms for the Digits of Pi". It prints a hash of the first `size`.
import Data.List (foldl')
import System.Environment (getArgs)

digits :: [Integer]
digits = go 1 0 1 1 3 3
  where
    go q r t k n l
      | 4 * q + r - t < n * t = n : go (10 * q) (10 * (r - n * t)) t k (10 * (3 * q + r) `div` t - 10 * n) l
      | otherwise = go (q * k) ((2 * q + r) * l) (t * l) (k + 1) ((q * (7 * k + 2) + r * l) `div` (t * l)) (l + 2)

main :: IO ()
main = do
  [size] <- getArgs
  print (foldl' (\hash digit -> (hash * 10 + digit) `mod` 1000000007) 0 (take (read size) digits))
