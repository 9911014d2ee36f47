import Data.Array

-- Sizes on both sides of each change in the depth of the tree.
sizes = [0, 1, 3, 4, 5, 16, 17, 64, 65] :: [Int]

agrees n = and
  [ elems squares == map (^ 2) [1 .. n]
  , [squares ! i | i <- [1 .. n]] == elems squares
  , array (1, n) (reverse (assocs squares)) == squares
  , elems (fmap negate squares // [(i, 0) | i <- [2, 4 .. n]]) == [if even i then 0 else -i * i | i <- [1 .. n]]
  , elems (accumArray (+) 1 (1, n) (concat [assocs squares, assocs squares])) == [2 * i * i + 1 | i <- [1 .. n]]
  ]
  where squares = listArray (1, n) (map (^ 2) [1 ..])

main = do
  print (map agrees sizes)
  let fibs = array (0, 50) [(i, if i < 2 then i else fibs ! (i - 1) + fibs ! (i - 2)) | i <- [0 .. 50]]
  print (fibs ! 50)
  print (listArray (0, 5) "ab" ! 1, listArray ((0, 'a'), (1, 'b')) [1 ..], length (listArray (5, 1) []))
  print (accumArray (flip (:)) [] (0, 2) [(i `mod` 3, i) | i <- [1 .. 7]])
  print [(x `div` y, x `mod` y) | x <- [-7, -6, 0, 6, 7 :: Int], y <- [-3, 3]]
