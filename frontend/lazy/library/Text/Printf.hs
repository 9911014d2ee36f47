module Text.Printf (printf, hPrintf, PrintfType, HPrintfType, PrintfArg) where

import Data.Int ()
import Data.Word ()
import Numeric (showEFloat, showFFloat, showGFloat, showHex, showIntAtBase, showOct)

data Argument = Whole Integer | Fraction (Char -> Maybe Int -> String) | Letter Char | Words String

class PrintfArg a where
  argument :: a -> Argument

instance PrintfArg Int where argument = Whole . toInteger
instance PrintfArg Int8 where argument = Whole . toInteger
instance PrintfArg Int16 where argument = Whole . toInteger
instance PrintfArg Int32 where argument = Whole . toInteger
instance PrintfArg Int64 where argument = Whole . toInteger
instance PrintfArg Word where argument = Whole . toInteger
instance PrintfArg Word8 where argument = Whole . toInteger
instance PrintfArg Word16 where argument = Whole . toInteger
instance PrintfArg Word32 where argument = Whole . toInteger
instance PrintfArg Word64 where argument = Whole . toInteger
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

class HPrintfType r where
  collectFor :: Handle -> String -> [Argument] -> r

instance a ~ () => HPrintfType (IO a) where
  collectFor handle template given = hPutStr handle (format template (reverse given))

instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  collectFor handle template given x = collectFor handle template (argument x : given)

hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf handle template = collectFor handle template []

printf :: PrintfType r => String -> r
printf template = collect template []

fraction :: RealFloat a => a -> Argument
fraction x = Fraction $ \style places -> case style of
  'f' -> showFFloat places x ""
  'F' -> map toUpper (showFFloat places x "")
  'e' -> showEFloat places x ""
  'E' -> map toUpper (showEFloat places x "")
  'G' -> map toUpper (showGFloat places x "")
  _ | style `elem` "gv" -> showGFloat places x ""
    | otherwise -> badFormat style

badFormat :: Char -> a
badFormat c = error ("printf: bad formatting char " ++ show c)

format :: String -> [Argument] -> String
format [] [] = []
format [] _ = error "printf: formatting string ended prematurely"
format ('%' : '%' : rest) given = '%' : format rest given
format ('%' : text) given = case directive text given of
  (how, more, first : others) | style : rest <- dropWhile (`elem` "hlL") more ->
    field how style first ++ format rest others
  _ -> tooFewArguments
format (c : rest) given = c : format rest given

tooFewArguments :: a
tooFewArguments = error "printf: argument list ended prematurely"

-- The flags, the width and the precision.
data Directive = Directive String Int (Maybe Int)

-- Reads what comes between `%` and the style, and gives the text and the arguments that are left.
directive :: String -> [Argument] -> (Directive, String, [Argument])
directive text given = case afterWidth of
    '.' : more | (n, rest, others) <- number more left -> (how (if n < 0 then Nothing else Just n), rest, others)
    _ -> (how Nothing, afterWidth, left)
  where
    (flags, afterFlags) = span (`elem` "-+ 0#") text
    (width, afterWidth, left) = number afterFlags given
    how = Directive (['-' | width < 0] ++ flags) (abs width)

-- Digits, or a `*` that stands for the next argument.
number :: String -> [Argument] -> (Int, String, [Argument])
number ('*' : rest) given = case given of
  Whole n : others -> (fromInteger n, rest, others)
  [] -> tooFewArguments
  _ -> error "printf: bad argument"
number text given = case span isDigit text of
  (digits, rest) -> (foldl' (\n c -> 10 * n + digitToInt c) 0 digits, rest, given)

field :: Directive -> Char -> Argument -> String
field (Directive flags width places) style value
    | has '-' = front ++ body ++ room ' '
    | has '0' && not hasLeastDigits = front ++ room '0' ++ body
    | otherwise = room ' ' ++ front ++ body
  where
    has flag = flag `elem` flags
    hasLeastDigits = case value of { Whole _ -> isJust places; _ -> False }
    room = replicate (width - length front - length body)
    (front, body) = case (value, convert style places value) of
      (Whole n, text) | style `elem` "xXob" -> (if has '#' && n /= 0 then radixMark text else "", text)
      (Whole _, text) -> signed text
      (Fraction _, text) -> signed (if has '#' && all (`elem` "-0123456789") text then text ++ "." else text)
      (_, text) -> ("", text)
    radixMark digits = if style == 'o' then ['0' | take 1 digits /= "0"] else ['0', style]
    signed ('-' : digits) = ("-", digits)
    signed digits = (take 1 (filter has "+ "), digits)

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
