{-# LANGUAGE MagicHash #-}
module GHC.Prim (module GHC.Prim, seq) where

import Data.Bits

-- The optimiser unboxes by itself, so an unboxed type is only another name for the boxed one.

infixl 7 *#, *##, /##
infixl 6 +#, -#, +##, -##
infix 4 ==#, /=#, <#, <=#, >#, >=#, ==##, /=##, <##, <=##, >##, >=##

type Int# = Int
type Word# = Word
type Char# = Char
type Float# = Float
type Double# = Double

(+#), (-#), (*#), quotInt#, remInt# :: Int# -> Int# -> Int#
(+#) = (+)
(-#) = (-)
(*#) = (*)
quotInt# = quot
remInt# = rem

andI#, orI#, xorI#, uncheckedIShiftL#, uncheckedIShiftRA#, uncheckedIShiftRL# :: Int# -> Int# -> Int#
andI# = (.&.)
orI# = (.|.)
xorI# = xor
uncheckedIShiftL# = unsafeShiftL
uncheckedIShiftRA# = unsafeShiftR
uncheckedIShiftRL# = \x n -> if n == 0 then x else shiftR x n .&. shiftR maxBound (n - 1)

negateInt#, notI# :: Int# -> Int#
negateInt# = negate
notI# = complement

(==#), (/=#), (<#), (<=#), (>#), (>=#) :: Int# -> Int# -> Int#
(==#) = \x y -> fromEnum (x == y)
(/=#) = \x y -> fromEnum (x /= y)
(<#) = \x y -> fromEnum (x < y)
(<=#) = \x y -> fromEnum (x <= y)
(>#) = \x y -> fromEnum (x > y)
(>=#) = \x y -> fromEnum (x >= y)

plusWord#, minusWord#, timesWord#, quotWord#, remWord#, and#, or#, xor# :: Word# -> Word# -> Word#
plusWord# = (+)
minusWord# = (-)
timesWord# = (*)
quotWord# = quot
remWord# = rem
and# = (.&.)
or# = (.|.)
xor# = xor

uncheckedShiftL#, uncheckedShiftRL# :: Word# -> Int# -> Word#
uncheckedShiftL# = unsafeShiftL
uncheckedShiftRL# = unsafeShiftR

not#, popCnt# :: Word# -> Word#
not# = complement
popCnt# = fromIntegral . popCount

eqWord#, neWord#, ltWord#, leWord#, gtWord#, geWord# :: Word# -> Word# -> Int#
eqWord# = \x y -> fromEnum (x == y)
neWord# = \x y -> fromEnum (x /= y)
ltWord# = \x y -> fromEnum (x < y)
leWord# = \x y -> fromEnum (x <= y)
gtWord# = \x y -> fromEnum (x > y)
geWord# = \x y -> fromEnum (x >= y)

eqChar#, neChar#, ltChar#, leChar#, gtChar#, geChar# :: Char# -> Char# -> Int#
eqChar# = \x y -> fromEnum (x == y)
neChar# = \x y -> fromEnum (x /= y)
ltChar# = \x y -> fromEnum (x < y)
leChar# = \x y -> fromEnum (x <= y)
gtChar# = \x y -> fromEnum (x > y)
geChar# = \x y -> fromEnum (x >= y)

eqFloat#, neFloat#, ltFloat#, leFloat#, gtFloat#, geFloat# :: Float# -> Float# -> Int#
eqFloat# = \x y -> fromEnum (x == y)
neFloat# = \x y -> fromEnum (x /= y)
ltFloat# = \x y -> fromEnum (x < y)
leFloat# = \x y -> fromEnum (x <= y)
gtFloat# = \x y -> fromEnum (x > y)
geFloat# = \x y -> fromEnum (x >= y)

(+##), (-##), (*##), (/##), (**##) :: Double# -> Double# -> Double#
(+##) = (+)
(-##) = (-)
(*##) = (*)
(/##) = (/)
(**##) = (**)

(==##), (/=##), (<##), (<=##), (>##), (>=##) :: Double# -> Double# -> Int#
(==##) = \x y -> fromEnum (x == y)
(/=##) = \x y -> fromEnum (x /= y)
(<##) = \x y -> fromEnum (x < y)
(<=##) = \x y -> fromEnum (x <= y)
(>##) = \x y -> fromEnum (x > y)
(>=##) = \x y -> fromEnum (x >= y)

plusFloat#, minusFloat#, timesFloat#, divideFloat#, powerFloat# :: Float# -> Float# -> Float#
plusFloat# = (+)
minusFloat# = (-)
timesFloat# = (*)
divideFloat# = (/)
powerFloat# = (**)

negateDouble#, sqrtDouble#, expDouble#, logDouble#, sinDouble#, cosDouble#, tanDouble#, atanDouble# :: Double# -> Double#
negateDouble# = negate
sqrtDouble# = sqrt
expDouble# = exp
logDouble# = log
sinDouble# = sin
cosDouble# = cos
tanDouble# = tan
atanDouble# = atan

negateFloat#, sqrtFloat#, expFloat#, logFloat#, sinFloat#, cosFloat#, tanFloat#, atanFloat# :: Float# -> Float#
negateFloat# = negate
sqrtFloat# = sqrt
expFloat# = exp
logFloat# = log
sinFloat# = sin
cosFloat# = cos
tanFloat# = tan
atanFloat# = atan

ord# :: Char# -> Int#
ord# = ord

chr# :: Int# -> Char#
chr# = unsafeChr

int2Word# :: Int# -> Word#
int2Word# = fromIntegral

word2Int# :: Word# -> Int#
word2Int# = fromIntegral

int2Double# :: Int# -> Double#
int2Double# = fromIntegral

double2Int# :: Double# -> Int#
double2Int# = truncate

int2Float# :: Int# -> Float#
int2Float# = fromIntegral

float2Int# :: Float# -> Int#
float2Int# = truncate

float2Double# :: Float# -> Double#
float2Double# = widen

double2Float# :: Double# -> Float#
double2Float# = narrow
