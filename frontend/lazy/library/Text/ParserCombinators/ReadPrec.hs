module Text.ParserCombinators.ReadPrec
  ( ReadPrec, Prec, minPrec, lift, prec, step, reset, get, look, (+++), (<++), pfail, choice, readPrec_to_P,
    readP_to_Prec, readPrec_to_S, readS_to_Prec
  ) where

import Text.ParserCombinators.ReadP (ReadP, readP_to_S, readS_to_P)

infixr 5 +++, <++

type Prec = Int

instance Functor ReadPrec where
  fmap = liftM

instance Applicative ReadPrec where
  pure x = ReadPrec (\_ s -> [(x, s)])
  (<*>) = ap

instance Monad ReadPrec where
  p >>= f = ReadPrec (\d s -> [result | (x, rest) <- readPrec_to_S p d s, result <- readPrec_to_S (f x) d rest])

instance MonadFail ReadPrec where fail _ = pfail
instance Alternative ReadPrec where { empty = pfail; (<|>) = (+++) }
instance MonadPlus ReadPrec

readPrec_to_S :: ReadPrec a -> Int -> ReadS a
readPrec_to_S (ReadPrec parse) = parse

readS_to_Prec :: (Int -> ReadS a) -> ReadPrec a
readS_to_Prec = ReadPrec

readPrec_to_P :: ReadPrec a -> Int -> ReadP a
readPrec_to_P p = readS_to_P . readPrec_to_S p

readP_to_Prec :: (Int -> ReadP a) -> ReadPrec a
readP_to_Prec p = ReadPrec (readP_to_S . p)

lift :: ReadP a -> ReadPrec a
lift = readP_to_Prec . const

minPrec :: Prec
minPrec = 0

prec :: Prec -> ReadPrec a -> ReadPrec a
prec n (ReadPrec parse) = ReadPrec (\d s -> if d <= n then parse n s else [])

step, reset :: ReadPrec a -> ReadPrec a
step (ReadPrec parse) = ReadPrec (parse . succ)
reset (ReadPrec parse) = ReadPrec (\_ -> parse minPrec)

get :: ReadPrec Char
get = ReadPrec (\_ s -> [(c, rest) | c : rest <- [s]])

look :: ReadPrec String
look = ReadPrec (\_ s -> [(s, s)])

pfail :: ReadPrec a
pfail = ReadPrec (\_ _ -> [])

(+++), (<++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
ReadPrec p +++ ReadPrec q = ReadPrec (p <> q)
ReadPrec p <++ ReadPrec q = ReadPrec (\d s -> case p d s of { [] -> q d s; found -> found })

choice :: [ReadPrec a] -> ReadPrec a
choice = asum
