-- Each of these is quadratic if its invariant call is made again for each element.
import qualified Data.Map as Map

fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

shares :: [Int] -> [Int]
shares xs = map (\x -> 1000000 * x `div` sum xs) xs

square :: Int -> Int
square k = table Map.! (k `mod` 2000)
  where table = Map.fromList [(n, n * n) | n <- [0 .. 1999]]

-- The call that fails is moved too, and is still not made.
guarded :: Int -> [Int] -> [Int]
guarded n = map (\x -> if x < 0 then fib (1 `div` n) else x)

polymorphic :: (Ord a, Show a) => [a] -> [String]
polymorphic xs = [show (x == maximum xs) | x <- xs]

subsets :: [a] -> [[a]]
subsets [] = [[]]
subsets (x : xs) = [chosen ++ rest | chosen <- [[x], []], rest <- subsets xs]

main = do
  print (sum (shares [1 .. 2000]))
  print (sum (map square [1 .. 2000]))
  print (guarded 0 [1, 2])
  print (length (filter (== "True") (polymorphic [1 .. 2000 :: Int])))
  print (subsets "abc")
