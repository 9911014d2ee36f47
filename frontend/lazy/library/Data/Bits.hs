module Data.Bits (Bits (..)) where

infixl 8 `shift`, `shiftL`, `shiftR`, `unsafeShiftL`, `unsafeShiftR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, setBit, clearBit, complementBit :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  testBit :: a -> Int -> Bool
  popCount :: a -> Int
  shift x n = if n >= 0 then shiftL x n else shiftR x (negate n)
  shiftL x n = shift x n
  shiftR x n = shift x (negate n)
  unsafeShiftL = shiftL
  unsafeShiftR = shiftR
  setBit x n = x .|. bit n
  clearBit x n = x .&. complement (bit n)
  complementBit x n = x `xor` bit n
  zeroBits = clearBit (bit 0) 0
  testBit x n = x .&. bit n /= zeroBits

instance Bits Int where
  (.&.) = andInt
  (.|.) = orInt
  xor = xorInt
  complement x = xorInt x (-1)
  shiftL x n = if checked n > 62 then 0 else shiftLeftInt x n
  shiftR x n = shiftRightInt x (min 62 (checked n))
  zeroBits = 0
  bit n = shiftL 1 n
  popCount n = go 0 n
    where go !count x = if x == 0 then count else go (count + 1) (andInt x (x - 1))

checked :: Int -> Int
checked n = if n < 0 then error "arithmetic overflow" else n

instance Bits Integer where
  (.&.) = bitwise andInt
  (.|.) = bitwise orInt
  xor = bitwise xorInt
  complement x = -1 - x
  shiftL x n = x * 2 ^ checked n
  shiftR x n = x `div` 2 ^ checked n
  zeroBits = 0
  bit n = shiftL 1 n
  popCount x
    | x < 0 = negate (popCount (negate x))
    | Small n <- x = popCount n
    | (high, low) <- divMod x chunk = popCount high + popCount low

chunk :: Integer
chunk = 0x10000000

bitwise :: (Int -> Int -> Int) -> Integer -> Integer -> Integer
bitwise op (Small x) (Small y) = Small (op x y)
bitwise op x y = case (divMod x chunk, divMod y chunk) of
  ((a, b), (c, d)) -> bitwise op a c * chunk + bitwise op b d
