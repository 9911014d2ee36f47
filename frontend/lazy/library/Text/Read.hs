module Text.Read
  ( Read (..), ReadS, reads, read, readParen, lex, readMaybe, readEither, Lexeme (..), lexP, parens,
    readListDefault, readListPrecDefault, module Text.ParserCombinators.ReadPrec
  ) where

import Text.ParserCombinators.ReadPrec

data Lexeme = Char Char | String String | Punc String | Ident String | Symbol String | Number Number | EOF
  deriving (Eq, Show)

newtype Number = Numeral String deriving (Eq, Show)

lexP :: ReadPrec Lexeme
lexP = fmap classify (ReadPrec (const lex))
  where
    classify [] = EOF
    classify token@(c : _)
      | c == '\'' = Char (read token)
      | c == '"' = String (read token)
      | isDigit c = Number (Numeral token)
      | isAlpha c || c == '_' = Ident token
      | token `elem` words ", ; ( ) [ ] { } ` .. :: = \\ | <- -> @ ~ =>" = Punc token
      | otherwise = Symbol token

parens :: ReadPrec a -> ReadPrec a
parens p = p +++ (mark '(' *> reset (parens p) <* mark ')')
  where mark c = ReadPrec (\_ s -> map ((),) (after c s))

readListDefault :: Read a => ReadS [a]
readListDefault = readListWith reads

readListPrecDefault :: Read a => ReadPrec [a]
readListPrecDefault = ReadPrec (const readListDefault)
