-- Integers of every size, floats and ratios, shown and read.
import Data.Ratio

edges :: [Integer]
edges = [s * (n + d) | n <- [2 ^ 62, 10 ^ 27], d <- [-1, 0], s <- [1, -1]] ++ [-7, 999999999, 10 ^ 18 + 7]

-- A checksum of every operation on every pair.
digest :: Integer
digest = foldl (\h n -> (h * 1000003 + n) `mod` (2 ^ 89 - 1)) 0
  [n | a <- edges, b <- edges, n <- [a + b, a - b, a * b, quot a b, rem a b, div a b, mod a b, toInteger (fromEnum (compare a b))]]

main :: IO ()
main = do
  print (digest, gcd (2 ^ 70 * 9) (6 ^ 40), 123456789012345678901234567890 `divMod` (-0xFFFFFFFFFFFFFFFFFF))
  print (Just (-10 ^ 20), read "-123456789012345678901234567890" + 1, fromIntegral (3 * 2 ^ 80) :: Double)
  print [(div a b, mod a b, quot a b, rem a b) | a <- [7, -7 :: Int], b <- [2, -2]]
  print ([10, 7 .. 0 :: Int], [1, 1 .. 0 :: Int], take 2 [5, 5 .. 9 :: Int], [1.0, 1.5 .. 3.2], [0.1 .. 2], take 2 [9, 6 ..])
  print [0, -0, 0.1, 0.09, 1 / 3, 1234567, 12345678, 1e22, 1e23, 5e-324, 1.7976931348623157e308, 1 / 0, 0 / 0]
  print (Just (-1.5), sqrt 2, pi, 2 ** 0.5, 2 ^^ (-2), 1.1 ^ 10, logBase 2 1024, atan2 1 (-1))
  print [(truncate x, round x, ceiling x, floor x) | x <- [2.5, -2.5, 3.5, -0.4, 1e20]]
  print (round 2.5 :: Int, properFraction (-3.75), decodeFloat 0.1, encodeFloat 3 (-1), isNaN (0 / 0))
  print (read "1.5e3" :: Double, read " ( -7 ) " :: Int, read "0x1f" :: Int, read "3" :: Double, reads "1.5" :: [(Int, String)])
  print (read "[(1, \"a\\n\\65\\&1\", 'x'), (2,\"\",'\\'')]" :: [(Int, String, Char)], read "Just (Left 3)" :: Maybe (Either Int ()))
  print (3 % 4 + 1 % 4, Just (-1 % 2), 0.125 :: Rational, fromRational (1 % 3), toRational 0.75, round (5 % 2))
  print (0.1 + 0.2 :: Float, 16777216 + 1 :: Float, sqrt 2 :: Float, realToFrac (0.1 :: Float) :: Double, 1e-3 :: Float)
