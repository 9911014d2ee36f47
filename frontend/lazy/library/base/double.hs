-- `Double`, and `Float`, which is a `Double` that is rounded to 24 bits after every operation.

instance Eq Double where
  (==) = eqDouble

instance Ord Double where
  compare x y = if x < y then LT else if x == y then EQ else GT
  (<) = ltDouble
  (<=) = leDouble
  x > y = y < x
  x >= y = y <= x

instance Num Double where
  (+) = addDouble
  (-) = subDouble
  (*) = mulDouble
  negate = negateDouble
  abs = absDouble
  signum x = if x > 0 then 1 else if x < 0 then -1 else x
  fromInteger (Small n) = intToDouble n
  fromInteger n = textToDouble (pack (show n))

instance Real Double where
  toRational x = case decodeFloat x of
    (m, e) -> if e >= 0 then (m * 2 ^ e) :% 1 else m % 2 ^ negate e

instance Fractional Double where
  (/) = divDouble
  fromRational (Small a :% Small b) | abs (intToDouble a) < 9e15 && b < 9000000000000000 = intToDouble a / intToDouble b
  fromRational (a :% b) = nearestQuotient a b

instance Floating Double where
  pi = 3.141592653589793
  exp = expDouble
  log = logDouble
  sqrt = sqrtDouble
  (**) = powDouble
  sin = sinDouble
  cos = cosDouble
  tan = tanDouble
  asin x = atan2Double x (sqrt ((1 - x) * (1 + x)))
  acos x = atan2Double (sqrt ((1 - x) * (1 + x))) x
  atan x = atan2Double x 1
  sinh x
    | abs x < 1 = if x == 0 then x else (expMinusOne x - expMinusOne (-x)) / 2
    | abs x < 709 = (exp x - exp (-x)) / 2
    | otherwise = signum x * halfExp (abs x)
  cosh x = if abs x < 709 then (exp x + exp (-x)) / 2 else halfExp (abs x)
  tanh x = if abs x > 20 then signum x else let t = expMinusOne (2 * x) in t / (t + 2)
  asinh x
    | abs x > 1e9 = signum x * (log (abs x) + log 2)
    | otherwise = signum x * logOnePlus (abs x + x * x / (1 + sqrt (1 + x * x)))
  acosh x
    | x > 1e9 = log x + log 2
    | x < 1 = 0 / 0
    | otherwise = let t = x - 1 in logOnePlus (t + sqrt (t * (t + 2)))
  atanh x = signum x * logOnePlus (2 * (abs x / (1 - abs x))) / 2

-- `exp x / 2`, also where `exp x` would overflow.
halfExp :: Double -> Double
halfExp x = let root = exp (x / 2) in root / 2 * root

-- Both cancel the error of rounding `1 + x`, by a trick of Kahan's.
expMinusOne, logOnePlus :: Double -> Double
expMinusOne x = let u = exp x in if u == 1 then x else (u - 1) * x / log u
logOnePlus x = let u = 1 + x in if u == 1 || isInfinite u then x else log u * x / (u - 1)

instance RealFrac Double where
  properFraction x = let whole = towardsZero x in (fromWhole whole, x - whole)
  truncate = truncateDouble
  round = roundDouble
  ceiling = ceilingDouble
  floor = floorDouble

truncateDouble, roundDouble, ceilingDouble, floorDouble, fromWhole :: Integral a => Double -> a
truncateDouble x = fromWhole (towardsZero x)
roundDouble x = fromWhole (toNearest x)
ceilingDouble x = fromWhole (roundUp x)
floorDouble x = fromWhole (roundDown x)
fromWhole x
  | abs x < 4e18 = fromInteger (Small (doubleToInt x))
  | otherwise = case decodeFloat x of (m, e) -> fromInteger (m * 2 ^ e)

truncateDouble'Int, roundDouble'Int, ceilingDouble'Int, floorDouble'Int :: Double -> Int
truncateDouble'Int = doubleToInt
roundDouble'Int x = doubleToInt (toNearest x)
ceilingDouble'Int x = doubleToInt (roundUp x)
floorDouble'Int x = doubleToInt (roundDown x)

towardsZero, toNearest :: Double -> Double
towardsZero x = if x < 0 then roundUp x else roundDown x
toNearest x
  | abs x >= 4503599627370496 = x
  | x < 0 = x - 4503599627370496 + 4503599627370496
  | otherwise = x + 4503599627370496 - 4503599627370496

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (-1021, 1024)
  decodeFloat x
    | x == 0 = (0, 0)
    | isNaN x = (-6755399441055744, 972)
    | isInfinite x = (if x < 0 then -4503599627370496 else 4503599627370496, 972)
    | otherwise = let e = binaryExponent x - 52 in (Small (doubleToInt (timesPowerOfTwo (negate e) x)), e)
  encodeFloat m e
    | Small n <- m, e > -1000 = timesPowerOfTwo e (intToDouble n)
    | e < 0 = nearestQuotient m (2 ^ negate e)
    | otherwise = timesPowerOfTwo e (fromInteger m)
  isNaN x = x /= x
  isInfinite x = abs x > 1.7976931348623157e308
  isDenormalized x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero x = x == 0 && 1 / x < 0
  isIEEE _ = True
  atan2 = atan2Double

