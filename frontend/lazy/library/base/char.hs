-- Characters. Those beyond ASCII are looked up in tables of Unicode.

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

-- A table has rows of a code point and a value, in three bytes each. This is the one at an offset.
tableEntry :: Text -> Int -> Int
tableEntry !table at = byte 0 * 65536 + byte 1 * 256 + byte 2
  where byte k = byteToInt (textGet table (at + k))

-- The offset of the last row whose code point is not above a character.
tableRow :: Text -> Char -> Int
tableRow !table !c = search 0 (textLength table `quot` 6)
  where
    search :: Int -> Int -> Int
    search !low !high
      | high - low == 1 = 6 * low
      | tableEntry table (6 * middle) <= ord c = search middle high
      | otherwise = search low middle
      where middle = shiftRightInt (low + high) 1

-- The place of a character's `GeneralCategory` in that type.
categoryIndex :: Char -> Int
categoryIndex c = tableEntry categoryTable (tableRow categoryTable c + 3)

isInCategories :: Int -> Int -> Char -> Bool
isInCategories first final c = let !index = categoryIndex c in first <= index && index <= final

isSpace, isWideSpace, isUpper, isLower, isAlpha, isAlphaNum :: Char -> Bool
isSpace c = if c <= ' ' then c == ' ' || between '\t' '\r' c else c >= '\xA0' && isWideSpace c
isWideSpace c =
  c == '\xA0' || c == '\x1680' || between '\x2000' '\x200A' c || c == '\x202F' || c == '\x205F' || c == '\x3000'
isUpper c = if isAscii c then isAsciiUpper c else isInCategories 0 0 c || isInCategories 2 2 c
isLower c = if isAscii c then isAsciiLower c else isInCategories 1 1 c
isAlpha c = if isAscii c then isAsciiLower c || isAsciiUpper c else isInCategories 0 4 c
isAlphaNum c = if isAscii c then isAlpha c || isDigit c else isInCategories 0 10 c

toUpper, toLower :: Char -> Char
toUpper c = if isAsciiLower c then moved (-32) c else if isAscii c then c else mappedBy upperCaseTable c
toLower c = if isAsciiUpper c then moved 32 c else if isAscii c then c else mappedBy lowerCaseTable c

mappedBy :: Text -> Char -> Char
mappedBy table c = if tableEntry table row == ord c then unsafeChr (tableEntry table (row + 3)) else c
  where row = tableRow table c

moved :: Int -> Char -> Char
moved distance c = unsafeChr (ord c + distance)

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
