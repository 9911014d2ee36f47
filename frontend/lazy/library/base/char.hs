-- Characters, and their encoding as UTF-8. Letters have a case in Latin, Greek and Cyrillic.

instance Eq Char where
  (==) = eqChar
  (/=) = neChar

instance Ord Char where
  compare x y = compare (ord x) (ord y)
  (<) = ltChar
  (<=) = leChar
  (>) = gtChar
  (>=) = geChar

instance Bounded Char where
  minBound = '\0'
  maxBound = '\x10FFFF'

instance Enum Char where
  toEnum = chr
  fromEnum = ord
  enumFrom c = charsFromTo c maxBound
  enumFromThen c d = enumFromThenTo c d (if d >= c then maxBound else minBound)
  enumFromTo = charsFromTo

chr :: Int -> Char
chr n = if n >= 0 && n <= 0x10FFFF then unsafeChr n else error ("Prelude.chr: bad argument: " ++ showsPrec 9 n "")

between :: Char -> Char -> Char -> Bool
between lower upper c = lower <= c && c <= upper

isDigit, isOctDigit, isHexDigit, isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl :: Char -> Bool
isDigit c = between '0' '9' c
isOctDigit c = between '0' '7' c
isHexDigit c = isDigit c || between 'a' 'f' c || between 'A' 'F' c
isAscii c = c < '\x80'
isLatin1 c = c <= '\xFF'
isAsciiUpper c = between 'A' 'Z' c
isAsciiLower c = between 'a' 'z' c
isControl c = c < ' ' || between '\DEL' '\x9F' c

isSpace, isSeparator, isUpper, isLower, isAlpha, isLetter, isAlphaNum, isNumber, isPrint :: Char -> Bool
isSpace c = c == ' ' || between '\t' '\r' c || (c >= '\xA0' && isSeparator c && not (between '\x2028' '\x2029' c))
isSeparator c = between '\x2000' '\x200A' c || c `elem` [' ', '\xA0', '\x1680', '\x2028', '\x2029', '\x202F', '\x205F', '\x3000']
isUpper c = toLower c /= c
isLower c = toUpper c /= c || c == '\xDF'
isAlpha c = isAsciiLower c || isAsciiUpper c || (c >= '\xAA' && isWideLetter c)
isLetter = isAlpha
isAlphaNum c = isAlpha c || isNumber c
isNumber c = isDigit c || (c >= '\xB2' && c `elem` "\xB2\xB3\xB9\xBC\xBD\xBE")
isPrint c = not (isControl c || c == '\xAD' || between '\x2028' '\x202E' c || between '\xD800' '\xF8FF' c)

isWideLetter, isPunctuation, isSymbol :: Char -> Bool
isWideLetter c = (between '\xC0' '\x2C1' c && c /= '\xD7' && c /= '\xF7') || c `elem` "\xAA\xB5\xBA" || any inside blocks
  where
    inside (lower, upper) = between lower upper c
    blocks =
      [ ('\x388', '\x481'), ('\x48A', '\x52F'), ('\x5D0', '\x5EA'), ('\x620', '\x64A'), ('\x1E00', '\x1FBC')
      , ('\x3041', '\x3096'), ('\x30A1', '\x30FA'), ('\x4E00', '\x9FFC'), ('\xAC00', '\xD7A3') ]
isPunctuation c = c `elem` "!\"#%&'()*,-./:;?@[\\]_{}\xA1\xA7\xAB\xB6\xB7\xBB\xBF" || between '\x2010' '\x2027' c
isSymbol c
  | isLatin1 c = c `elem` "$+<=>^`|~\xA2\xA3\xA4\xA5\xA6\xA8\xA9\xAC\xAE\xAF\xB0\xB1\xB4\xB8\xD7\xF7"
  | otherwise = between '\x20A0' '\x20BF' c || between '\x2190' '\x22FF' c || between '\x2500' '\x2767' c

toUpper, toLower :: Char -> Char
toUpper c
  | isAscii c = if isAsciiLower c then moved (-32) c else c
  | isCapitalBy32 (moved (-32) c) = moved (-32) c
  | between '\x450' '\x45F' c = moved (-80) c
  | isPairedCapital (moved (-1) c) = moved (-1) c
  | otherwise = fromMaybe c (lookup c [('\xB5', '\x39C'), ('\xFF', '\x178'), ('\x3C2', '\x3A3')])
toLower c
  | isAscii c = if isAsciiUpper c then moved 32 c else c
  | isCapitalBy32 c = moved 32 c
  | between '\x400' '\x40F' c = moved 80 c
  | isPairedCapital c = moved 1 c
  | otherwise = if c == '\x178' then '\xFF' else c

