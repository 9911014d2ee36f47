-- The lazy half of the program in main.r1ml.
module Primes (primes, twins, describe) where

primes :: [Int]
primes = 2 : filter isPrime [3, 5 ..]
  where isPrime n = all (\p -> n `mod` p /= 0) (takeWhile (\p -> p * p <= n) primes)

twins :: [Int] -> [(Int, Int)]
twins ps = [(p, q) | (p, q) <- zip ps (tail ps), q - p == 2]

describe :: (Int, Int) -> String
describe (p, q) = show p ++ " and " ++ show q
