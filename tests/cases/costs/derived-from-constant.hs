-- What is made from a shared list and constants alone is made once too.
import Data.List
import qualified Data.Map as Map

steps :: Int -> Int
steps n = if n == 1 then 0 else 1 + steps (if even n then n `div` 2 else 3 * n + 1)

climbs :: [Int] -> [(Int, Int)]
climbs [] = []
climbs (n : later) = (n, steps n) : climbs later

few, many :: [Int]
few = [1, 2, 3]
many = [1 .. 200]

table :: Int -> String
table k = "n steps\n" ++ unlines (map show (sortOn snd (climbs (if k == 0 then few else many))))

index :: Int -> Map.Map Int Int
index k = Map.fromList (reverse (climbs starts))
  where starts = case k `mod` 3 of { 0 -> few; _ -> many }

main = do
  print (sum [length (table k) | k <- [0 .. 2000]])
  print (sum [Map.findWithDefault 0 (k `mod` 200) (index k) | k <- [0 .. 2000]])
  putStr (table 0)
