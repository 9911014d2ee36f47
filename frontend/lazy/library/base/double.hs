-- `Double`, and the roundings that `Float` shares.

instance Eq Double where
  (==) = eqDouble

instance Ord Double where
  compare x y = if x < y then LT else if x == y then EQ else GT
  (<) = ltDouble
  (<=) = leDouble
  x > y = x `seq` y < x
  x >= y = x `seq` y <= x

instance Num Double where
  (+) = addDouble
  (-) = subDouble
  (*) = mulDouble
  negate = negateDouble
  abs = absDouble
  signum x = if x > 0 then 1 else if x < 0 then -1 else x
  fromInteger = integerToDouble

instance Real Double where
  toRational x = case decodeFloat x of
    (m, e) -> if e >= 0 then shiftLeftInteger m e :% 1 else reduced m (shiftLeftInteger 1 (negate e))

instance Fractional Double where
  (/) = divDouble
  fromRational (a :% b)
    | hasAtMost 53 a && hasAtMost 53 b = integerToDouble a / integerToDouble b
    | otherwise = nearestScaled 53 (-1074) a b 0

hasAtMost :: Int -> Integer -> Bool
hasAtMost bits n = let limit = toInteger (shiftLeftInt 1 bits) in n <= limit && 0 - limit <= n

-- Of the numbers with so many bits and no bit below that place, the nearest to `n / d` times two to the `e`.
-- A tie goes to the even one.
nearestScaled :: Int -> Int -> Integer -> Integer -> Int -> Double
nearestScaled precision lowest n d e
  | n < 0 = negate (nearestScaled precision lowest (negate n) d e)
  | n == 0 || e < lowest - guess - precision - 2 = 0
  | otherwise = scaleDouble (integerToDouble (if twice > unit || twice == unit && odd q then q + 1 else q)) (k + min e 1000000000)
  where
    guess = bitLength n - bitLength d - precision
    over place = (shiftLeftInteger n (max 0 (negate place)), shiftLeftInteger d (max 0 place))
    k = max (lowest - min e 1000000000) (if bitLength (uncurry quot (over guess)) > precision then guess + 1 else guess)
    (whole, unit) = over k
    (q, r) = quotRem whole unit
    twice = 2 * r

instance Floating Double where
  pi = 3.141592653589793
  (**) = powDouble
  exp = expDouble
  log = logDouble
  sqrt = sqrtDouble
  sin = sinDouble
  cos = cosDouble
  tan = tanDouble
  asin = asinDouble
  acos = acosDouble
  atan = atanDouble
  sinh = sinhDouble
  cosh = coshDouble
  tanh = tanhDouble
  asinh = asinhDouble
  acosh = acoshDouble
  atanh = atanhDouble
  log1p = log1pDouble
  expm1 = expm1Double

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
  | abs x < 4e18 = fromInteger (toInteger (doubleToInt x))
  | otherwise = case decodeFloat x of (m, e) -> fromInteger (shiftLeftInteger m e)

doubleToInt, truncateDouble'Int, roundDouble'Int, ceilingDouble'Int, floorDouble'Int :: Double -> Int
doubleToInt = doubleToSized
truncateDouble'Int = doubleToInt
roundDouble'Int x = doubleToInt (toNearest x)
ceilingDouble'Int x = doubleToInt (roundUp x)
floorDouble'Int x = doubleToInt (roundDown x)

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (-1021, 1024)
  decodeFloat x
    | x == 0 = (0, 0)
    | isNaN x = (-6755399441055744, 972)
    | isInfinite x = (if x < 0 then -4503599627370496 else 4503599627370496, 972)
    | !e <- exponent x - 53 = (toInteger (doubleToInt (scaleDouble x (negate e))), e)
  encodeFloat m e = if hasAtMost 53 m then scaleFloat e (integerToDouble m) else nearestScaled 53 (-1074) m 1 e
  exponent x
    | x == 0 = 0
    | isDenormalized x = biasedExponent (x * 18446744073709551616) - 1086
    | otherwise = biasedExponent x - 1022
  scaleFloat e x = scaleDouble x (max (-5000) (min 5000 e))
  isNaN x = x /= x
  isInfinite x = abs x > 1.7976931348623157e308
  isDenormalized x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero x = x == 0 && 1 / x < 0
  isIEEE _ = True

biasedExponent :: Double -> Int
biasedExponent x = andInt (convertMachine (shiftRightSized (doubleToBits x) 52)) 0x7FF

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
  showsPrec = showSignedFloat (shortestDigits 9e15 doubleToText)

instance Read Double where
  readsPrec _ s = readSigned negate readFraction s
