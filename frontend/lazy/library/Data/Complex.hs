module Data.Complex (Complex (..), realPart, imagPart, mkPolar, cis, polar, magnitude, phase, conjugate) where

infix 6 :+

data Complex a = !a :+ !a deriving (Eq, Show, Read, Functor, Foldable, Traversable)

realPart, imagPart :: Complex a -> a
realPart (x :+ _) = x
imagPart (_ :+ y) = y

conjugate :: Num a => Complex a -> Complex a
conjugate (x :+ y) = x :+ negate y

mkPolar :: Floating a => a -> a -> Complex a
mkPolar r angle = r * cos angle :+ r * sin angle

cis :: Floating a => a -> Complex a
cis angle = cos angle :+ sin angle

polar :: RealFloat a => Complex a -> (a, a)
polar z = (magnitude z, phase z)

-- Scaling by a power of two changes no digit, so it is done only where a square might overflow or vanish.
magnitude, phase :: RealFloat a => Complex a -> a
magnitude z@(x :+ y)
  | isModerate square = sqrt square
  | otherwise = let k = scaleOf z in scaleFloat k (sqrt (norm (fmap (scaleFloat (negate k)) z)))
  where square = x * x + y * y
phase (x :+ y) = if x == 0 && y == 0 then 0 else atan2 y x

norm :: Num a => Complex a -> a
norm (x :+ y) = x * x + y * y

isModerate :: RealFloat a => a -> Bool
isModerate square = 1e-15 < square && square < 1e15

scaleOf :: RealFloat a => Complex a -> Int
scaleOf (x :+ y) = max (exponent x) (exponent y)

instance RealFloat a => Num (Complex a) where
  (a :+ b) + (c :+ d) = (a + c) :+ (b + d)
  (a :+ b) - (c :+ d) = (a - c) :+ (b - d)
  (a :+ b) * (c :+ d) = (a * c - b * d) :+ (a * d + b * c)
  negate = fmap negate
  abs z = magnitude z :+ 0
  signum z = if z == 0 then 0 else fmap (/ magnitude z) z
  fromInteger n = fromInteger n :+ 0

instance RealFloat a => Fractional (Complex a) where
  (a :+ b) / z@(c :+ d) = case if isModerate (norm z) then z else fmap (scaleFloat (negate (scaleOf z))) z of
    u :+ v -> let size = c * u + d * v in (a * u + b * v) / size :+ (b * u - a * v) / size
  fromRational x = fromRational x :+ 0

-- The branch cuts are those of the Haskell Report.
instance RealFloat a => Floating (Complex a) where
  pi = pi :+ 0
  exp (x :+ y) = mkPolar (exp x) y
  log z = log (magnitude z) :+ phase z
  sqrt z@(x :+ y)
    | z == 0 = 0
    | x < 0 = small :+ signed large
    | otherwise = large :+ signed small
    where
      large = sqrt ((magnitude z + abs x) / 2)
      small = abs y / (large * 2)
      signed part = if y < 0 then negate part else part
  z ** w@(power :+ _)
    | w == 0 = 1
    | z == 0 || any isInfinite z = case compare power 0 of
        EQ -> 0 / 0 :+ 0 / 0
        sign -> (if (sign == GT) == (z == 0) then 0 else 1 / 0) :+ 0
    | otherwise = exp (log z * w)
  sin (x :+ y) = sin x * cosh y :+ cos x * sinh y
  cos (x :+ y) = cos x * cosh y :+ negate (sin x * sinh y)
  sinh (x :+ y) = cos y * sinh x :+ sin y * cosh x
  cosh (x :+ y) = cos y * cosh x :+ sin y * sinh x
  asin z@(x :+ y) = case log ((negate y :+ x) + sqrt (1 - z * z)) of u :+ v -> v :+ negate u
  acos z = case sqrt (1 - z * z) of a :+ b -> case log (z + (negate b :+ a)) of u :+ v -> v :+ negate u
  atan z@(x :+ y) = case log (((1 - y) :+ x) / sqrt (1 + z * z)) of u :+ v -> v :+ negate u
  asinh z = log (z + sqrt (z * z + 1))
  acosh z = log (z + sqrt (z + 1) * sqrt (z - 1))
  atanh z = 0.5 * log ((1 + z) / (1 - z))

instance Applicative Complex where
  pure x = x :+ x
  (f :+ g) <*> (x :+ y) = f x :+ g y
