module Data.Char
  ( Char, isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isDigit, isOctDigit, isHexDigit,
    isAlphaNum, isPrint, isPunctuation, isSymbol, isSeparator, isMark, isNumber, isAscii, isLatin1,
    isAsciiUpper, isAsciiLower, GeneralCategory (..), generalCategory, toUpper, toLower, toTitle,
    digitToInt, intToDigit, ord, chr, showLitChar, lexLitChar, readLitChar
  ) where

data GeneralCategory
  = UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
  | NonSpacingMark | SpacingCombiningMark | EnclosingMark
  | DecimalNumber | LetterNumber | OtherNumber
  | ConnectorPunctuation | DashPunctuation | OpenPunctuation | ClosePunctuation | InitialQuote | FinalQuote
  | OtherPunctuation
  | MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol
  | Space | LineSeparator | ParagraphSeparator
  | Control | Format | Surrogate | PrivateUse | NotAssigned
  deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)

generalCategory :: Char -> GeneralCategory
generalCategory c = toEnum (categoryIndex c)

isFrom :: GeneralCategory -> GeneralCategory -> Char -> Bool
isFrom first final c = isInCategories (fromEnum first) (fromEnum final) c

isLetter, isMark, isNumber, isPunctuation, isSymbol, isSeparator, isPrint :: Char -> Bool
isLetter = isAlpha
isMark c = isFrom NonSpacingMark EnclosingMark c
isNumber c = if isAscii c then isDigit c else isFrom DecimalNumber OtherNumber c
isPunctuation c = isFrom ConnectorPunctuation OtherPunctuation c
isSymbol c = isFrom MathSymbol OtherSymbol c
isSeparator c = isFrom Space ParagraphSeparator c
isPrint c = if isAscii c then between ' ' '~' c else isFrom UppercaseLetter Space c

-- Only four digraphs and Georgian have a title case that is not their upper case.
toTitle :: Char -> Char
toTitle c
  | between '\x1C4' '\x1CC' c || between '\x1F1' '\x1F3' c = succ (toUpper c)
  | between '\x10D0' '\x10FF' c = c
  | otherwise = toUpper c

lexLitChar :: ReadS String
lexLitChar s = [(take (length s - length rest) s, rest) | (_, rest) <- readLitChar s]
