module Data.Bitraversable (Bitraversable (..), bisequence) where

import Data.Bifoldable
import Data.Bifunctor

class (Bifunctor p, Bifoldable p) => Bitraversable p where
  bitraverse :: Applicative f => (a -> f c) -> (b -> f d) -> p a b -> f (p c d)

instance Bitraversable (,) where bitraverse f g ~(a, b) = liftA2 (,) (f a) (g b)
instance Bitraversable Either where bitraverse f g = either (fmap Left . f) (fmap Right . g)

bisequence :: (Bitraversable p, Applicative f) => p (f a) (f b) -> f (p a b)
bisequence = bitraverse id id
