-- `Float`. What Core lacks at single precision is computed as a `Double`, and rounded.

instance Eq Float where
  x == y = widen x == widen y

instance Ord Float where
  compare x y = compare (widen x) (widen y)
  x < y = widen x < widen y
  x <= y = widen x <= widen y
  x > y = widen x > widen y
  x >= y = widen x >= widen y

realToFrac'Float'Double :: Float -> Double
realToFrac'Float'Double = widen

realToFrac'Double'Float :: Double -> Float
realToFrac'Double'Float = narrow

realToFrac'Float'Float :: Float -> Float
realToFrac'Float'Float x = x

-- To round twice would be wrong, so one bit stands for all those that a `Double` may lack.
fromIntegral'Int'Float :: Int -> Float
fromIntegral'Int'Float n = narrow (intToDouble (if abs (intToDouble n) < 9e15 then n else coarse))
  where coarse = andInt (orInt n (andInt n 0x7FF + 0x7FF)) (-0x800)

instance Num Float where
  (+) = addFloat
  (-) = subFloat
  (*) = mulFloat
  negate x = narrow (negate (widen x))
  abs x = narrow (abs (widen x))
  signum x = narrow (signum (widen x))
  fromInteger n = encodeFloat n 0

instance Real Float where
  toRational x = toRational (widen x)

instance Fractional Float where
  (/) = divFloat
  fromRational (a :% b)
    | hasAtMost 24 a && hasAtMost 24 b = narrow (integerToDouble a / integerToDouble b)
    | otherwise = narrow (nearestScaled 24 (-149) a b 0)

instance Floating Float where
  pi = narrow pi
  x ** y = narrow (widen x ** widen y)
  exp x = narrow (exp (widen x))
  log x = narrow (log (widen x))
  sqrt x = narrow (sqrt (widen x))
  sin x = narrow (sin (widen x))
  cos x = narrow (cos (widen x))
  tan x = narrow (tan (widen x))
  asin x = narrow (asin (widen x))
  acos x = narrow (acos (widen x))
  atan x = narrow (atan (widen x))
  sinh x = narrow (sinh (widen x))
  cosh x = narrow (cosh (widen x))
  tanh x = narrow (tanh (widen x))
  asinh x = narrow (asinh (widen x))
  acosh x = narrow (acosh (widen x))
  atanh x = narrow (atanh (widen x))
  log1p x = narrow (log1p (widen x))
  expm1 x = narrow (expm1 (widen x))

instance RealFrac Float where
  properFraction x = fmap narrow (properFraction (widen x))
  truncate = truncateFloat
  round = roundFloat
  ceiling = ceilingFloat
  floor = floorFloat

truncateFloat, roundFloat, ceilingFloat, floorFloat :: Integral a => Float -> a
truncateFloat x = truncate (widen x)
roundFloat x = round (widen x)
ceilingFloat x = ceiling (widen x)
floorFloat x = floor (widen x)

truncateFloat'Int, roundFloat'Int, ceilingFloat'Int, floorFloat'Int :: Float -> Int
truncateFloat'Int x = truncate (widen x)
roundFloat'Int x = round (widen x)
ceilingFloat'Int x = ceiling (widen x)
floorFloat'Int x = floor (widen x)

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (-125, 128)
  decodeFloat x = case decodeFloat (widen x) of
    (m, e) -> if m == 0 then (0, 0) else (shiftRightInteger m 29, min 105 (e + 29))
  encodeFloat m e = narrow (if hasAtMost 53 m then scaleFloat e (integerToDouble m) else nearestScaled 24 (-149) m 1 e)
  exponent x = min 129 (exponent (widen x))
  scaleFloat e x = narrow (scaleFloat e (widen x))
  isNaN x = isNaN (widen x)
  isInfinite x = isInfinite (widen x)
  isDenormalized x = x /= 0 && abs x < 1.1754943508222875e-38
  isNegativeZero x = isNegativeZero (widen x)
  isIEEE _ = True

instance Enum Float where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = map (x +) (fractionsFromThen 0 1)
  enumFromThen = fractionsFromThen
  enumFromTo x y = takeWhile (<= y + 0.5) (enumFrom x)
  enumFromThenTo = fractionsFromThenTo

instance Show Float where
  showsPrec = showSignedFloat (shortestDigits 1.6e7 floatToText)

-- Rounding the nearest `Double` again is wrong only if that lies halfway between two `Float`s.
instance Read Float where
  readsPrec _ s = readSigned negate unsigned s
    where
      unsigned text = [(rounded x token, rest) | (x, rest) <- readFraction text, (token, _) <- lex text]
      rounded x token
        | narrow (x * 0.9999999999999998) == narrow (x * 1.0000000000000002) || isNaN x = narrow x
        | otherwise = fromRational (decimalValue token)
