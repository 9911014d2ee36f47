module GHC.Float
  ( float2Double, double2Float, int2Double, double2Int, int2Float, float2Int, castDoubleToWord64,
    castWord64ToDouble, castFloatToWord32, castWord32ToFloat, floatToDigits, Floating (..), RealFloat (..)
  ) where

import Data.Word ()

foreign import prim "float32_to_float" float2Double :: Float -> Double
foreign import prim "float_to_float32" double2Float :: Double -> Float
foreign import prim "float_to_bits" castDoubleToWord64 :: Double -> Word64
foreign import prim "bits_to_float" castWord64ToDouble :: Word64 -> Double
foreign import prim "float32_to_bits" castFloatToWord32 :: Float -> Word32
foreign import prim "bits_to_float32" castWord32ToFloat :: Word32 -> Float

int2Double :: Int -> Double
int2Double = fromIntegral

double2Int :: Double -> Int
double2Int = truncate

int2Float :: Int -> Float
int2Float = fromIntegral

float2Int :: Float -> Int
float2Int = truncate
