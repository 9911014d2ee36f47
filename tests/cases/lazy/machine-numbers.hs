-- Integers of each width, the roundings of floats, complex numbers, and the names of unboxed operations.
{-# LANGUAGE MagicHash #-}
import Data.Bits
import Data.Complex
import Data.Int
import Data.Ratio
import Data.Word
import GHC.Exts
import Numeric

survey :: (Integral a, FiniteBits a, Bounded a, Show a, Read a) => a -> String
survey x = show
  ( [minBound, maxBound + 1, x * 77777, x `div` (-3), x `mod` 7, shiftR x 2, shiftL x 70, rotate x (-3), complement x, read "300"]
  , [popCount x, countLeadingZeros (x .&. 12), countTrailingZeros x, length [maxBound - 2 `asTypeOf` x ..]]
  , fromIntegral (shiftR x 12) :: Double )

mix :: Word64 -> Word64
mix z = let y = (z `xor` shiftR z 30) * 0xbf58476d1ce4e5b9 in y `xor` shiftR y 31

triple :: Int -> Int
triple (I# n) = I# (word2Int# (int2Word# n `plusWord#` uncheckedShiftL# (int2Word# n) 1#))

main :: IO ()
main = do
  mapM_ putStrLn [survey (-100 :: Int8), survey (200 :: Word16), survey (-100 :: Int32), survey (minBound + 5 :: Int64), survey (maxBound - 7 :: Word)]
  print (mix 2, fromIntegral (mix 2) :: Int8, fromIntegral (-1 :: Int) :: Word32, toInteger (mix 3), case mix 0 of { 0 -> 'z'; _ -> 'n' })
  print (triple (-5), D# (2.0## **## 0.5##), isTrue# (3# ># -4#))
  print (0x1FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF `divMod` (-10 ^ 20), gcd (2 ^ 90) (6 ^ 70), read "-123456789012345678901234567890" + 1 :: Integer)
  print [fromRational (1 + 1 % 2 ^ 24 + k % 2 ^ 80) :: Float | k <- [-1, 0, 1]]
  print [encodeFloat m e :: Double | (m, e) <- [(3, -1075), (1, -1075), (1, 1024), (-5, 2)]]
  print (decodeFloat (5.0e-324 :: Double), decodeFloat (0.1 :: Float), fromRational (1 % 10 ^ 320) :: Double, 16777217 :: Float)
  print (sqrt (-4) :: Complex Double, (1 :+ 2) / (3 :+ 4) :: Complex Double, magnitude (3e200 :+ 4e200 :: Complex Double), phase (0 :+ 1 :: Complex Float))
  putStrLn (showHex (maxBound :: Word64) (show (readFloat "1.5e2 x" :: [(Double, String)], atan2 (-0.0) (-1) :: Double)))
