module Numeric.Natural (Natural) where

newtype Natural = Natural Integer deriving newtype (Eq, Ord, Show, Real, Integral, Ix)

instance Num Natural where
  Natural x + Natural y = Natural (x + y)
  Natural x - Natural y = fromInteger (x - y)
  Natural x * Natural y = Natural (x * y)
  abs x = x
  signum (Natural x) = Natural (signum x)
  fromInteger x = if x < 0 then arithmeticFailure Underflow else Natural x

instance Enum Natural where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = fromIntegral
  enumFrom (Natural x) = map Natural [x ..]
  enumFromTo (Natural x) (Natural z) = map Natural [x .. z]
  enumFromThen (Natural x) (Natural y) = map Natural (takeWhile (>= 0) [x, y ..])
  enumFromThenTo (Natural x) (Natural y) (Natural z) = map Natural [x, y .. z]

instance Read Natural where
  readsPrec d s = [(Natural x, rest) | (x, rest) <- readsPrec d s, x >= 0]
