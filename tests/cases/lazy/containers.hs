-- Maps and sets.
import qualified Data.Map as Map
import Data.Map (Map, (!))
import qualified Data.Map.Strict as Strict
import qualified Data.Set as Set

counts :: Map Int Int
counts = Strict.fromListWith (+) [(n * n `mod` 37, n) | n <- [1 .. 60]]

main :: IO ()
main = do
  let small = Map.filterWithKey (\k _ -> k < 10) (foldr Map.delete counts [0, 3, 5])
      odds = Set.fromList [1, 3 .. 40]
  print (small, counts ! 4, Map.size counts, sum counts, Map.lookupMax counts, Map.lookup 2 counts)
  print (Map.unionWith (-) small (Map.mapKeys (+ 3) small), Map.keys (Map.difference counts small))
  print (Map.keys (Map.insert 'a' undefined Map.empty), traverse (\n -> [n]) (Map.adjust negate 1 small))
  print (Set.intersection (Map.keysSet counts) odds, Set.minView (Set.map (`div` 9) odds), Set.member 7 odds)
