-- The instances of a machine's integer type `T`, whose greatest value is `GREATEST`.

instance Eq T where
  (==) = eqSized

instance Ord T where
  compare x y = if x < y then LT else if x == y then EQ else GT
  (<) = ltSized
  (<=) = leSized
  x > y = x `seq` y < x
  x >= y = x `seq` y <= x

instance Bounded T where
  minBound = GREATEST + 1
  maxBound = GREATEST

instance Num T where
  (+) = addSized
  (-) = subSized
  (*) = mulSized
  abs x = if x < 0 then 0 - x else x
  signum x = if x < 0 then -1 else if x == 0 then 0 else 1
  fromInteger = integerToSized

instance Real T where
  toRational x = toInteger x :% 1

instance Integral T where
  quot !x y = if y == 0 then divideByZero () else quotSized x y
  rem !x y = if y == 0 then divideByZero () else remSized x y
  div !x y = if y == 0 then divideByZero () else divSized x y
  mod !x y = if y == 0 then divideByZero () else modSized x y
  quotRem x y = let { !q = quot x y; !r = x - q * y } in (q, r)
  divMod x y = let { !q = div x y; !r = x - q * y } in (q, r)
  toInteger = sizedToInteger

instance Show T where
  showsPrec d n rest
    | n < 0 && d > 6 = '(' : unpackOnto (sizedToText n) (')' : rest)
    | otherwise = unpackOnto (sizedToText n) rest

instance Read T where
  readsPrec _ s = readSigned (\n -> 0 - n) (readWhole (\radix n digit -> n * convertMachine radix + convertMachine digit) 0) s
