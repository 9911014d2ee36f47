-- The encoding of characters as UTF-8.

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
    -- A run of characters is made at once, which costs less than a thunk for each.
    go :: Int -> String
    go !i
      | i >= textLength text = rest
      | first < 0x80 = let !c = unsafeChr first in if andInt i 255 == 255 || i + 1 == textLength text then c : go (i + 1) else (c :) $! go (i + 1)
      | code < 0 = let !c = unsafeChr (0xDC00 + first) in c : go (i + 1)
      | otherwise = let !c = unsafeChr code in c : go (i + encodedSize c)
      where
        first = byteToInt (textGet text i)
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

-- For messages and names. Joining the halves keeps a long one from taking quadratic time.
pack :: String -> Text
pack string = fst (go (length string) string)
  where
    go :: Int -> String -> (Text, String)
    go 1 (c : rest) = (bytes c (encodedSize c - 1), rest)
    go n cs | n > 1, (!front, more) <- go (n `quot` 2) cs, (!back, rest) <- go (n - n `quot` 2) more = (textAppend front back, rest)
    go _ rest = (textSlice (byteToText (intToByte 0)) 0 0, rest)
    bytes :: Char -> Int -> Text
    bytes c k = let first = byteToText (encodedByte c (encodedSize c) k) in if k == 0 then first else textAppend first (bytes c (k - 1))
