-- The list functions, on ordinary, empty and endless lists.
import Data.Char
import Data.List
import Data.Maybe

main :: IO ()
main = do
  let ns = [3, 1, 4, 1, 5, 9, 2, 6] :: [Int]
  print (sort ns, sortOn negate ns, sortBy (\a b -> compare (even a) (even b)) ns, nub ns, group (sort ns))
  print (permutations "abcd", take 3 (map (take 3) (permutations [1 :: Int ..])), subsequences "abc")
  print (transpose ["abc", "d", "ef"], intercalate ", " ["a", "b"], intersperse '-' "abc", inits "ab", tails "ab")
  print (ns \\ [1, 9], union "abb" "bcc", intersect ns [1, 2], insert 4 [1, 5 :: Int], delete 1 ns, partition even ns)
  print (isPrefixOf "ab" "abc", isSuffixOf "bc" "abc", isInfixOf "x" "abc", stripPrefix "a" "ab", dropWhileEnd isSpace "a  ")
  print (scanl (+) 0 ns, scanl1 max ns, scanr (+) 0 ns, scanr1 min ns, mapAccumL (\a x -> (a + x, a)) 0 ns, mapAccumR (\a x -> (a + x, a)) 0 ns)
  print (elemIndex 1 ns, findIndices odd ns, find (> 4) ns, lookup 2 (zip ns "abcdefgh"), splitAt 2 ns, span odd ns)
  print (maximumBy (\a b -> compare (fst a) (fst b)) (zip "abab" ns), minimumBy (\a b -> compare (fst a) (fst b)) (zip "abab" ns))
  print (words " a\tb\n", unwords ["a", "b"], lines "a\n\nb", lines "a\n", unlines ["a"], unzip3 (zip3 ns "ab" ns))
  print (take 5 (cycle "ab"), takeWhile (< 20) (iterate (* 2) (1 :: Int)), unfoldr (\n -> if n > 2 then Nothing else Just (n, n + 1)) (0 :: Int))
  print (take 2 (fst (partition even [1 :: Int ..])), take 2 (fst (unzip (zip "ab" (repeat ())))), take 3 (head (lines (cycle "x"))))
  print (catMaybes [Just 'a', Nothing], mapMaybe listToMaybe ["a", ""], foldr1 (-) ns, foldl1 (-) ns, genericLength ns :: Int)
  print (map toUpper "straße éλж", filter isAlpha "a1 é_", map digitToInt "aF9", filter isPunctuation "a,+!", chr 955)
