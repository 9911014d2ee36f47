-- The list is the same in each round, but only its caller says so. It must not be kept.
{-# NOINLINE walk #-}
walk :: Int -> Int -> Int
walk size k = go 0 (countdown size)
  where
    go total (x : y : rest) = let next = total + x * k - y in next `seq` go next rest
    go total _ = total

countdown :: Int -> [Int]
countdown 0 = []
countdown n = n : countdown (n - 1)

main = mapM_ (print . walk 2000000) [1, 2, 3]
