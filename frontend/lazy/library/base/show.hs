-- Showing values.

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x []
  showList xs rest = showListWith shows xs rest

shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString = (++)

showParen :: Bool -> ShowS -> ShowS
showParen needed inside rest = if needed then '(' : inside (')' : rest) else inside rest

showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith _ [] rest = '[' : ']' : rest
showListWith element (first : others) rest = '[' : element first (go others)
  where
    go [] = ']' : rest
    go (x : xs) = ',' : element x (go xs)

instance Show a => Show [a] where
  showsPrec _ xs rest = showList xs rest

instance Show Char where
  showsPrec _ '\'' rest = "'\\''" ++ rest
  showsPrec _ c rest = '\'' : showLitChar c ('\'' : rest)
  showList string rest = '"' : go string
    where
      go [] = '"' : rest
      go ('"' : cs) = '\\' : '"' : go cs
      go (c : cs) = showLitChar c (go cs)

showLitChar :: Char -> ShowS
showLitChar c rest
  | c == '\\' = '\\' : '\\' : rest
  | between ' ' '~' c = c : rest
  | c > '\DEL' = '\\' : shows (ord c) (separated isDigit)
  | between '\a' '\r' c = '\\' : "abtnvfr" !! (ord c - 7) : rest
  | c == '\DEL' = "\\DEL" ++ rest
  | otherwise = '\\' : controlNames !! ord c ++ separated (\next -> c == '\SO' && next == 'H')
  where
    separated joins = case rest of
      next : _ | joins next -> '\\' : '&' : rest
      _ -> rest

controlNames :: [String]
controlNames = words "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
                     \DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"

-- The function gives the digits and the exponent of a number that is not negative.
showSignedFloat :: RealFloat a => (a -> ([Int], Int)) -> Int -> a -> ShowS
showSignedFloat digitsOf d x rest
  | isNaN x = "NaN" ++ rest
  | x < 0 || isNegativeZero x = showParen (d > 6) (\s -> '-' : unsigned (negate x) s) rest
  | otherwise = unsigned x rest
  where
    unsigned y s
      | isInfinite y = "Infinity" ++ s
      | otherwise = case digitsOf y of
          (digits, e) -> if e >= 0 && e <= 7 then positional digits e ++ s else scientific digits e ++ s

-- Both write `0.digits` times ten to the `e`.
positional, scientific :: [Int] -> Int -> String
positional digits e = orZero (take e (text ++ repeat '0')) ++ '.' : orZero (replicate (negate e) '0' ++ drop e text)
  where text = map intToDigit digits
scientific digits e = positional digits 1 ++ 'e' : show (if all (== 0) digits then 0 else e - 1)

orZero :: String -> String
orZero text = if null text then "0" else text

-- Below the limit, no decimal lies just halfway between two numbers, and the runtime's digits are GHC's.
shortestDigits :: RealFloat a => a -> (a -> Text) -> a -> ([Int], Int)
shortestDigits limit toText x
  | x == 0 || x >= limit = floatToDigits 10 x
  | otherwise = (map digitToInt (reverse (dropWhile (== '0') (reverse digits))), length whole - length zeros + scale)
  where
    (number, suffix) = break (== 'e') (unpack (toText x))
    (whole, fraction) = break (== '.') number
    (zeros, digits) = span (== '0') (whole ++ drop 1 fraction)
    scale = if null suffix then 0 else doubleToInt (textToDouble (pack (tail suffix)))

-- The fewest digits that lie strictly between a number's neighbours, by the free-format algorithm
-- of Steele and White. The number is `r / s`, and the midpoints are `up / s` above and `down / s` below.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits radix x
  | x == 0 = ([0], 0)
  | k >= 0 = (generate r (s * radix ^ k) up down, k)
  | otherwise = let scale = radix ^ negate k in (generate (r * scale) s (up * scale) (down * scale), k)
  where
    (mantissa, e0) = decodeFloat x
    least = fst (floatRange x) - floatDigits x
    e = max e0 least
    m = mantissa `quot` 2 ^ (e - e0)
    unit = 2 ^ max e 0 :: Integer
    r = 4 * m * unit
    s = 4 * 2 ^ max (negate e) 0 :: Integer
    up = 2 * unit
    down = if e > least && m == 2 ^ (floatDigits x - 1) then unit else up
    k = until fits (+ 1) (floor (intToDouble (e0 + floatDigits x - 1) * logBase (fromInteger radix) 2)) :: Int
    fits n = if n >= 0 then r + up <= s * radix ^ n else (r + up) * radix ^ negate n <= s
    generate :: Integer -> Integer -> Integer -> Integer -> [Int]
    generate left whole above below = case (next < below * radix, next + above * radix > whole) of
        (False, False) -> d : generate next whole (above * radix) (below * radix)
        (True, False) -> [d]
        (False, True) -> [d + 1]
        (True, True) -> [if 2 * next < whole then d else d + 1]
      where
        (q, next) = quotRem (left * radix) whole
        d = fromInteger q
