{-# LANGUAGE CPP #-}
-- `Int`, which wraps at 63 bits or at 64, and `Word`, which has 64.

intBits :: Int
intBits = WORD_SIZE_IN_BITS

andInt, orInt, xorInt, shiftLeftInt, shiftRightInt :: Int -> Int -> Int
andInt = andSized
orInt = orSized
xorInt = xorSized
shiftLeftInt = shiftLeftSized
shiftRightInt = shiftRightSized

intToDouble :: Int -> Double
intToDouble = convertMachine

#define T Int
#define NAME "Int"
#if WORD_SIZE_IN_BITS == 64
#define GREATEST 0x7FFFFFFFFFFFFFFF
#else
#define GREATEST 0x3FFFFFFFFFFFFFFF
#endif
#include "integral.h"

instance Enum Int where
  succ x = if x == maxBound then badStep "Int" "succ" else x + 1
  pred x = if x == minBound then badStep "Int" "pred" else x - 1
  toEnum x = x
  fromEnum x = x
  enumFrom = intsFrom
  enumFromThen x y = intsFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromTo = intsFromTo
  enumFromThenTo = intsFromThenTo

divideByZero :: () -> a
divideByZero _ = arithmeticFailure DivideByZero

even'Int, odd'Int :: Int -> Bool
even'Int n = andInt n 1 == 0
odd'Int n = andInt n 1 /= 0

-- Of a positive number.
highestBit, trailingZeros, countOnes :: Int -> Int
highestBit n = shiftLeftInt 1 (63 - leadingZerosSized (convertMachine n :: Word64))
trailingZeros n = trailingZerosSized (convertMachine n :: Word64)
countOnes n = onesSized (convertMachine n :: Word64)

#define T Word
#define NAME "Word"
#define GREATEST 0xFFFFFFFFFFFFFFFF
#include "sized.h"
