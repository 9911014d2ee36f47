-- `Integer`. One that fits an `Int` is always `Small`, and costs a test more than an `Int` does.
-- Any other is a sign and a magnitude, on which the methods of the schoolbook work.

data Integer = Small !Int | Big !Bool !Digits  -- `True` is negative

-- In base a thousand million, least significant first, with no zero at the far end.
data Digits = End | Digit !Int !Digits

instance Eq Integer where
  Small x == Small y = x == y
  x == y = case compareLarge x y of { EQ -> True; _ -> False }

instance Ord Integer where
  compare (Small x) (Small y) = compare x y
  compare x y = compareLarge x y
  Small x < Small y = x < y
  x < y = case compareLarge x y of { LT -> True; _ -> False }
  x > y = y < x
  x <= y = not (y < x)
  x >= y = not (x < y)

instance Num Integer where
  Small x + Small y | let s = x + y, andInt (xorInt x s) (xorInt y s) >= 0 = Small s
  x + y = addLarge x (isNegative y) y
  Small x - Small y | let s = x - y, andInt (xorInt x y) (xorInt x s) >= 0 = Small s
  x - y = addLarge x (not (isNegative y)) y
  Small x * Small y | abs (intToDouble x * intToDouble y) < 4e18 = Small (x * y)
  x * y = multiplyLarge x y
  abs x = if isNegative x then 0 - x else x
  signum (Small x) = Small (signum x)
  signum (Big negative _) = Small (if negative then -1 else 1)
  fromInteger x = x

instance Real Integer where
  toRational x = x :% 1

instance Enum Integer where
  succ = successor
  pred x = x - 1
  toEnum = Small
  fromEnum = integerToInt
  enumFrom = integersFrom
  enumFromThen x y = let !step = y - x in iterate' (+ step) x
  enumFromTo = integersFromTo
  enumFromThenTo x y z = takeWhile (if y >= x then (<= z) else (>= z)) (enumFromThen x y)

integersFrom :: Integer -> [Integer]
integersFrom !x = x : integersFrom (successor x)

integersFromTo :: Integer -> Integer -> [Integer]
integersFromTo x z = if x `isAtMost` z then x : integersFromTo (successor x) z else []

successor :: Integer -> Integer
successor x = x + 1

isAtMost :: Integer -> Integer -> Bool
isAtMost x z = x <= z

instance Integral Integer where
  quot (Small x) (Small y) | y > 0 = Small (unsafeQuot x y)
  quot x y = fst (divideLarge x y)
  rem (Small x) (Small y) | y > 0 = Small (unsafeRem x y)
  rem x y = snd (divideLarge x y)
  div (Small x) (Small y) | y > 0 = Small (div x y)
  div x y = fst (divMod x y)
  mod (Small x) (Small y) | y > 0 = Small (mod x y)
  mod x y = snd (divMod x y)
  quotRem (Small x) (Small y) | y > 0, (!q, !r) <- quotRem x y = (Small q, Small r)
  quotRem x y = divideLarge x y
  divMod x y = case quotRem x y of
    (q, r) -> if r /= 0 && isNegative r /= isNegative y then (q - 1, r + y) else (q, r)
  toInteger x = x

instance Show Integer where
  showsPrec d (Small n) rest = showsPrec d n rest
  showsPrec d (Big negative digits) rest
    | negative = showParen (d > 6) (\s -> '-' : showDigits digits s) rest
    | otherwise = showDigits digits rest

instance Read Integer where
  readsPrec _ s = readSigned negate (readWhole (\radix n digit -> n * Small radix + Small digit) 0) s

-- What a literal that is too large for an `Int` means.
bigLiteral :: Int -> Text -> Integer
bigLiteral radix text = foldl' (\n c -> n * Small radix + Small (digitToInt c)) 0 (unpack text)

isNegative :: Integer -> Bool
isNegative (Small x) = x < 0
isNegative (Big negative _) = negative

integerToInt :: Integer -> Int
integerToInt (Small x) = x
integerToInt (Big negative digits) = wrapDigits negative digits

wrapDigits :: Bool -> Digits -> Int
wrapDigits negative digits = if negative then 0 - go digits else go digits
  where
    go End = 0
    go (Digit d ds) = d + 1000000000 * go ds

magnitude :: Integer -> Digits
magnitude (Big _ digits) = digits
magnitude (Small n) = go n
  where go x = if x == 0 then End else Digit (abs (unsafeRem x 1000000000)) (go (unsafeQuot x 1000000000))

signed :: Bool -> Digits -> Integer
signed negative digits = case digits of
  Digit _ (Digit _ (Digit top rest))
    | Digit _ _ <- rest -> Big negative digits
    | top > 4 || (wrapDigits negative digits < 0) /= negative -> Big negative digits
  _ -> Small (wrapDigits negative digits)

compareLarge :: Integer -> Integer -> Ordering
compareLarge x y = case (isNegative x, isNegative y) of
  (False, False) -> compareDigits EQ (magnitude x) (magnitude y)
  (True, True) -> compareDigits EQ (magnitude y) (magnitude x)
  (negative, _) -> if negative then LT else GT

