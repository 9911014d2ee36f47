module Data.Monoid
  ( Monoid (..), (<>), Dual (..), Endo (..), All (..), Any (..), Sum (..), Product (..), First (..)
  , Last (..)
  ) where

newtype Dual a = Dual { getDual :: a } deriving (Eq, Ord, Show, Functor)
newtype All = All { getAll :: Bool } deriving (Eq, Ord, Show)
newtype Any = Any { getAny :: Bool } deriving (Eq, Ord, Show)
newtype Sum a = Sum { getSum :: a } deriving (Eq, Ord, Show, Functor)
newtype Product a = Product { getProduct :: a } deriving (Eq, Ord, Show, Functor)
newtype First a = First { getFirst :: Maybe a } deriving (Eq, Ord, Show, Functor)
newtype Last a = Last { getLast :: Maybe a } deriving (Eq, Ord, Show, Functor)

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
