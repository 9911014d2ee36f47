{-# LANGUAGE CPP #-}
-- `div` and `mod` round down, by a constant as by a variable. The oracle only truncates.
import Data.Int
import Data.Word

roundedDown :: Integer -> Integer -> (Integer, Integer)
roundedDown x y = if r /= 0 && (r < 0) /= (y < 0) then (q - 1, r + y) else (q, r)
  where (q, r) = quotRem x y

-- The ends of each width, and the multiples of the divisor that are nearest to them.
dividends :: Integer -> [Integer]
dividends y = [m + d | e <- ends, m <- [e, e - e `rem` y], d <- [-1, 0, 1]]
  where ends = 0 : [s * 2 ^ n | s <- [-1, 1], n <- [3, 7, 15, 31, 62, 63, 70 :: Int]]

-- A divisor, how its type wraps a number, and the quotient and remainder by it.
data Division = Division Integer (Integer -> Integer) (Integer -> Integer) (Integer -> Integer)

-- The operands for which a division is wrong.
faults :: [Division] -> [(Integer, Integer)]
faults divisions =
  [ (x, y)
  | Division y wrap quotient remainder <- divisions, x <- map wrap (dividends y)
  , let (q, r) = roundedDown x y, quotient x /= wrap q || remainder x /= r
  ]

#define AT(T, e) (\i -> let x = fromInteger i :: T in toInteger (e))
#define BY(T, n) Division (toInteger (n :: T)) AT(T, x) AT(T, x `div` n) AT(T, x `mod` n)
#define UNKNOWN(T) [BY(T, y) | y <- map fromInteger [-128, -3, 1, 4, 5, 127]]
#define SMALL(T) UNKNOWN(T) ++ [BY(T, 1), BY(T, 2), BY(T, 3), BY(T, 7), BY(T, 64), BY(T, 127)]
#define SIGNED(T) SMALL(T) ++ [BY(T, (-2)), BY(T, (-7)), BY(T, (-128))]
#define LARGE(T) [BY(T, 1000000007), BY(T, 0x2000000000000000), BY(T, 0x2000000000000001), BY(T, 0x3FFFFFFFFFFFFFFF)]

main = do
  print [(x `div` 2, x `mod` 2, x `div` 10, x `mod` 10) | x <- [-21, -20, -1, 0, 1, 21 :: Int]]
  mapM_ (print . faults)
    [ SIGNED(Int) ++ LARGE(Int) ++ [BY(Int, (-0x4000000000000000))]
    , SIGNED(Integer) ++ LARGE(Integer) ++ [BY(Integer, (-1)), BY(Integer, 0x4000000000000000)]
    , SIGNED(Int64) ++ LARGE(Int64) ++ [BY(Int64, 0x4000000000000000), BY(Int64, minBound)]
    , SIGNED(Int8) ++ SIGNED(Int32)
    , SMALL(Word8) ++ SMALL(Word64) ++ [BY(Word64, 0x8000000000000000)]
    ]
