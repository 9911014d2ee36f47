{-# LANGUAGE CPP #-}
module Foreign.C.Types where

import Data.Bits
import Foreign.Storable

#define NUMBER(T, R, classes) \
  newtype T = T R deriving newtype (Eq, Ord, Show, Read, Enum, Num, Real, Storable) deriving newtype classes
#define INTEGRAL(T, R) NUMBER(T, R, (Bounded, Integral, Ix, Bits, FiniteBits))
#define FLOATING(T, R) NUMBER(T, R, (Fractional, Floating, RealFrac, RealFloat))

INTEGRAL(CChar, Int8)
INTEGRAL(CSChar, Int8)
INTEGRAL(CUChar, Word8)
INTEGRAL(CShort, Int16)
INTEGRAL(CUShort, Word16)
INTEGRAL(CInt, Int32)
INTEGRAL(CUInt, Word32)
INTEGRAL(CLong, Int64)
INTEGRAL(CULong, Word64)
INTEGRAL(CLLong, Int64)
INTEGRAL(CULLong, Word64)
INTEGRAL(CSize, Word64)
INTEGRAL(CPtrdiff, Int64)
INTEGRAL(CTime, Int64)
INTEGRAL(CBool, Word8)
FLOATING(CFloat, Float)
FLOATING(CDouble, Double)
