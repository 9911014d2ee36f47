module Text.Printf (printf, PrintfType, PrintfArg) where

import Numeric

data Argument = Whole Integer | Fraction (Char -> Maybe Int -> String) | Letter Char | Words String

class PrintfArg a where
  argument :: a -> Argument

instance PrintfArg Int where argument = Whole . toInteger
instance PrintfArg Integer where argument = Whole
instance PrintfArg Double where argument = fraction
instance PrintfArg Float where argument = fraction
instance PrintfArg Char where argument = Letter
instance IsChar c => PrintfArg [c] where argument = Words . map toChar

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where
  toChar = id
  fromChar = id

class PrintfType r where
  -- The arguments so far, the last first.
  collect :: String -> [Argument] -> r

instance IsChar c => PrintfType [c] where
  collect template given = map fromChar (format template (reverse given))

instance PrintfType (IO a) where
  collect template given = putStr (format template (reverse given)) >> return (error "printf has no result")

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  collect template given x = collect template (argument x : given)

printf :: PrintfType r => String -> r
printf template = collect template []

fraction :: RealFloat a => a -> Argument
fraction x = Fraction $ \style places -> case style of
  'f' -> showFFloat places x ""
  'e' -> showEFloat places x ""
  _ -> badFormat style

badFormat :: Char -> a
badFormat c = error ("printf: bad formatting char " ++ show c)

format :: String -> [Argument] -> String
format [] [] = []
format [] _ = error "printf: formatting string ended prematurely"
format ('%' : '%' : rest) given = '%' : format rest given
format ('%' : _) [] = error "printf: argument list ended prematurely"
format ('%' : directive) (first : others) = case rest of
    style : more -> padded (convert style places first) ++ format more others
    [] -> error "printf: argument list ended prematurely"
  where
    (flags, afterFlags) = span (`elem` "-+ 0") directive
    (width, afterWidth) = number afterFlags
    (places, rest) = case afterWidth of
      '.' : more -> let (n, end) = number more in (Just n, end)
      _ -> (Nothing, afterWidth)
    number s = let (digits, end) = span isDigit s in (foldl' (\n c -> 10 * n + digitToInt c) 0 digits, end)
    padded text
      | '-' `elem` flags = sign ++ body ++ room ' '
      | '0' `elem` flags = sign ++ room '0' ++ body
      | otherwise = room ' ' ++ sign ++ body
      where
        room = replicate (width - length sign - length body)
        (sign, body) = case (first, text) of
          (Words _, _) -> ("", text)
          (Letter _, _) -> ("", text)
          (_, '-' : digits) -> ("-", digits)
          _ -> (take 1 (filter (`elem` flags) "+ "), text)
format (c : rest) given = c : format rest given

convert :: Char -> Maybe Int -> Argument -> String
convert style places = \case
    Whole n | n < 0 && style `elem` "div" -> '-' : convert style places (Whole (negate n))
    Whole n | style `elem` "diuv" -> atLeast (show n)
            | style == 'x' -> atLeast (showHex n "")
            | style == 'X' -> atLeast (map toUpper (showHex n ""))
            | style == 'o' -> atLeast (showOct n "")
            | style == 'b' -> atLeast (showIntAtBase 2 intToDigit n "")
    Fraction shown -> shown style places
    Letter c | style `elem` "cv" -> [c]
    Words text | style `elem` "sv" -> maybe text (`take` text) places
    _ -> badFormat style
  where atLeast digits = replicate (fromMaybe 0 places - length digits) '0' ++ digits
