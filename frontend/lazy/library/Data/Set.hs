{-# LANGUAGE CPP #-}
module Data.Set (module Data.Set, Set) where

import Maps (Set (..))
import qualified Maps
import qualified Maps as Tree

#define WRAP Set
#include "ordered.h"
#include "set.h"

singleton :: a -> Set a
singleton x = Set (Tree.singleton x ())

size :: Set a -> Int
size (Set m) = Tree.size m

member :: Ord a => a -> Set a -> Bool
member x (Set m) = isJust (Tree.lookup x m)

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (Tree.insert x () m)
delete x (Set m) = Set (Tree.alter (const Nothing) x m)

difference, intersection :: Ord a => Set a -> Set a -> Set a
difference (Set x) (Set y) = Set (Tree.mergeWithKey (\_ _ _ -> Nothing) id (const Tree.empty) x y)
intersection (Set x) (Set y) = Set (Tree.mergeWithKey (\_ _ _ -> Just ()) (const Tree.empty) (const Tree.empty) x y)

filter, takeWhileAntitone, dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
filter wanted (Set m) = Set (Tree.mapMaybeWithKey (\x _ -> guard (wanted x)) m)
takeWhileAntitone holds s = fst (spanAntitone holds s)
dropWhileAntitone holds s = snd (spanAntitone holds s)

spanAntitone :: (a -> Bool) -> Set a -> (Set a, Set a)
spanAntitone holds s@(Set m) = splitAt (Tree.countWhile holds m) s

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x (Set m) = case Tree.splitLookup x m of (less, found, more) -> (Set less, isJust found, Set more)

foldr :: (a -> b -> b) -> b -> Set a -> b
foldr = Base.foldr

foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl' = Base.foldl'

toDescList :: Set a -> [a]
toDescList (Set m) = Tree.foldlWithKey (\rest x _ -> x : rest) [] m

fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Set (Tree.fromDistinctAscList [(x, ()) | x <- xs])

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin (Set m) = fmap fst (Tree.lookupMin m)
lookupMax (Set m) = fmap fst (Tree.lookupMax m)

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set m) = Set (Tree.deleteMin m)
deleteMax (Set m) = Set (Tree.deleteMax m)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set m) = fmap fst (Tree.lastWhere (< x) m)
lookupLE x (Set m) = fmap fst (Tree.lastWhere (<= x) m)
lookupGT x (Set m) = fmap fst (Tree.firstWhere (> x) m)
lookupGE x (Set m) = fmap fst (Tree.firstWhere (>= x) m)

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set m) = Tree.countWhile (< x) m <$ Tree.lookup x m

findIndex :: Ord a => a -> Set a -> Int
findIndex x s = fromMaybe (error "Set.findIndex: element is not in the set") (lookupIndex x s)

elemAt :: Int -> Set a -> a
elemAt i (Set m) = fst (Tree.elemAt i m)

deleteAt, take, drop :: Int -> Set a -> Set a
deleteAt i (Set m) = Set (Tree.updateAt (\_ _ -> Nothing) i m)
take n (Set m) = Set (Tree.take n m)
drop n (Set m) = Set (Tree.drop n m)

splitAt :: Int -> Set a -> (Set a, Set a)
splitAt n s = (take n s, drop n s)

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct xs ys = fromDistinctAscList (liftA2 (,) (toList xs) (toList ys))

disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion xs ys = fromDistinctAscList (Base.map Left (toList xs) ++ Base.map Right (toList ys))

powerSet :: Set a -> Set (Set a)
powerSet s = fromDistinctAscList (Base.map fromDistinctAscList ([] : foldr nonEmpty [] s))
  where nonEmpty x later = Base.map (x :) ([] : later) ++ later
