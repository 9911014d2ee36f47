module Data.Semigroup
  ( Semigroup (..), Min (..), Max (..), Dual (..), Endo (..), All (..), Any (..), Sum (..), Product (..)
  ) where

import Data.Monoid

newtype Min a = Min { getMin :: a } deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
newtype Max a = Max { getMax :: a } deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

instance Ord a => Semigroup (Min a) where Min x <> Min y = Min (min x y)
instance Ord a => Semigroup (Max a) where Max x <> Max y = Max (max x y)
instance (Ord a, Bounded a) => Monoid (Min a) where mempty = Min maxBound
instance (Ord a, Bounded a) => Monoid (Max a) where mempty = Max minBound

instance Applicative Min where { pure = Min; Min f <*> x = fmap f x }
instance Applicative Max where { pure = Max; Max f <*> x = fmap f x }

instance Monad Min where Min x >>= f = f x
instance Monad Max where Max x >>= f = f x

instance Num a => Num (Min a) where
  (+) = liftA2 (+)
  (-) = liftA2 (-)
  (*) = liftA2 (*)
  negate = fmap negate
  abs = fmap abs
  signum = fmap signum
  fromInteger n = Min (fromInteger n)

instance Num a => Num (Max a) where
  (+) = liftA2 (+)
  (-) = liftA2 (-)
  (*) = liftA2 (*)
  negate = fmap negate
  abs = fmap abs
  signum = fmap signum
  fromInteger n = Max (fromInteger n)
