module Data.Semigroup
  ( Semigroup (..), Min (..), Max (..), Dual (..), Endo (..), All (..), Any (..), Sum (..), Product (..)
  ) where

import Data.Monoid

newtype Min a = Min { getMin :: a } deriving (Eq, Ord, Show, Functor)
newtype Max a = Max { getMax :: a } deriving (Eq, Ord, Show, Functor)

instance Ord a => Semigroup (Min a) where Min x <> Min y = Min (min x y)
instance Ord a => Semigroup (Max a) where Max x <> Max y = Max (max x y)
instance (Ord a, Bounded a) => Monoid (Min a) where mempty = Min maxBound
instance (Ord a, Bounded a) => Monoid (Max a) where mempty = Max minBound
