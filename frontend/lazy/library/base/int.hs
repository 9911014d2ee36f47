-- `Int`, which has 63 bits and wraps.

instance Eq Int where
  (==) = eqInt
  (/=) = neInt

instance Ord Int where
  compare x y = if x < y then LT else if x == y then EQ else GT
  (<) = ltInt
  (<=) = leInt
  (>) = gtInt
  (>=) = geInt

instance Bounded Int where
  minBound = 0x4000000000000000
  maxBound = 0x3FFFFFFFFFFFFFFF

instance Num Int where
  (+) = addInt
  (-) = subInt
  (*) = mulInt
  abs x = if x < 0 then 0 - x else x
  signum x = if x < 0 then -1 else if x == 0 then 0 else 1
  fromInteger = integerToInt

instance Real Int where
  toRational x = Small x :% 1

instance Enum Int where
  succ x = if x == maxBound then badStep "Int" "succ" else x + 1
  pred x = if x == minBound then badStep "Int" "pred" else x - 1
  toEnum x = x
  fromEnum x = x
  enumFrom = intsFrom
  enumFromThen x y = intsFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromTo = intsFromTo
  enumFromThenTo = intsFromThenTo

instance Integral Int where
  quot !x y = if y == 0 then divideByZero () else unsafeQuot x y
  rem !x y = if y == 0 then divideByZero () else unsafeRem x y
  -- Each asks first about the divisor, which is often a constant.
  div x y = let !q = quot x y in if (if y > 0 then q * y > x else q * y < x) then q - 1 else q
  mod x y = let !r = rem x y in if (if y > 0 then r < 0 else r > 0) then r + y else r
  quotRem x y = let { !q = quot x y; !r = x - q * y } in (q, r)
  divMod x y = let { !q = div x y; !r = x - q * y } in (q, r)
  toInteger = Small

divideByZero :: () -> a
divideByZero _ = arithmeticFailure DivideByZero

even'Int, odd'Int :: Int -> Bool
even'Int n = andInt n 1 == 0
odd'Int n = andInt n 1 /= 0

fromIntegral'Int'Int :: Int -> Int
fromIntegral'Int'Int n = n

fromIntegral'Int'Double :: Int -> Double
fromIntegral'Int'Double = intToDouble

instance Show Int where
  showsPrec d n rest
    | n < 0 && d > 6 = '(' : unpackOnto (intToText n) (')' : rest)
    | otherwise = unpackOnto (intToText n) rest

instance Read Int where
  readsPrec _ s = readSigned (\n -> 0 - n) (readWhole (\radix n digit -> n * radix + digit) 0) s

-- Of a number that is not negative.
highestBit :: Int -> Int
highestBit n = let !ones = spread 32 (spread 16 (spread 8 (spread 4 (spread 2 (spread 1 n))))) in ones - shiftRightInt ones 1
  where spread by x = orInt x (shiftRightInt x by)

trailingZeros, countOnes :: Int -> Int
trailingZeros n = countOnes (andInt n (negate n) - 1)
countOnes n = go 0 n
  where go !count x = if x == 0 then count else go (count + 1) (andInt x (x - 1))
