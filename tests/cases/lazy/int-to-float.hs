-- A large `Int` becomes the nearest `Float`, also where the nearest `Double` lies halfway between two.
main = mapM_ (\n -> print (truncate (fromIntegral (n :: Int) :: Float) - toInteger n))
  [s * (2 ^ e + 2 ^ (e - 24) + d) | s <- [1, -1], e <- [30, 53, 61 :: Int], d <- [-1, 0, 1]]
