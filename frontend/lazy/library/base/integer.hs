-- `Integer`, which is Core's.

instance Eq Integer where
  (==) = eqInteger

instance Ord Integer where
  compare x y = if x < y then LT else if x == y then EQ else GT
  (<) = ltInteger
  (<=) = leInteger
  x > y = x `seq` y < x
  x >= y = x `seq` y <= x

instance Num Integer where
  (+) = addInteger
  (-) = subInteger
  (*) = mulInteger
  abs x = if x < 0 then 0 - x else x
  signum x = if x < 0 then -1 else if x == 0 then 0 else 1
  fromInteger x = x

instance Real Integer where
  toRational x = x :% 1

instance Enum Integer where
  succ x = x + 1
  pred x = x - 1
  toEnum = sizedToInteger
  fromEnum = integerToSized
  enumFrom from = go from
    where go !x = x : go (x + 1)
  enumFromThen from next = go from
    where { step = next - from; go !x = x : go (x + step) }
  enumFromTo from to = go from
    where go x = if x <= to then x : go (x + 1) else []
  enumFromThenTo from next to = go from
    where
      !step = next - from
      go x = if (if step >= 0 then x <= to else x >= to) then x : go (x + step) else []

instance Integral Integer where
  quot !x y = if y == 0 then divideByZero () else quotInteger x y
  rem !x y = if y == 0 then divideByZero () else remInteger x y
  div !x y = if y == 0 then divideByZero () else divInteger x y
  mod !x y = if y == 0 then divideByZero () else modInteger x y
  quotRem x y = let { !q = quot x y; !r = x - q * y } in (q, r)
  divMod x y = let { !q = div x y; !r = x - q * y } in (q, r)
  toInteger x = x
  greatestCommonDivisor = gcdInteger

instance Show Integer where
  showsPrec d n rest
    | n < 0 && d > 6 = '(' : unpackOnto (integerToText n) (')' : rest)
    | otherwise = unpackOnto (integerToText n) rest

instance Read Integer where
  readsPrec _ s = readSigned negate (map (\((radix, digits), rest) -> (fromDigits radix digits, rest)) . digitsOf) s
    where digitsOf = readWhole (\radix (_, digits) digit -> (radix, digit : digits)) (10, [])

-- From the least significant. Joining neighbours in rounds keeps the multiplications balanced.
fromDigits :: Int -> [Int] -> Integer
fromDigits radix digits = go (toInteger radix) (map toInteger digits)
  where
    go _ [] = 0
    go _ [n] = n
    go base several = go (base * base) (pairs base several)
    pairs base (low : high : rest) = let !n = low + base * high in n : pairs base rest
    pairs _ short = short

-- What a large literal means, if it is not decimal.
bigLiteral :: Int -> Text -> Integer
bigLiteral radix text = fromDigits radix (reverse (map digitToInt (unpack text)))
