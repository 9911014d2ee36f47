{-# LANGUAGE MagicHash, PatternSynonyms #-}
module GHC.Exts
  ( Int (..), Word (..), Char (..), Float (..), Double (..), isTrue#, shiftL#, shiftRL#, iShiftL#,
    iShiftRA#, build, lazy, inline, oneShot, sortWith, groupWith, the, Down (..), IsString (..), Constraint,
    module GHC.Prim
  ) where

import Data.Bits
import Data.List (groupBy, sortOn)
import GHC.Prim

pattern I# :: Int# -> Int
pattern I# x <- !x where I# x = x

pattern W# :: Word# -> Word
pattern W# x <- !x where W# x = x

pattern C# :: Char# -> Char
pattern C# x <- !x where C# x = x

pattern F# :: Float# -> Float
pattern F# x <- !x where F# x = x

pattern D# :: Double# -> Double
pattern D# x <- !x where D# x = x

isTrue# :: Int# -> Bool
isTrue# n = n == 1

shiftL#, shiftRL# :: Word# -> Int# -> Word#
shiftL# = shiftL
shiftRL# = shiftR

iShiftL#, iShiftRA# :: Int# -> Int# -> Int#
iShiftL# = shiftL
iShiftRA# = shiftR

build :: (forall b. (a -> b -> b) -> b -> b) -> [a]
build make = make (:) []

lazy, inline :: a -> a
lazy x = x
inline x = x

oneShot :: (a -> b) -> a -> b
oneShot f = f

sortWith :: Ord b => (a -> b) -> [a] -> [a]
sortWith = sortOn

groupWith :: Ord b => (a -> b) -> [a] -> [[a]]
groupWith key = groupBy ((==) `on` key) . sortOn key

the :: Eq a => [a] -> a
the (x : xs) = if all (== x) xs then x else error "GHC.Exts.the: non-identical list"
the [] = error "GHC.Exts.the: empty list"
