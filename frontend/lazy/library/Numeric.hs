module Numeric
  ( showHex, showOct, showIntAtBase, readHex, readOct, readDec, showFFloat, showEFloat, showGFloat
  , floatToDigits, showSigned, showInt, showFloat, readSigned, readInt, readFloat, lexDigits, fromRat, Floating (..)
  ) where

showIntAtBase :: Integral a => a -> (Int -> Char) -> a -> ShowS
showIntAtBase radix toChar n rest
  | radix <= 1 = error "Numeric.showIntAtBase: applied to unsupported base"
  | n < 0 = error "Numeric.showIntAtBase: applied to negative number"
  | (q, r) <- quotRem n radix, text <- toChar (fromIntegral r) : rest =
      if q == 0 then text else showIntAtBase radix toChar q text

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned unsigned d x = if x < 0 then showParen (d > 6) (showChar '-' . unsigned (negate x)) else unsigned x

showFloat :: RealFloat a => a -> ShowS
showFloat = showSignedFloat (floatToDigits 10) 0

readSigned :: Real a => ReadS a -> ReadS a
readSigned = Base.readSigned negate

readFloat :: RealFrac a => ReadS a
readFloat s = [(fromRational (decimalValue token), rest) | any isDigit (take 1 s), (token, rest) <- lex s]

lexDigits :: ReadS String
lexDigits s = [found | found@(_ : _, _) <- [span isDigit s]]

fromRat :: RealFloat a => Rational -> a
fromRat = fromRational

showInt, showHex, showOct :: Integral a => a -> ShowS
showInt = showIntAtBase 10 intToDigit
showHex = showIntAtBase 16 intToDigit
showOct = showIntAtBase 8 intToDigit

readHex, readOct, readDec :: (Eq a, Num a) => ReadS a
readHex = readInt 16 isHexDigit digitToInt
readOct = readInt 8 isOctDigit digitToInt
readDec = readInt 10 isDigit digitToInt

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt radix isOne valueOf s = case span isOne s of
  (digits, rest) -> [(foldl' (\n c -> n * radix + fromIntegral (valueOf c)) 0 digits, rest) | not (null digits)]

showFFloat, showEFloat, showGFloat :: RealFloat a => Maybe Int -> a -> ShowS
showFFloat places = formatted $ \(digits, e) -> case fmap (max 0) places of
  Nothing -> positional digits e
  Just n -> fixed n (rounded (max e 0 + n) (replicate (negate e) 0 ++ digits))
showEFloat places = formatted $ \(digits, e) -> case fmap (max 0) places of
  Nothing -> scientific digits e
  Just n -> let kept = rounded (n + 1) digits; carry = length kept - n - 1 in
    fixed n (take (n + 1) kept) ++ 'e' : show (if all (== 0) digits then 0 else e - 1 + carry)
showGFloat places x
  | x == 0 || (0.1 <= abs x && abs x < 1e7) = showFFloat places x
  | otherwise = showEFloat places x

formatted :: RealFloat a => (([Int], Int) -> String) -> a -> ShowS
formatted layout x rest
  | isNaN x = "NaN" ++ rest
  | x < 0 || isNegativeZero x = '-' : formatted layout (negate x) rest
  | isInfinite x = "Infinity" ++ rest
  | otherwise = layout (floatToDigits 10 x) ++ rest

-- Digits, of which the last `n` come after the point.
fixed :: Int -> [Int] -> String
fixed n digits = case splitAt (length digits - n) (map intToDigit digits) of
  (whole, fraction) -> orZero whole ++ (if n == 0 then "" else '.' : fraction)

-- The first `n` digits, rounded with a tie to even. A carry makes one more.
rounded :: Int -> [Int] -> [Int]
rounded n digits = reverse (if goesUp then increment kept else kept)
  where
    kept = reverse (take n (digits ++ repeat 0))
    goesUp = case drop n digits of
      5 : rest | all (== 0) rest -> any odd (take 1 kept)
      next : _ -> next >= 5
      [] -> False
    increment (9 : more) = 0 : increment more
    increment (d : more) = d + 1 : more
    increment [] = [1]
