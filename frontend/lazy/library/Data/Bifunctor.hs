module Data.Bifunctor (Bifunctor (..)) where

import Control.Applicative (Const (..))

class Bifunctor p where
  bimap :: (a -> b) -> (c -> d) -> p a c -> p b d
  first :: (a -> b) -> p a c -> p b c
  second :: (b -> c) -> p a b -> p a c
  bimap f g = first f . second g
  first f = bimap f id
  second g = bimap id g

instance Bifunctor (,) where bimap f g ~(a, b) = (f a, g b)
instance Bifunctor ((,,) x) where bimap f g ~(x, a, b) = (x, f a, g b)
instance Bifunctor ((,,,) x y) where bimap f g ~(x, y, a, b) = (x, y, f a, g b)
instance Bifunctor Either where bimap f g = either (Left . f) (Right . g)
instance Bifunctor Const where bimap f _ (Const a) = Const (f a)