-- The sum of `x` and the magnitude of `y` with the given sign.
addLarge :: Integer -> Bool -> Integer -> Integer
addLarge x negative y
  | isNegative x == negative = signed negative (addScaled 0 a 1 b)
  | LT <- compareDigits EQ a b = signed negative (subtractScaled 0 b 1 a)
  | otherwise = signed (not negative) (subtractScaled 0 a 1 b)
  where
    !a = magnitude x
    !b = magnitude y

multiplyLarge :: Integer -> Integer -> Integer
multiplyLarge x y = signed (isNegative x /= isNegative y) $ case compareDigits EQ a b of
    LT -> multiplyDigits End a b
    _ -> multiplyDigits End b a
  where
    !a = magnitude x
    !b = magnitude y

divideLarge :: Integer -> Integer -> (Integer, Integer)
divideLarge x y = case divideDigits (magnitude x) (magnitude y) of
  Division q r -> let { !a = signed (isNegative x /= isNegative y) q; !b = signed (isNegative x) r } in (a, b)

-- Puts a digit before others, unless that would leave a zero at the far end.
digit :: Int -> Digits -> Digits
digit 0 End = End
digit d ds = Digit d ds

-- The first argument is how the less significant digits compared.
compareDigits :: Ordering -> Digits -> Digits -> Ordering
compareDigits !order End End = order
compareDigits _ End _ = LT
compareDigits _ _ End = GT
compareDigits order (Digit x xs) (Digit y ys) = compareDigits (compare x y `thenCompare` order) xs ys

-- `carry + xs + k * ys`, where `k` is a digit other than 0.
addScaled :: Int -> Digits -> Int -> Digits -> Digits
addScaled !carry xs !k ys = case (xs, ys) of
    (Digit x xt, Digit y yt) -> step (carry + x + k * y) xt yt
    (End, Digit y yt) -> step (carry + k * y) End yt
    _ | carry == 0 -> xs
    (Digit x xt, End) -> step (carry + x) xt End
    (End, End) -> step carry End End
  where
    step !total xt yt = let !q = unsafeQuot total 1000000000 in Digit (total - q * 1000000000) (addScaled q xt k yt)

-- `xs - borrow - k * ys`, which is not negative.
subtractScaled :: Int -> Digits -> Int -> Digits -> Digits
subtractScaled !borrow xs !k ys = case (xs, ys) of
    (End, _) -> End
    (Digit x xt, Digit y yt) -> step (borrow + k * y - x) xt yt
    (Digit x xt, End) -> if borrow == 0 then xs else step (borrow - x) xt End
  where
    step !owed xt yt =
      let !q = unsafeQuot (owed + 999999999) 1000000000 in digit (q * 1000000000 - owed) $! subtractScaled q xt k yt

-- `total + xs * ys`
multiplyDigits :: Digits -> Digits -> Digits -> Digits
multiplyDigits !total End !_ = total
multiplyDigits total (Digit x xs) ys = case if x == 0 then total else addScaled 0 total x ys of
  End -> digit 0 (multiplyDigits End xs ys)
  Digit d ds -> Digit d (multiplyDigits ds xs ys)

data Division = Division !Digits !Digits

-- Each digit of the quotient is guessed from the leading digits, never too high, and then mended.
divideDigits :: Digits -> Digits -> Division
divideDigits _ End = divideByZero ()
divideDigits dividend (Digit d End) = go dividend
  where
    go End = Division End End
    go (Digit x xs) | Division qs r <- go xs =
      let { !n = x + 1000000000 * wrapDigits False r; !q = unsafeQuot n d }
      in Division (digit q qs) (digit (n - q * d) End)
divideDigits dividend divisor = go (countDigits 0 dividend - size) dividend
  where
    !size = countDigits 0 divisor
    !scale = 0.999999999999 / leading (size - 3) divisor
    go :: Int -> Digits -> Division
    go places (Digit x xs) | places >= 0, Division qs high <- go (places - 1) xs =
      let { !r = digit x high; !guess = doubleToInt (leading (size - 3) r * scale) }
      in mend guess qs (subtractScaled 0 r guess divisor)
    go _ r = Division End r
    mend :: Int -> Digits -> Digits -> Division
    mend !q qs r = case compareDigits EQ r divisor of
      LT -> Division (digit q qs) r
      _ -> mend (q + 1) qs (subtractScaled 0 r 1 divisor)

countDigits :: Int -> Digits -> Int
countDigits !n End = n
countDigits n (Digit _ ds) = countDigits (n + 1) ds

-- Roughly the value of what is left when some of the least significant digits are dropped.
leading :: Int -> Digits -> Double
leading !_ End = 0
leading dropped (Digit d ds)
  | dropped > 0 = leading (dropped - 1) ds
  | otherwise = intToDouble d + 1e9 * leading 0 ds

showDigits :: Digits -> ShowS
showDigits End rest = rest
showDigits (Digit d End) rest = shows d rest
showDigits (Digit d ds) rest = showDigits ds (tail (shows (d + 1000000000) rest))
