{-# LANGUAGE BangPatterns #-}
-- What must not be evaluated, in patterns, bindings and fused loops.
import Data.List

newtype Wrapped = Wrapped Int
data Strict = Strict !Int Int

-- Rows are tried from the top, and patterns from the left.
pick :: Bool -> Bool -> Bool -> Int
pick _ False True = 1
pick False True _ = 2
pick _ _ False = 3
pick _ _ _ = 4

fibs :: [Int]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

-- One pass, which uses its own result.
centred :: [Int] -> [Int]
centred xs = ys
  where
    (least, ys) = foldr (\x ~(m, rest) -> (min x m, x - least : rest)) (maxBound, []) xs

main :: IO ()
main = do
  print (pick undefined False True, pick False True undefined, case undefined of Wrapped _ -> 'w')
  print (let (_, _) = undefined; Just x = Nothing :: Maybe Int in 'l', (\ ~(_, _) -> 'p') undefined, case Strict 1 undefined of Strict n _ -> n)
  print (fibs !! 50, centred [5, 3, 8], (undefined +) `seq` 'f', Just undefined `seq` 'j', const 'c' $! [undefined])
  print (length [undefined | _ <- [1 .. 3 :: Int]], length (map undefined "ab"), foldl (\_ x -> x) undefined (map id [undefined, 'z']))
  print (any even (map (* 3) [1 :: Int ..]), all (< 3) [n | n <- [1 :: Int ..]], 4 `elem` filter even [1 :: Int ..], or (map id (True : undefined)))
  print (take 3 (foldr (:) undefined (concatMap (\n -> [n, -n]) [1 :: Int ..])), take 2 (map succ (filter odd [1 :: Int ..] ++ undefined)))
  print (take 4 [(a, b) | a <- [1 :: Int ..], b <- "xy" ++ ['z' | even a]], and [False | _ <- repeat ()])
  print (sum [x * y | x <- [1 .. 4], odd x, let z = x + 1, y <- [z, z + 2 .. 9 :: Int]], product (map (+ 1) ([1, 2] ++ [3 .. 4 :: Int])))
  print (foldl' (flip (:)) [] (concat [['a' .. c] | c <- "bc"]), foldr (-) 0 (map (* 2) [1 .. 4 :: Int]), length [maxBound - 2 .. maxBound :: Int])
  print (sum (concatMap (\n -> case n of { 1 -> []; 2 -> [n, n]; _ | n > 3 -> [1 .. n] | otherwise -> [7] }) [1 .. 4 :: Int]))
  let squares = map (^ 2) [1 .. 3 :: Int]
      once = filter odd squares
  mapM_ print [n + sum squares | n <- once]
  print (mapM_ (\n -> if n < 3 then Right () else Left n) [1 :: Int ..])
