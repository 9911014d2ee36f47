module Data.Monoid
  ( Monoid (..), (<>), Dual (..), Endo (..), All (..), Any (..), Sum (..), Product (..), First (..)
  , Last (..), Alt (..), Ap (..)
  ) where

newtype Dual a = Dual { getDual :: a } deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
newtype All = All { getAll :: Bool } deriving (Eq, Ord, Show, Read, Bounded)
newtype Any = Any { getAny :: Bool } deriving (Eq, Ord, Show, Read, Bounded)
newtype Sum a = Sum { getSum :: a } deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
newtype Product a = Product { getProduct :: a } deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
newtype First a = First { getFirst :: Maybe a } deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)
newtype Last a = Last { getLast :: Maybe a } deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

instance Semigroup a => Semigroup (Dual a) where Dual x <> Dual y = Dual (y <> x)
instance Semigroup All where All x <> All y = All (x && y)
instance Semigroup Any where Any x <> Any y = Any (x || y)
instance Num a => Semigroup (Sum a) where Sum x <> Sum y = Sum (x + y)
instance Num a => Semigroup (Product a) where Product x <> Product y = Product (x * y)
instance Semigroup (First a) where First x <> First y = First (x <|> y)
instance Semigroup (Last a) where Last x <> Last y = Last (y <|> x)

instance Monoid a => Monoid (Dual a) where mempty = Dual mempty
instance Monoid All where mempty = All True
instance Monoid Any where mempty = Any False
instance Num a => Monoid (Sum a) where mempty = Sum 0
instance Num a => Monoid (Product a) where mempty = Product 1
instance Monoid (First a) where mempty = First Nothing
instance Monoid (Last a) where mempty = Last Nothing

instance Applicative Dual where { pure = Dual; Dual f <*> x = fmap f x }
instance Applicative Sum where { pure = Sum; Sum f <*> x = fmap f x }
instance Applicative Product where { pure = Product; Product f <*> x = fmap f x }

instance Monad Dual where Dual x >>= f = f x
instance Monad Sum where Sum x >>= f = f x
instance Monad Product where Product x >>= f = f x

instance Applicative First where { pure x = First (Just x); (<*>) = ap }
instance Applicative Last where { pure x = Last (Just x); (<*>) = ap }

instance Monad First where First m >>= f = First (m >>= getFirst . f)
instance Monad Last where Last m >>= f = Last (m >>= getLast . f)

instance Num a => Num (Sum a) where
  (+) = liftA2 (+)
  (-) = liftA2 (-)
  (*) = liftA2 (*)
  negate = fmap negate
  abs = fmap abs
  signum = fmap signum
  fromInteger n = Sum (fromInteger n)

instance Num a => Num (Product a) where
  (+) = liftA2 (+)
  (-) = liftA2 (-)
  (*) = liftA2 (*)
  negate = fmap negate
  abs = fmap abs
  signum = fmap signum
  fromInteger n = Product (fromInteger n)

newtype Alt f a = Alt { getAlt :: f a } deriving newtype (Functor, Applicative, Alternative, Monad)
newtype Ap f a = Ap { getAp :: f a } deriving newtype (Functor, Applicative, Alternative, Monad)

instance Alternative f => Semigroup (Alt f a) where (<>) = (<|>)
instance Alternative f => Monoid (Alt f a) where mempty = empty
instance (Applicative f, Semigroup a) => Semigroup (Ap f a) where (<>) = liftA2 (<>)
instance (Applicative f, Monoid a) => Monoid (Ap f a) where mempty = pure mempty
