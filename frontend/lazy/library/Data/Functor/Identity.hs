module Data.Functor.Identity (Identity (..)) where

newtype Identity a = Identity { runIdentity :: a }
  deriving (Eq, Ord, Bounded, Ix, Functor, Foldable, Traversable)
  deriving newtype (Semigroup, Monoid, Num)

instance Show a => Show (Identity a) where
  showsPrec d (Identity x) = showParen (d > 10) (showString "Identity " . showsPrec 11 x)

instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)
  _ *> y = y

instance Monad Identity where
  m >>= f = f (runIdentity m)
