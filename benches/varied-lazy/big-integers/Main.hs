-- Stresses Integers of thousands of digits: a factorial, a Fibonacci number, and the digits of pi by
-- the spigot of Gibbons, "Unbounded Spigot Algorithms for the Digits of Pi".
import System.Environment (getArgs)

fibonacci :: [Integer]
fibonacci = 0 : 1 : zipWith (+) fibonacci (tail fibonacci)

-- The state is the fraction (q * x + r) / t, for an x between 3 and 4 that term k goes on to refine.
digitsOfPi :: [Integer]
digitsOfPi = go 1 0 1 1
  where
    go q r t k
      | digit == (4 * q + r) `div` t = digit : go (10 * q) (10 * (r - digit * t)) t k
      | otherwise = go (q * k) ((2 * q + r) * (2 * k + 1)) (t * (2 * k + 1)) (k + 1)
      where digit = (3 * q + r) `div` t

run :: Int -> [Integer]
run size = [product [1 .. 10 * toInteger size] `mod` 1000003, fibonacci !! (50 * size) `mod` 1000003, sum (take size digitsOfPi)]

main :: IO ()
main = getArgs >>= mapM_ print . run . read . head
