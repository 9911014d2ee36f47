module Data.Bifoldable
  ( Bifoldable (..), biList, bitraverse_, bifor_, bimapM_, biforM_, bisequence_, bisequenceA_, bifoldl', bifoldr',
    bifoldl1, bifoldr1, bifoldlM, bifoldrM, binull, bilength, bielem, binotElem, bisum, biproduct, bimaximum,
    biminimum, bimaximumBy, biminimumBy, biconcat, biconcatMap, biand, bior, biany, biall, bifind, biasum, bimsum
  ) where

import Control.Applicative (Alternative (..))
import Control.Monad (foldM)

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

bitraverse_, bimapM_ :: (Bifoldable p, Applicative f) => (a -> f c) -> (b -> f d) -> p a b -> f ()
bitraverse_ f g = bifoldr ((*>) . f) ((*>) . g) (pure ())
bimapM_ = bitraverse_

bifor_, biforM_ :: (Bifoldable p, Applicative f) => p a b -> (a -> f c) -> (b -> f d) -> f ()
bifor_ both f g = bitraverse_ f g both
biforM_ = bifor_

bisequence_, bisequenceA_ :: (Bifoldable p, Applicative f) => p (f a) (f b) -> f ()
bisequence_ = bitraverse_ id id
bisequenceA_ = bisequence_

-- What two functions make of the elements.
images :: Bifoldable p => (a -> c) -> (b -> c) -> p a b -> [c]
images f g = bifoldr ((:) . f) ((:) . g) []

bifoldl' :: Bifoldable p => (c -> a -> c) -> (c -> b -> c) -> c -> p a b -> c
bifoldl' f g z = foldl' (flip id) z . images (flip f) (flip g)

bifoldr' :: Bifoldable p => (a -> c -> c) -> (b -> c -> c) -> c -> p a b -> c
bifoldr' f g z = foldr' id z . images f g

bifoldl1, bifoldr1 :: Bifoldable p => (a -> a -> a) -> p a a -> a
bifoldl1 f = foldl1 f . elementsFor "bifoldl1" . biList
bifoldr1 f = foldr1 f . elementsFor "bifoldr1" . biList

bifoldlM :: (Bifoldable p, Monad m) => (c -> a -> m c) -> (c -> b -> m c) -> c -> p a b -> m c
bifoldlM f g z = foldM (flip id) z . images (flip f) (flip g)

bifoldrM :: (Bifoldable p, Monad m) => (a -> c -> m c) -> (b -> c -> m c) -> c -> p a b -> m c
bifoldrM f g z = foldM (flip id) z . reverse . images f g

binull :: Bifoldable p => p a b -> Bool
binull = bifoldr (\_ _ -> False) (\_ _ -> False) True

bilength :: Bifoldable p => p a b -> Int
bilength = length . images (const ()) (const ())

bielem, binotElem :: (Bifoldable p, Eq a) => a -> p a a -> Bool
bielem x = elem x . biList
binotElem x = notElem x . biList

bisum, biproduct :: (Bifoldable p, Num a) => p a a -> a
bisum = sum . biList
biproduct = product . biList

bimaximum, biminimum :: (Bifoldable p, Ord a) => p a a -> a
bimaximum = maximum . elementsFor "bimaximum" . biList
biminimum = minimum . elementsFor "biminimum" . biList

bimaximumBy, biminimumBy :: Bifoldable p => (a -> a -> Ordering) -> p a a -> a
bimaximumBy order = maximumBy order . biList
biminimumBy order = minimumBy order . biList

biconcat :: Bifoldable p => p [a] [a] -> [a]
biconcat = bifold

biconcatMap :: Bifoldable p => (a -> [c]) -> (b -> [c]) -> p a b -> [c]
biconcatMap = bifoldMap

biand, bior :: Bifoldable p => p Bool Bool -> Bool
biand = and . biList
bior = or . biList

biany, biall :: Bifoldable p => (a -> Bool) -> (b -> Bool) -> p a b -> Bool
biany f g = or . images f g
biall f g = and . images f g

bifind :: Bifoldable p => (a -> Bool) -> p a a -> Maybe a
bifind wanted = find wanted . biList

biasum, bimsum :: (Bifoldable p, Alternative f) => p (f a) (f a) -> f a
biasum = bifoldr (<|>) (<|>) empty
bimsum = biasum
