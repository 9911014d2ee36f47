module Data.Char
  ( Char, isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isDigit, isOctDigit, isHexDigit,
    isAlphaNum, isPrint, isPunctuation, isSymbol, isSeparator, isNumber, isAscii, isLatin1,
    isAsciiUpper, isAsciiLower, toUpper, toLower, digitToInt, intToDigit, ord, chr, showLitChar,
    readLitChar
  ) where
