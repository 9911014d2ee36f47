module Data.Fixed
  ( div', mod', divMod', Fixed (..), HasResolution (..), showFixed, E0, E1, E2, E3, E6, E9, E12, Uni, Deci,
    Centi, Milli, Micro, Nano, Pico
  ) where

import Data.List (dropWhileEnd)
import Data.Ratio

div' :: (Real a, Integral b) => a -> a -> b
div' x y = floor (toRational x / toRational y)

divMod' :: (Real a, Integral b) => a -> a -> (b, a)
divMod' x y = let q = div' x y in (q, x - fromIntegral q * y)

mod' :: Real a => a -> a -> a
mod' x y = x - fromInteger (div' x y) * y

-- A number of steps, of which `resolution` make one.
newtype Fixed a = MkFixed Integer deriving (Eq, Ord)

class HasResolution a where
  resolution :: p a -> Integer

data E0
instance HasResolution E0 where resolution _ = 1
type Uni = Fixed E0

data E1
instance HasResolution E1 where resolution _ = 10
type Deci = Fixed E1

data E2
instance HasResolution E2 where resolution _ = 100
type Centi = Fixed E2

data E3
instance HasResolution E3 where resolution _ = 1000
type Milli = Fixed E3

data E6
instance HasResolution E6 where resolution _ = 1000000
type Micro = Fixed E6

data E9
instance HasResolution E9 where resolution _ = 1000000000
type Nano = Fixed E9

data E12
instance HasResolution E12 where resolution _ = 1000000000000
type Pico = Fixed E12

withResolution :: HasResolution a => (Integer -> Integer) -> Fixed a
withResolution steps = result where result = MkFixed (steps (resolution result))

instance HasResolution a => Num (Fixed a) where
  MkFixed x + MkFixed y = MkFixed (x + y)
  MkFixed x - MkFixed y = MkFixed (x - y)
  MkFixed x * MkFixed y = withResolution (div (x * y))
  negate (MkFixed x) = MkFixed (negate x)
  abs (MkFixed x) = MkFixed (abs x)
  signum (MkFixed x) = fromInteger (signum x)
  fromInteger n = withResolution (n *)

instance HasResolution a => Real (Fixed a) where
  toRational number@(MkFixed x) = x % resolution number

instance HasResolution a => Fractional (Fixed a) where
  MkFixed x / MkFixed y = withResolution (\one -> x * one `div` y)
  fromRational ratio = withResolution (\one -> numerator ratio * one `div` denominator ratio)

instance HasResolution a => RealFrac (Fixed a) where
  properFraction number@(MkFixed x) = (fromInteger whole, MkFixed rest)
    where (whole, rest) = quotRem x (resolution number)

instance Enum (Fixed a) where
  succ (MkFixed x) = MkFixed (x + 1)
  pred (MkFixed x) = MkFixed (x - 1)
  toEnum = MkFixed . toEnum
  fromEnum (MkFixed x) = fromEnum x
  enumFrom (MkFixed x) = map MkFixed [x ..]
  enumFromThen (MkFixed x) (MkFixed y) = map MkFixed [x, y ..]
  enumFromTo (MkFixed x) (MkFixed z) = map MkFixed [x .. z]
  enumFromThenTo (MkFixed x) (MkFixed y) (MkFixed z) = map MkFixed [x, y .. z]

-- The fraction is rounded up, so that reading it, which rounds down, gives the same number.
showFixed :: HasResolution a => Bool -> Fixed a -> String
showFixed dropsZeros number@(MkFixed x) = ['-' | x < 0] ++ show whole ++ ['.' | not (null kept)] ++ kept
  where
    one = resolution number
    (whole, rest) = quotRem (abs x) one
    scale = until (>= one) (* 10) 1
    digits = if one == 1 then "0" else drop 1 (show (scale + (rest * scale + one - 1) `div` one))
    kept = if dropsZeros then dropWhileEnd (== '0') digits else digits

instance HasResolution a => Show (Fixed a) where
  showsPrec d number = showParen (d > 6 && number < 0) (showString (showFixed False number))

instance HasResolution a => Read (Fixed a) where
  readsPrec _ = readSigned negate $ \s -> [(fromRational (decimalValue token), rest) | (token@(c : _), rest) <- lex s, isDigit c, all (`notElem` "eE") token]
