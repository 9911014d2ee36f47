-- Stresses pipelines that count or read two lists at once.
import System.Environment (getArgs)

dot :: [Int] -> [Int] -> Int
dot a b = sum (zipWith (*) a b)

run :: Int -> [Int]
run size =
  [ sum [i * x `mod` 7 | (i, x) <- zip [1 ..] (take size (iterate (+ 3) 1))]
  , sum (takeWhile (< 2 * size) (map (* 2) [1 ..]))
  , length (filter even (take size (cycle [1, 2, 3 :: Int])))
  , sum [dot (replicate 1000 k) [1 .. 1000] | k <- [1 .. size `div` 1000]]
  , maximum [x * x `mod` 1001 | x <- [1 .. size]]
  ]

main :: IO ()
main = getArgs >>= mapM_ print . run . read . head
