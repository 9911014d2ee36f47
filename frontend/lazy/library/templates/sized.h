-- The instances of an integer type of a fixed width.

#include "integral.h"

instance Enum T where
  succ x = if x == maxBound then badStep NAME "succ" else x + 1
  pred x = if x == minBound then badStep NAME "pred" else x - 1
  toEnum n = if toInteger (convertMachine n :: T) == toInteger n then convertMachine n else badStep NAME "toEnum"
  fromEnum x = if toInteger (convertMachine x :: Int) == toInteger x then convertMachine x else badStep NAME "fromEnum"
  enumFrom x = enumFromTo x maxBound
  enumFromThen x y = enumFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromTo from to = if from > to then [] else go from
    where go !i = i : if i == to then [] else go (i + 1)
  enumFromThenTo x y z = map fromInteger [toInteger x, toInteger y .. toInteger z]

instance Ix T where
  range (lower, upper) = [lower .. upper]
  unsafeIndex (lower, _) i = convertMachine i - convertMachine lower
  inRange (lower, upper) i = lower <= i && i <= upper
