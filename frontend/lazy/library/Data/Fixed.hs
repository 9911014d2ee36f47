module Data.Fixed (div', mod', divMod') where

div' :: (Real a, Integral b) => a -> a -> b
div' x y = floor (toRational x / toRational y)

divMod' :: (Real a, Integral b) => a -> a -> (b, a)
divMod' x y = let q = div' x y in (q, x - fromIntegral q * y)

mod' :: Real a => a -> a -> a
mod' x y = x - fromInteger (div' x y) * y
