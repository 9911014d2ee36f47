module GHC.Base
  ( module GHC.Exts, ord, unsafeChr, quotInt, remInt, divInt, modInt, Functor (..), Applicative (..),
    Monad (..), Semigroup (..), Monoid (..), NonEmpty (..), map, foldr, (++), id, const, (.), ($), flip,
    otherwise, when, ap, liftM, join
  ) where

import GHC.Exts hiding (Down (..), IsString (..), groupWith, sortWith, the)

quotInt, remInt, divInt, modInt :: Int -> Int -> Int
quotInt = quot
remInt = rem
divInt = div
modInt = mod
