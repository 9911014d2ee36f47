-- The numeric classes, and ratios.

infixr 8 ^, ^^, **
infixl 7 *, /, `quot`, `rem`, `div`, `mod`, %, :%
infixl 6 +, -

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  x - y = x + negate y
  negate x = 0 - x

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  greatestCommonDivisor :: a -> a -> a
  quot x y = fst (quotRem x y)
  rem x y = snd (quotRem x y)
  div x y = fst (divMod x y)
  mod x y = snd (divMod x y)
  divMod x y = case quotRem x y of
    (q, r) -> if signum r == negate (signum y) then (q - 1, r + y) else (q, r)
  greatestCommonDivisor x y = go (abs x) (abs y)
    where go a b = if b == 0 then a else go b (a `rem` b)

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  recip x = 1 / x
  x / y = x * recip y

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  log1p, expm1 :: a -> a
  (**), logBase :: a -> a -> a
  log1p x = log (1 + x)
  expm1 x = exp x - 1
  x ** y = exp (log x * y)
  logBase x y = log y / log x
  sqrt x = x ** 0.5
  tan x = sin x / cos x
  tanh x = sinh x / cosh x

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  round x = case properFraction x of
    (n, r) -> let away = if r < 0 then n - 1 else n + 1 in case compare (abs r * 2) 1 of
      LT -> n
      EQ -> if even n then n else away
      GT -> away
  ceiling x = case properFraction x of (n, r) -> if r > 0 then n + 1 else n
  floor x = case properFraction x of (n, r) -> if r < 0 then n - 1 else n

class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits, exponent :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a
  exponent x = case decodeFloat x of (m, n) -> if m == 0 then 0 else n + floatDigits x
  significand x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  -- GHC's, whose last digit may not be that of C's function.
  atan2 y x
    | x > 0 = atan (y / x)
    | y > 0 = if x == 0 then pi / 2 else pi + atan (y / x)
    | isNaN x || isNaN y = x + y
    | y < 0 || isNegativeZero y = negate (atan2 (negate y) x)
    | otherwise = if x < 0 || isNegativeZero x then pi else y
  scaleFloat k x
    | x == 0 || isNaN x || isInfinite x = x
    | otherwise = case decodeFloat x of (m, n) -> encodeFloat m (n + k)

subtract :: Num a => a -> a -> a
subtract x y = y - x

-- What the pattern `n + k` matches.
withoutAddend :: Integral a => a -> a -> Maybe a
withoutAddend k x = if x >= k then Just (x - k) else Nothing

even, odd :: Integral a => a -> Bool
even n = n `rem` 2 == 0
odd n = n `rem` 2 /= 0

gcd, lcm :: Integral a => a -> a -> a
gcd = greatestCommonDivisor
lcm x y = if x == 0 || y == 0 then 0 else abs (x `quot` gcd x y * y)

(^) :: (Num a, Integral b) => a -> b -> a
(^) = power

-- The order of the multiplications is GHC's, since with floats it shows.
power :: forall b a. (Integral b, Num a) => a -> b -> a
power base times
  | times < 0 = error "Negative exponent"
  | times == 0 = 1
  | otherwise = start base times
  where
    start :: a -> b -> a
    start x n
      | even n = start (x * x) (n `quot` 2)
      | n == 1 = x
      | otherwise = continue (x * x) (n `quot` 2) x
    continue :: a -> b -> a -> a
    continue x n z
      | even n = continue (x * x) (n `quot` 2) z
      | n == 1 = x * z
      | otherwise = continue (x * x) (n `quot` 2) (x * z)

(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n >= 0 then x ^ n else recip (x ^ negate n)

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInteger (toInteger n)

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromRational (toRational x)

data Ratio a = !a :% !a deriving Eq

type Rational = Ratio Integer

(%), reduced :: Integral a => a -> a -> Ratio a
x % y = if y < 0 then reduced (negate x) (negate y) else reduced x y
reduced x y
  | y == 0 = arithmeticFailure RatioZeroDenominator
  | otherwise = let !d = gcd x y in if d == 1 then x :% y else (x `quot` d) :% (y `quot` d)

numerator, denominator :: Ratio a -> a
numerator (x :% _) = x
denominator (_ :% y) = y

-- What a fractional literal means.
decimalRatio :: Integer -> Int -> Rational
decimalRatio digits e = if e >= 0 then (digits * 10 ^ e) :% 1 else digits % 10 ^ negate e

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)
  (a :% b) < (c :% d) = a * d < c * b
  (a :% b) <= (c :% d) = a * d <= c * b

instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = reduced (a * d + c * b) (b * d)
  (a :% b) - (c :% d) = reduced (a * d - c * b) (b * d)
  (a :% b) * (c :% d) = reduced (a * c) (b * d)
  negate (a :% b) = negate a :% b
  abs (a :% b) = abs a :% b
  signum (a :% _) = signum a :% 1
  fromInteger n = fromInteger n :% 1

instance Integral a => Real (Ratio a) where
  toRational (a :% b) = toInteger a :% toInteger b

instance Integral a => Fractional (Ratio a) where
  (a :% b) / (c :% d) = (a * d) % (b * c)
  fromRational (a :% b) = fromInteger a % fromInteger b

instance Integral a => RealFrac (Ratio a) where
  properFraction (a :% b) = case quotRem a b of (q, r) -> (fromIntegral q, r :% b)

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = fractionsFromThen x (x + 1)
  enumFromThen = fractionsFromThen
  enumFromTo x y = fractionsFromThenTo x (x + 1) y
  enumFromThenTo = fractionsFromThenTo

instance Show a => Show (Ratio a) where
  showsPrec d (a :% b) = showParen (d > 7) (showsPrec 8 a . showString " % " . showsPrec 8 b)

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec d = readParen (d > 7) $ \s ->
    [(a % b, v) | (a, t) <- readsPrec 8 s, u <- expectTokens "%" t, (b, v) <- readsPrec 8 u]
