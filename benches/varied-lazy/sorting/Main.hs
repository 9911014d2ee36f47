-- Stresses lists that outlive the nursery: the library's sort, and a quicksort by comprehensions.
import Data.List (foldl', sort)
import System.Environment (getArgs)

randoms :: Int -> [Int]
randoms = tail . iterate (\x -> (x * 1103515245 + 12345) `mod` 2147483648)

quicksort :: Ord a => [a] -> [a]
quicksort [] = []
quicksort (p : xs) = quicksort [x | x <- xs, x < p] ++ [p] ++ quicksort [x | x <- xs, x >= p]

digest :: [Int] -> Int
digest = foldl' (\h x -> (h * 3 + x) `mod` 1000003) 0

run :: Int -> [Int]
run size = [sum [digest (method (take (1000 * size) (randoms seed))) | seed <- [1 .. size]] | method <- [sort, quicksort]]

main :: IO ()
main = getArgs >>= mapM_ print . run . read . head
