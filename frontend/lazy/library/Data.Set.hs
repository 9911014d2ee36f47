module Data.Set
  ( Set, empty, singleton, size, null, member, notMember, insert, delete, union, unions, difference
  , (\\), intersection, isSubsetOf, disjoint, filter, partition, map, foldr, foldl', toList, elems
  , toAscList, toDescList, fromList, minView, maxView, lookupMin, lookupMax, findMin, findMax
  , deleteMin, deleteMax, lookupLT, lookupLE, lookupGT, lookupGE
  ) where

import Maps (Set (..))
import qualified Maps

infixl 9 \\

empty :: Set a
empty = Set Maps.empty

singleton :: a -> Set a
singleton x = Set (Maps.singleton x ())

size :: Set a -> Int
size (Set m) = Maps.size m

null :: Set a -> Bool
null (Set m) = Maps.null m

member, notMember :: Ord a => a -> Set a -> Bool
member x (Set m) = Maps.member x m
notMember x (Set m) = Maps.notMember x m

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (Maps.insert x () m)
delete x (Set m) = Set (Maps.delete x m)

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union = (<>)
difference (Set x) (Set y) = Set (Maps.difference x y)
(\\) = difference
intersection (Set x) (Set y) = Set (Maps.intersection x y)

unions :: (Foldable t, Ord a) => t (Set a) -> Set a
unions sets = Base.foldl' union empty sets

isSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf x y = all (`member` y) x
disjoint x y = all (`notMember` y) x

filter :: (a -> Bool) -> Set a -> Set a
filter wanted (Set m) = Set (Maps.filterWithKey (\x _ -> wanted x) m)

partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition wanted s = (filter wanted s, filter (not . wanted) s)

map :: Ord b => (a -> b) -> Set a -> Set b
map f (Set m) = Set (Maps.mapKeys f m)

foldr :: (a -> b -> b) -> b -> Set a -> b
foldr = Base.foldr

foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl' = Base.foldl'

toList, elems, toAscList, toDescList :: Set a -> [a]
toList (Set m) = Maps.keys m
elems = toList
toAscList = toList
toDescList s = reverse (toList s)

fromList :: Ord a => [a] -> Set a
fromList xs = Base.foldl' (flip insert) empty xs

minView, maxView :: Set a -> Maybe (a, Set a)
minView (Set m) = fmap (\((x, _), rest) -> (x, Set rest)) (Maps.minViewWithKey m)
maxView (Set m) = fmap (\((x, _), rest) -> (x, Set rest)) (Maps.maxViewWithKey m)

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin s = fmap fst (minView s)
lookupMax s = fmap fst (maxView s)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set m) = fmap fst (Maps.lookupLT x m)
lookupLE x (Set m) = fmap fst (Maps.lookupLE x m)
lookupGT x (Set m) = fmap fst (Maps.lookupGT x m)
lookupGE x (Set m) = fmap fst (Maps.lookupGE x m)

findMin, findMax :: Set a -> a
findMin s = fromMaybe (error "Set.findMin: empty set has no minimal element") (lookupMin s)
findMax s = fromMaybe (error "Set.findMax: empty set has no maximal element") (lookupMax s)

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set m) = Set (Maps.deleteMin m)
deleteMax (Set m) = Set (Maps.deleteMax m)