moved :: Int -> Char -> Char
moved distance c = unsafeChr (ord c + distance)

-- The capitals whose small letter is 32 further on, and those that it follows at once.
isCapitalBy32, isPairedCapital :: Char -> Bool
isCapitalBy32 c =
  (between '\xC0' '\xDE' c && c /= '\xD7') || (between '\x391' '\x3AB' c && c /= '\x3A2') || between '\x410' '\x42F' c
isPairedCapital c
  | even (ord c) = between '\x100' '\x12E' c || between '\x132' '\x136' c || between '\x14A' '\x176' c
  | otherwise = between '\x139' '\x147' c || between '\x179' '\x17D' c

digitToInt :: Char -> Int
digitToInt c
  | isDigit c = ord c - ord '0'
  | isHexDigit c = andInt (ord c) 15 + 9
  | otherwise = error ("Char.digitToInt: not a digit " ++ show c)

intToDigit :: Int -> Char
intToDigit n
  | n >= 0 && n < 10 = moved n '0'
  | n >= 10 && n < 16 = moved (n - 10) 'a'
  | otherwise = error ("Char.intToDigit: not a digit " ++ show n)

unpack :: Text -> String
unpack text = unpackOnto text []

-- What a string literal means. The compiler writes well-formed UTF-8, in which surrogates may stand.
unpackOnto :: Text -> String -> String
unpackOnto !text rest = go 0
  where
    byte i = byteToInt (textGet text i)
    go :: Int -> String
    go !i
      | i >= textLength text = rest
      | first < 0x80 = let !c = unsafeChr first in c : go (i + 1)
      | otherwise = let !c = unsafeChr (gather (andInt first (shiftRightInt 0x7F size)) 1) in c : go (i + size)
      where
        first = byte i
        size = if first < 0xE0 then 2 else if first < 0xF0 then 3 else 4 :: Int
        gather :: Int -> Int -> Int
        gather !code k = if k == size then code else gather (code * 64 + andInt (byte (i + k)) 63) (k + 1)

decode :: Text -> String
decode text = decodeOnto text []

-- Reads bytes from outside the program. Each that is no part of a well-formed character becomes an
-- escape, from U+DC80 to U+DCFF, which is written out as that byte again.
decodeOnto :: Text -> String -> String
decodeOnto !text rest = go 0
  where
    byte i = byteToInt (textGet text i)
    go :: Int -> String
    go !i
      | i >= textLength text = rest
      | first < 0x80 = let !c = unsafeChr first in c : go (i + 1)
      | code < 0 = let !c = unsafeChr (0xDC00 + first) in c : go (i + 1)
      | otherwise = let !c = unsafeChr code in c : go (i + encodedSize c)
      where
        first = byte i
        code = wideCharacterAt text i

-- The character of two bytes or more that starts at an offset, or -1.
wideCharacterAt :: Text -> Int -> Int
wideCharacterAt !text !start
  | first < 0xC0 || first > 0xF4 = -1
  | first < 0xE0 = continued 0x80 (first - 0xC0) (start + 1) (start + 2)
  | first < 0xF0 = continued 0x800 (first - 0xE0) (start + 1) (start + 3)
  | otherwise = continued 0x10000 (first - 0xF0) (start + 1) (start + 4)
  where
    first = byteToInt (textGet text start)
    continued :: Int -> Int -> Int -> Int -> Int
    continued !least !code !at !end
      | at == end = if code < least || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF) then -1 else code
      | at < textLength text, next <- byteToInt (textGet text at), andInt next 0xC0 == 0x80 =
          continued least (code * 64 + next - 0x80) (at + 1) end
      | otherwise = -1

encodedSize :: Char -> Int
encodedSize c
  | c < '\x80' = 1
  | c < '\x800' = 2
  | between '\xDC80' '\xDCFF' c = 1
  | otherwise = if c < '\x10000' then 3 else 4

-- One byte of a character that has `size` of them, counted from the last.
encodedByte :: Char -> Int -> Int -> Byte
encodedByte c size k
  | size == 1 = intToByte (ord c)
  | k == size - 1 = intToByte (orInt (shiftRightInt 0xF00 size) (shiftRightInt (ord c) (6 * k)))
  | otherwise = intToByte (orInt 0x80 (andInt (shiftRightInt (ord c) (6 * k)) 63))

-- For short strings, such as messages.
pack :: String -> Text
pack string = go (textSlice (intToText 0) 0 0) string
  where
    go !text [] = text
    go !text (c : cs) = go (add text c (encodedSize c - 1)) cs
    add :: Text -> Char -> Int -> Text
    add !text c k = if k < 0 then text else add (textAppend text (byteToText (encodedByte c (encodedSize c) k))) c (k - 1)
