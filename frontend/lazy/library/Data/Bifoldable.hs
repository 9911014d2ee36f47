module Data.Bifoldable (Bifoldable (..), biList, bitraverse_) where

class Bifoldable p where
  bifold :: Monoid m => p m m -> m
  bifoldMap :: Monoid m => (a -> m) -> (b -> m) -> p a b -> m
  bifoldr :: (a -> c -> c) -> (b -> c -> c) -> c -> p a b -> c
  bifoldl :: (c -> a -> c) -> (c -> b -> c) -> c -> p a b -> c
  bifold = bifoldMap id id
  bifoldMap f g = bifoldr (mappend . f) (mappend . g) mempty
  bifoldr f g z both = appEndo (bifoldMap (Endo . f) (Endo . g) both) z
  bifoldl f g z both = bifoldr (\a next c -> next (f c a)) (\b next c -> next (g c b)) id both z

instance Bifoldable (,) where bifoldr f g z ~(a, b) = f a (g b z)
instance Bifoldable Either where bifoldr f g z = either (`f` z) (`g` z)

biList :: Bifoldable p => p a a -> [a]
biList = bifoldr (:) (:) []

bitraverse_ :: (Bifoldable p, Applicative f) => (a -> f c) -> (b -> f d) -> p a b -> f ()
bitraverse_ f g = bifoldr ((*>) . f) ((*>) . g) (pure ())
