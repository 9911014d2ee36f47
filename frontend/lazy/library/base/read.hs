-- Reading values, with the parsers of the Report.

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readPrec :: ReadPrec a
  readListPrec :: ReadPrec [a]
  readsPrec d s = case readPrec of ReadPrec parse -> parse d s
  readList s = readListWith reads s
  readPrec = ReadPrec readsPrec
  readListPrec = ReadPrec (\_ -> readList)

newtype ReadPrec a = ReadPrec (Int -> ReadS a)

reads :: Read a => ReadS a
reads s = readsPrec 0 s

readEither :: Read a => String -> Either String a
readEither s = case [x | (x, rest) <- reads s, null (skipSpaces rest)] of
  [x] -> Right x
  [] -> Left "Prelude.read: no parse"
  _ -> Left "Prelude.read: ambiguous parse"

readMaybe :: Read a => String -> Maybe a
readMaybe s = either (const Nothing) Just (readEither s)

read :: Read a => String -> a
read s = either error id (readEither s)

skipSpaces :: String -> String
skipSpaces s = dropWhile isSpace s

-- What follows a character of punctuation, if that comes next.
after :: Char -> String -> [String]
after wanted s = case skipSpaces s of
  c : rest | c == wanted -> [rest]
  _ -> []

-- What follows the tokens of the first string, if they come next in the second.
expectTokens :: String -> String -> [String]
expectTokens wanted s = case lex wanted of
  [(token@(_ : _), more)] -> [end | (found, rest) <- lex s, found == token, end <- expectTokens more rest]
  _ -> [s]

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inside s = if needed then enclosed else inside s ++ enclosed
  where enclosed = [(x, v) | t <- after '(' s, (x, u) <- readParen False inside t, v <- after ')' u]

readListWith :: ReadS a -> ReadS [a]
readListWith element = readParen False $ \s -> [list | t <- after '[' s, list <- end t ++ next t]
  where
    end s = [([], t) | t <- after ']' s]
    next s = [(x : xs, u) | (x, t) <- element s, (xs, u) <- end t ++ concatMap next (after ',' t)]

-- A minus sign needs no parentheses, at any precedence.
readSigned :: (a -> a) -> ReadS a -> ReadS a
readSigned negative unsigned s = case skipSpaces s of
  '(' : t -> [(x, v) | (x, u) <- readSigned negative unsigned t, v <- after ')' u]
  '-' : t -> [(negative x, u) | (x, u) <- unsigned (skipSpaces t)]
  t -> unsigned t

-- The function adds a digit, in the given radix, to a number.
readWhole :: (Int -> a -> Int -> a) -> a -> ReadS a
readWhole add zero s = case s of
    '0' : mark : t@(c : _)
      | (mark == 'x' || mark == 'X') && valueOf c < 16 -> go 16 zero t
      | (mark == 'o' || mark == 'O') && valueOf c < 8 -> go 8 zero t
    c : _ | isDigit c -> go 10 zero s
    _ -> []
  where
    valueOf c = if isDigit c then ord c - 48 else if isHexDigit c then andInt (ord c) 15 + 9 else 16
    go radix !n (c : cs) | valueOf c < radix = go radix (add radix n (valueOf c)) cs
    go radix n rest = [(n, rest) | radix /= 10 || not (continuesNumber rest)]

-- Whether a fraction or an exponent comes next.
continuesNumber :: String -> Bool
continuesNumber s = case s of
  mark : c : _ | isDigit c -> mark == '.' || mark == 'e' || mark == 'E'
  mark : sign : c : _ -> (mark == 'e' || mark == 'E') && (sign == '-' || sign == '+') && isDigit c
  _ -> False

readFraction :: ReadS Double
readFraction s = [(x, rest) | (token, rest) <- lex s, x <- value token]
  where
    value "NaN" = [0 / 0]
    value "Infinity" = [1 / 0]
    value token@(_ : mark : _) | mark `elem` "xXoO" = [fromInteger n | (n, _) <- reads token]
    value token = [textToDouble (pack token) | any isDigit (take 1 token)]

