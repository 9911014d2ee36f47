-- Stresses Data.Array: an edit distance from a table that refers to itself, and a sieve.
import Data.Array
import System.Environment (getArgs)

distance :: String -> String -> Int
distance a b = table ! (n, m)
  where
    (n, m) = (length a, length b)
    (xs, ys) = (listArray (1, n) a, listArray (1, m) b)
    table = array ((0, 0), (n, m)) [((i, j), cell i j) | i <- [0 .. n], j <- [0 .. m]]
    cell i 0 = i
    cell 0 j = j
    cell i j = minimum [table ! (i - 1, j) + 1, table ! (i, j - 1) + 1, table ! (i - 1, j - 1) + fromEnum (xs ! i /= ys ! j)]

primesUpTo :: Int -> Int
primesUpTo n = length (filter id (elems (accumArray (\_ new -> new) True (2, n) multiples)))
  where multiples = [(m, False) | p <- takeWhile (\p -> p * p <= n) [2 ..], m <- [p * p, p * p + p .. n]]

run :: Int -> [Int]
run size = [distance (digits [1 ..]) (digits [7, 14 ..]), primesUpTo (100 * size)]
  where digits numbers = take size (concatMap show (numbers :: [Int]))

main :: IO ()
main = getArgs >>= mapM_ print . run . read . head
