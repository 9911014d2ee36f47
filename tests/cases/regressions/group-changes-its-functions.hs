-- A parameter is static only if every call in the group hands it on in the same place.
ping, pong :: (Int -> Int) -> (Int -> Int) -> (Int -> Int) -> Int -> Int -> Int
ping keep f g n x = if n <= 0 then keep (f x) else pong keep g f (n - 1) (f x) + pong keep f g (n - 2) (keep x)
pong keep f g n x = if n <= 0 then g x else ping keep f g (n - 1) (g x) + sum (map (ping keep f (g . f) (n - 3)) [x, 1])

up, down :: (Int -> Int) -> Int -> [Int]
up f n = if n > 6 then [] else f n : down f (n + 2) ++ down f (n + 5)
down f n = f n : up (if even n then f else negate . f) (n - 1) ++ up f (n + 3)

main = do
  print (ping (`mod` 1000) (+ 1) (* 3) 9 1, pong (subtract 2) (* 2) (+ 5) 7 0)
  print (up (* 10) 2, down (+ 1) 5)
