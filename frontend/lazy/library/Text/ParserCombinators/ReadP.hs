module Text.ParserCombinators.ReadP
  ( ReadP, ReadS, get, look, (+++), (<++), gather, pfail, eof, satisfy, char, string, munch, munch1,
    skipSpaces, choice, count, between, option, optional, many, many1, skipMany, skipMany1, sepBy, sepBy1,
    endBy, endBy1, chainr, chainl, chainl1, chainr1, manyTill, readP_to_S, readS_to_P
  ) where

infixr 5 +++, <++

-- A parser is told all the input that is left and how much came before it. What it does next is a
-- process, and the processes of a choice take each character together, so results come shortest first.
-- The idea is Claessen's, in *Parallel Parsing Processes*.
newtype ReadP a = ReadP (forall r. Int -> String -> (a -> Int -> String -> Process r) -> Process r)

data Process r = Stop | Step (Process r) | Result r (Process r)

together :: Process r -> Process r -> Process r
together (Result x p) q = Result x (together p q)
together p (Result x q) = Result x (together p q)
together (Step p) (Step q) = Step (together p q)
together Stop q = q
together p Stop = p

results :: Process r -> [r]
results = \case { Stop -> []; Step p -> results p; Result x p -> x : results p }

run :: ReadP a -> Int -> String -> (a -> Int -> String -> Process r) -> Process r
run (ReadP p) at s k = p at s k

instance Functor ReadP where
  fmap = liftM

instance Applicative ReadP where
  pure x = ReadP (\at s k -> k x at s)
  (<*>) = ap

instance Monad ReadP where
  p >>= f = ReadP (\at s k -> run p at s (\x next rest -> run (f x) next rest k))

instance MonadFail ReadP where fail _ = pfail
instance Alternative ReadP where { empty = pfail; (<|>) = (+++) }
instance MonadPlus ReadP

readP_to_S :: ReadP a -> ReadS a
readP_to_S p s = results (run p 0 s (\x _ rest -> Result (x, rest) Stop))

readS_to_P :: ReadS a -> ReadP a
readS_to_P parse = look >>= \s -> choice [x <$ count (length s - length rest) get | (x, rest) <- parse s]

get :: ReadP Char
get = satisfy (const True)

satisfy :: (Char -> Bool) -> ReadP Char
satisfy wanted = ReadP $ \ !at s k -> case s of
  c : rest | wanted c -> Step (k c (at + 1) rest)
  _ -> Stop

look :: ReadP String
look = ReadP (\at s k -> k s at s)

pfail :: ReadP a
pfail = ReadP (\_ _ _ -> Stop)

(+++), (<++) :: ReadP a -> ReadP a -> ReadP a
p +++ q = ReadP (\at s k -> together (run p at s k) (run q at s k))
p <++ q = ReadP $ \at s k ->
    let tried = run p at s (\x next rest -> Result (k x next rest) Stop)
    in if null (results tried) then run q at s k else resume tried
  where
    resume :: Process (Process r) -> Process r
    resume = \case { Stop -> Stop; Step more -> Step (resume more); Result next more -> together next (resume more) }

gather :: ReadP a -> ReadP (String, a)
gather p = ReadP (\at s k -> run p at s (\x next -> k (take (next - at) s, x) next))

eof, skipSpaces :: ReadP ()
eof = look >>= guard . null
skipSpaces = void (munch isSpace)

char :: Char -> ReadP Char
char c = satisfy (== c)

string :: String -> ReadP String
string s = s <$ mapM_ char s

munch, munch1 :: (Char -> Bool) -> ReadP String
munch wanted = look >>= string . takeWhile wanted
munch1 wanted = liftA2 (:) (satisfy wanted) (munch wanted)

choice :: [ReadP a] -> ReadP a
choice = asum

count :: Int -> ReadP a -> ReadP [a]
count = replicateM

between :: ReadP open -> ReadP close -> ReadP a -> ReadP a
between open close p = open *> p <* close

option :: a -> ReadP a -> ReadP a
option x p = p +++ return x

optional, skipMany, skipMany1 :: ReadP a -> ReadP ()
optional p = option () (void p)
skipMany p = void (many p)
skipMany1 p = p >> skipMany p

many, many1 :: ReadP a -> ReadP [a]
many p = go [] where go done = return (reverse done) +++ (p >>= \x -> go (x : done))
many1 p = liftA2 (:) p (many p)

sepBy, sepBy1, endBy, endBy1, manyTill :: ReadP a -> ReadP b -> ReadP [a]
sepBy p separator = option [] (sepBy1 p separator)
sepBy1 p separator = liftA2 (:) p (many (separator >> p))
endBy p end = many (p <* end)
endBy1 p end = many1 (p <* end)
manyTill p end = go [] where go done = (reverse done <$ end) <++ (p >>= \x -> go (x : done))

chainl, chainr :: ReadP a -> ReadP (a -> a -> a) -> a -> ReadP a
chainl p operator x = option x (chainl1 p operator)
chainr p operator x = option x (chainr1 p operator)

chainl1, chainr1 :: ReadP a -> ReadP (a -> a -> a) -> ReadP a
chainl1 p operator = p >>= rest where rest x = option x (operator <*> pure x <*> p >>= rest)
chainr1 p operator = p >>= \x -> option x (operator <*> pure x <*> chainr1 p operator)
