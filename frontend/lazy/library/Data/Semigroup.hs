module Data.Semigroup
  ( Semigroup (..), Min (..), Max (..), Dual (..), Endo (..), All (..), Any (..), Sum (..), Product (..)
  , First (..), Last (..), Arg (..), ArgMin, ArgMax, stimesMonoid, stimesIdempotent, stimesIdempotentMonoid
  , mtimesDefault, diff, cycle1
  ) where

import Data.Monoid hiding (First (..), Last (..))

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

newtype First a = First { getFirst :: a } deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
newtype Last a = Last { getLast :: a } deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

instance Semigroup (First a) where x <> _ = x
instance Semigroup (Last a) where _ <> y = y

data Arg a b = Arg a b deriving (Show, Read, Functor, Foldable, Traversable)

instance Eq a => Eq (Arg a b) where Arg x _ == Arg y _ = x == y

instance Ord a => Ord (Arg a b) where
  compare (Arg x _) (Arg y _) = compare x y
  max x y = if x >= y then x else y

stimesMonoid, stimesIdempotentMonoid, mtimesDefault :: (Integral n, Monoid a) => n -> a -> a
stimesMonoid n x
  | n < 0 = error "stimesMonoid: negative multiplier"
  | n == 0 = mempty
  | otherwise = (if odd n then (x <>) else id) (stimesMonoid (n `quot` 2) (x <> x))
stimesIdempotentMonoid n x = if n == 0 then mempty else stimesIdempotent n x
mtimesDefault = stimesMonoid

stimesIdempotent :: Integral n => n -> a -> a
stimesIdempotent n x = if n <= 0 then error "stimesIdempotent: positive multiplier expected" else x

type ArgMin a b = Min (Arg a b)
type ArgMax a b = Max (Arg a b)

diff :: Semigroup m => m -> Endo m
diff x = Endo (x <>)

cycle1 :: Semigroup m => m -> m
cycle1 x = let endless = x <> endless in endless
