-- Each container is driven by one random script, beside a model made of lists.
import Data.Foldable (toList)
import qualified Data.IntMap.Strict as IntMap
import qualified Data.IntSet as IntSet
import Data.List
import qualified Data.Map as Map
import Data.Sequence (Seq (..), (><), (|>))
import qualified Data.Sequence as Seq
import qualified Data.Set as Set
import Data.Tree

numbers :: Int -> [Int]
numbers seed = [(n `div` 7 `mod` 201 - 100) * 3 | n <- tail (iterate (\n -> (n * 1103 + 12345) `mod` 1000003) seed)]

agrees :: Int -> [Bool]
agrees seed =
  [ IntMap.toList (IntMap.unionWith (-) ia ib) == Map.toList (Map.unionWith (-) ma mb)
  , Map.keys (Map.intersection ma mb) == common && IntMap.keys (IntMap.intersectionWith (+) ia ib) == common
  , Map.keys (ma Map.\\ mb) == only && IntMap.keys (IntMap.withoutKeys ia (IntMap.keysSet ib)) == only
  , IntSet.toList (IntSet.intersection sa sb) == common && IntSet.toList (sa IntSet.\\ sb) == only
  , IntSet.size (sa <> sb) == length (nub (xs ++ ys)) && IntSet.findMax sa == maximum xs
  , and [fmap fst (IntMap.lookupLT k ia) == below k && IntSet.lookupLT k sa == below k | k <- take 4 ys]
  , IntMap.keys (fst (IntMap.split key ia)) == takeWhile (< key) keys && IntMap.lookupGE key ia == Map.lookupGE key ma
  , Map.keys (Map.drop 3 (Map.take 9 ma)) == drop 3 (take 9 keys) && Map.findIndex (keys !! 5) ma == 5
  , Set.toList (foldr Set.delete (Set.fromAscList (sort xs)) ys) == only
  , toList both == xs ++ ys && map (Seq.index both) [0, 7 .. length both - 1] == every 7 (xs ++ ys)
  , and [toList (back >< front) == drop n (xs ++ ys) ++ take n (xs ++ ys) | n <- [2, 19, 41], let (front, back) = Seq.splitAt n both]
  , toList (Seq.adjust' negate 23 both) == zipWith (\i -> if i == 23 then negate else id) [0 :: Int ..] (xs ++ ys)
  , unfoldr (\s -> case s of { Empty -> Nothing; rest :|> x -> Just (x, rest) }) both == reverse (xs ++ ys) ]
  where
    (xs, ys) = (take 30 (numbers seed), take 20 (numbers (seed + 1)))
    [ma, mb] = [Map.fromListWith (+) (zip ks [1 :: Int ..]) | ks <- [xs, ys]]
    [ia, ib] = [IntMap.fromListWith (+) (zip ks [1 ..]) | ks <- [xs, ys]]
    [sa, sb] = map IntSet.fromList [xs, ys]
    (keys, key) = (nub (sort xs), head ys)
    (common, only) = partition (`elem` ys) keys
    below k = find (< k) (reverse keys)
    both = Seq.fromList xs >< foldl (|>) Seq.empty ys
    every n = map head . takeWhile (not . null) . iterate (drop n)

main :: IO ()
main = do
  print [(seed, elemIndices False checks) | seed <- [1, 3], let checks = agrees seed]
  print (Set.powerSet (Set.fromList "abc"), read "fromList [(1,'a')]" :: IntMap.IntMap Char, Seq.replicate 5 'x')
  putStr (drawTree (unfoldTree (\n -> (show n, [2 * n, 2 * n + 1] <* [() | n < 3])) (1 :: Int)))
