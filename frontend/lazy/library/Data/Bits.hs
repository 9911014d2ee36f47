{-# LANGUAGE CPP #-}
module Data.Bits (Bits (..), FiniteBits (..), toIntegralSized, bitDefault, testBitDefault, popCountDefault) where

import Data.Int ()
import Data.Word ()

infixl 8 `shift`, `shiftL`, `shiftR`, `unsafeShiftL`, `unsafeShiftR`, `rotate`, `rotateL`, `rotateR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

foreign import prim "integer_and" andInteger :: Integer -> Integer -> Integer
foreign import prim "integer_or" orInteger :: Integer -> Integer -> Integer
foreign import prim "integer_xor" xorInteger :: Integer -> Integer -> Integer
foreign import prim "integer_popcount" onesInteger :: Integer -> Int

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR :: a -> Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  testBit :: a -> Int -> Bool
  popCount, bitSize :: a -> Int
  bitSizeMaybe :: a -> Maybe Int
  isSigned :: a -> Bool
  shift x n = if n >= 0 then shiftL x n else shiftR x (negate n)
  shiftL x n = shift x n
  shiftR x n = shift x (negate n)
  unsafeShiftL = shiftL
  unsafeShiftR = shiftR
  rotate x n = if n >= 0 then rotateL x n else rotateR x (negate n)
  rotateL x n = rotate x n
  rotateR x n = rotate x (negate n)
  setBit x n = x .|. bit n
  clearBit x n = x .&. complement (bit n)
  complementBit x n = x `xor` bit n
  zeroBits = clearBit (bit 0) 0
  testBit x n = x .&. bit n /= zeroBits
  bitSize = fromMaybe (error "bitSize is undefined") . bitSizeMaybe

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = length (takeWhile (not . testBit x) (reverse [0 .. finiteBitSize x - 1]))
  countTrailingZeros x = length (takeWhile (not . testBit x) [0 .. finiteBitSize x - 1])

toIntegralSized :: (Integral a, Integral b, Bits a, Bits b) => a -> Maybe b
toIntegralSized x = mfilter (\y -> toInteger y == toInteger x) (Just (fromIntegral x))

checked :: Int -> Int
checked n = if n < 0 then arithmeticFailure Overflow else n

#define BITS(T, width, signed) \
  instance Bits T where { \
    (.&.) = andSized; (.|.) = orSized; xor = xorSized; complement x = xorSized x (0 - 1); \
    shiftL x n = if checked n >= width then 0 else shiftLeftSized x n; \
    shiftR x n = if checked n < width then shiftRightSized x n else if x < 0 then 0 - 1 else 0; \
    unsafeShiftL = shiftLeftSized; unsafeShiftR = shiftRightSized; zeroBits = 0; bit n = shiftL 1 n; \
    bitSizeMaybe _ = Just width; isSigned _ = signed; ROTATE_AND_COUNT }

#define ROTATE_AND_COUNT rotate = rotateSized; popCount = onesSized
#define SIZED(T, width, signed) \
  BITS(T, width, signed); instance FiniteBits T where { \
    finiteBitSize _ = width; countLeadingZeros = leadingZerosSized; countTrailingZeros = trailingZerosSized }

SIZED(Int8, 8, True)
SIZED(Int16, 16, True)
SIZED(Int32, 32, True)
SIZED(Int64, 64, True)
SIZED(Word, 64, False)
SIZED(Word8, 8, False)
SIZED(Word16, 16, False)
SIZED(Word32, 32, False)
SIZED(Word64, 64, False)

-- The bits of an `Int`, with a zero above them if it has only 63.
unsigned :: Int -> Word
unsigned n = convertMachine n .&. shiftR maxBound (64 - intBits)

#define ROTATE_AND_COUNT \
  popCount = popCount . unsigned; \
  rotate x n = let k = n `mod` intBits in shiftL x k .|. convertMachine (shiftR (unsigned x) (intBits - k))

BITS(Int, intBits, True)

instance FiniteBits Int where
  finiteBitSize _ = intBits
  countLeadingZeros n = countLeadingZeros (unsigned n) - (64 - intBits)
  countTrailingZeros n = min intBits (countTrailingZeros (unsigned n))

instance Bits Integer where
  (.&.) = andInteger
  (.|.) = orInteger
  xor = xorInteger
  complement x = -1 - x
  shiftL x n = shiftLeftInteger x (checked n)
  shiftR x n = shiftRightInteger x (checked n)
  rotate = shift
  zeroBits = 0
  bit n = shiftL 1 n
  popCount x = if x < 0 then negate (onesInteger x) else onesInteger x
  bitSizeMaybe _ = Nothing
  isSigned _ = True

instance Bits Bool where
  (.&.) = (&&)
  (.|.) = (||)
  xor = (/=)
  complement = not
  shift x n = x && n == 0
  rotate x _ = x
  bit n = n == 0
  popCount = fromEnum
  bitSizeMaybe _ = Just 1
  isSigned _ = False

bitDefault :: (Bits a, Num a) => Int -> a
bitDefault = shiftL 1

testBitDefault :: (Bits a, Num a) => a -> Int -> Bool
testBitDefault x index = x .&. bit index /= 0

popCountDefault :: (Bits a, Num a) => a -> Int
popCountDefault = length . takeWhile (/= 0) . iterate (\x -> x .&. (x - 1))
