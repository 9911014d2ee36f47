-- Each long list is made from a shared one and constants. None is kept, since GHC keeps none.
steps :: Int -> Int
steps n = if n == 1 then 0 else 1 + steps (if even n then n `div` 2 else 3 * n + 1)

climbs :: [Int] -> [Int]
climbs [] = []
climbs (n : later) = steps n : climbs later

few, many :: [Int]
few = [1, 2, 3]
many = [25, 26, 27]

-- It is fused with its consumer.
spread :: Int -> [Int]
spread k = concatMap (\n -> [1 .. 2000 * n]) (climbs (if k == 0 then few else many))

-- Its consumer is a constant too.
rows :: Int -> Int
rows k = length (lines text)
  where text = concatMap (\n -> replicate (2000 * n) '\n') (climbs (if k == 0 then few else many))

-- The shared list itself is long.
upTo :: Int -> Int -> [Int]
upTo n limit = if n > limit then [] else steps (1 + n `mod` 4) : upTo (n + 1) limit

total :: Int -> Int
total k = sum (upTo 1 (if k == 0 then 10 else 300000))

main = do
  mapM_ (\k -> print (sum (map (* k) (spread k)))) [0 .. 3]
  mapM_ (print . rows) [0 .. 3]
  mapM_ (print . total) [0 .. 3]