-- The exact value of a numeral.
decimalValue :: String -> Rational
decimalValue token = case (reads token, break (`elem` "eE") token) of
    ([(n, "")], _) -> fromInteger n
    (_, (number, scale)) | (whole, fraction) <- fmap (drop 1) (break (== '.') number) ->
      decimalRatio (read (whole ++ fraction)) (power (drop 1 scale) - length fraction)
  where power = \case { [] -> 0; '+' : digits -> read digits; digits -> read digits }

instance Read a => Read [a] where
  readsPrec _ s = readList s

instance Read Char where
  readsPrec _ = readParen False $ \s -> [(c, u) | '\'' : t <- [skipSpaces s], (c, '\'' : u) <- readLitChar t]
  readList s = readParen False (\t -> [string | '"' : u <- [skipSpaces t], string <- go [] u]) s ++ readListWith reads s
    where
      go done ('"' : rest) = [(reverse done, rest)]
      go done ('\\' : '&' : rest) = go done rest
      go done ('\\' : c : rest) | isSpace c = concatMap (go done) (after '\\' rest)
      go done rest = [string | (c, more) <- readLitChar rest, string <- go (c : done) more]

readLitChar :: ReadS Char
readLitChar [] = []
readLitChar ('\\' : s) = case s of
    '^' : c : rest | between '@' '_' c -> [(moved (-64) c, rest)]
    'x' : rest -> numbered 16 isHexDigit rest
    'o' : rest -> numbered 8 isOctDigit rest
    c : rest | Just meant <- lookup c (zip "abtnvfr\\\"'" "\a\b\t\n\v\f\r\\\"'") -> [(meant, rest)]
    c : _ | isDigit c -> numbered 10 isDigit s
    _ -> take 1 [(c, drop (length name) s) | (name, c) <- names, take (length name) s == name]
  where
    names = ("DEL", '\DEL') : zip controlNames ['\0' ..]
    numbered radix isOne text = case span isOne text of
      (digits, rest) ->
        let code = foldl' (\n c -> min 0x110000 (n * radix + digitToInt c)) 0 digits
        in [(unsafeChr code, rest) | not (null digits), code <= 0x10FFFF]
readLitChar (c : rest) = [(c, rest)]

lex :: ReadS String
lex text = case skipSpaces text of
    [] -> [("", "")]
    s@(c : rest)
      | c == '\'' -> [upTo end s | (_, end) <- reads s :: [(Char, String)]]
      | c == '"' -> [upTo end s | (_, end) <- reads s :: [(String, String)]]
      | c `elem` ",;()[]{}`" -> [([c], rest)]
      | isOperator c -> [span isOperator s]
      | isAlpha c || c == '_' -> [span (\x -> isAlphaNum x || x == '_' || x == '\'') s]
      | isDigit c -> [number s]
      | otherwise -> []
  where
    isOperator c = c `elem` "!@#$%&*+./<=>?\\^|:-~"
    upTo end s = (take (length s - length end) s, end)
    number ('0' : mark : s@(c : _))
      | mark `elem` "xX" && isHexDigit c = prefixed ['0', mark] (span isHexDigit s)
      | mark `elem` "oO" && isOctDigit c = prefixed ['0', mark] (span isOctDigit s)
    number s = case span isDigit s of
      (whole, rest@('.' : more)) | continuesNumber rest, (places, end) <- span isDigit more ->
        prefixed (whole ++ '.' : places) (scale end)
      (whole, rest) -> prefixed whole (scale rest)
    scale s@(mark : c : rest) | mark /= '.' && continuesNumber s = prefixed [mark, c] (span isDigit rest)
    scale s = ("", s)
    prefixed front (token, rest) = (front ++ token, rest)