timesPowerOfTwo :: Int -> Double -> Double
timesPowerOfTwo e x
  | x == 0 = x
  | otherwise = let half = e `quot` 2 in x * 2 ** intToDouble half * 2 ** intToDouble (e - half)

-- The greatest `e` for which two to the `e` is at most the size of a finite number other than 0.
binaryExponent :: Double -> Int
binaryExponent x = if scaled >= 2 then guess + 1 else if scaled < 1 then guess - 1 else guess
  where
    guess = floor (logBase 2 (abs x)) :: Int
    scaled = timesPowerOfTwo (negate guess) (abs x)

-- Enough decimal places settle the rounding, with one more that says whether any are left.
nearestQuotient :: Integer -> Integer -> Double
nearestQuotient a b = textToDouble (pack (sign ++ shows q ((if r == 0 then "0e-" else "1e-") ++ show (places + 1))))
  where
    sign = if a < 0 then "-" else ""
    places = min 1075 (4 * length (show b) + 60)
    (q, r) = quotRem (abs a * 10 ^ places) b

realToFrac'Double'Double :: Double -> Double
realToFrac'Double'Double x = x

instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum = intToDouble
  fromEnum = doubleToInt
  enumFrom x = map (x +) (fractionsFromThen 0 1)
  enumFromThen = fractionsFromThen
  enumFromTo x y = takeWhile (<= y + 0.5) (enumFrom x)
  enumFromThenTo = fractionsFromThenTo

instance Show Double where
  showsPrec = showSignedFloat shortestDigits

instance Read Double where
  readsPrec _ s = readSigned negate readFraction s

newtype Float = Float Double deriving Eq

instance Ord Float where
  compare (Float x) (Float y) = compare x y
  Float x < Float y = x < y
  Float x <= Float y = x <= y
  x > y = y < x
  x >= y = y <= x

-- Adding a number 29 bits larger pushes out the bits that a `Float` lacks, with ties to even.
toFloat :: Double -> Float
toFloat x
  | abs x >= 3.4028235677973366e38 = Float (x / 0)
  | x > 0 = Float (x + shifter - shifter)
  | x < 0 = Float (negate (shifter - x - shifter))
  | otherwise = Float x
  where
    !spread = x * 4503599627370497
    !leadingBit = abs (spread - spread * 0.9999999999999999)
    !shifter = max leadingBit 1.1754943508222875e-38 * 805306368

onFloat :: (Double -> Double) -> Float -> Float
onFloat f (Float x) = toFloat (f x)

realToFrac'Float'Double :: Float -> Double
realToFrac'Float'Double (Float x) = x

realToFrac'Double'Float :: Double -> Float
realToFrac'Double'Float = toFloat

instance Num Float where
  Float x + Float y = toFloat (x + y)
  Float x - Float y = toFloat (x - y)
  Float x * Float y = toFloat (x * y)
  negate (Float x) = Float (negate x)
  abs (Float x) = Float (abs x)
  signum (Float x) = Float (signum x)
  fromInteger n = toFloat (fromInteger n)

instance Real Float where
  toRational (Float x) = toRational x

instance Fractional Float where
  Float x / Float y = toFloat (x / y)
  fromRational x = toFloat (fromRational x)

instance Floating Float where
  pi = toFloat pi
  Float x ** Float y = toFloat (x ** y)
  exp x = onFloat exp x
  log x = onFloat log x
  sqrt x = onFloat sqrt x
  sin x = onFloat sin x
  cos x = onFloat cos x
  tan x = onFloat tan x
  asin x = onFloat asin x
  acos x = onFloat acos x
  atan x = onFloat atan x
  sinh x = onFloat sinh x
  cosh x = onFloat cosh x
  tanh x = onFloat tanh x
  asinh x = onFloat asinh x
  acosh x = onFloat acosh x
  atanh x = onFloat atanh x

instance RealFrac Float where
  properFraction (Float x) = fmap Float (properFraction x)
  truncate (Float x) = truncate x
  round (Float x) = round x
  ceiling (Float x) = ceiling x
  floor (Float x) = floor x

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (-125, 128)
  decodeFloat (Float x) = case decodeFloat x of (m, e) -> if m == 0 then (0, 0) else (m `quot` 536870912, e + 29)
  encodeFloat m e = toFloat (encodeFloat m e)
  isNaN (Float x) = isNaN x
  isInfinite (Float x) = isInfinite x
  isDenormalized (Float x) = x /= 0 && abs x < 1.1754943508222875e-38
  isNegativeZero (Float x) = isNegativeZero x
  isIEEE _ = True
  atan2 (Float y) (Float x) = toFloat (atan2 y x)

instance Enum Float where
  succ x = x + 1
  pred x = x - 1
  toEnum n = toFloat (toEnum n)
  fromEnum x = truncate x
  enumFrom x = map (x +) (fractionsFromThen 0 1)
  enumFromThen = fractionsFromThen
  enumFromTo x y = takeWhile (<= y + 0.5) (enumFrom x)
  enumFromThenTo = fractionsFromThenTo

instance Show Float where
  showsPrec = showSignedFloat (floatToDigits 10)

instance Read Float where
  readsPrec d s = [(toFloat x, rest) | (x, rest) <- readsPrec d s]
