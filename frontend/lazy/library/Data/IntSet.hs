{-# LANGUAGE CPP #-}
module Data.IntSet (module Data.IntSet, IntSet) where

import IntMaps (IntSet (..), bitOf, runOf)
import qualified IntMaps as Tree
import qualified Maps

#define WRAP IntSet
#include "patricia.h"
#include "set.h"

type Key = Int

singleton :: Int -> IntSet
singleton n = IntSet (Tree.singleton (runOf n) $! bitOf n)

size :: IntSet -> Int
size (IntSet m) = Base.foldl' (\count bits -> count + countOnes bits) 0 m

member :: Int -> IntSet -> Bool
member n (IntSet m) = maybe False (\bits -> andInt bits (bitOf n) /= 0) (Tree.lookup (runOf n) m)

insert, delete :: Int -> IntSet -> IntSet
insert = Tree.insertMember
delete n (IntSet m) = IntSet (Tree.alter (>>= \bits -> Tree.someBits (Tree.without bits (bitOf n))) (runOf n) m)

difference, intersection :: IntSet -> IntSet -> IntSet
difference (IntSet x) (IntSet y) =
  IntSet (Tree.mergeWithKey (\_ a b -> Tree.someBits (Tree.without a b)) id (const Tree.empty) x y)
intersection (IntSet x) (IntSet y) =
  IntSet (Tree.mergeWithKey (\_ a b -> Tree.someBits (andInt a b)) (const Tree.empty) (const Tree.empty) x y)

filter :: (Int -> Bool) -> IntSet -> IntSet
filter wanted (IntSet m) = IntSet (Tree.mapMaybeWithKey kept m)
  where kept run bits = Tree.someBits (sum [bitOf n | n <- toList (IntSet (Tree.singleton run bits)), wanted n])

splitMember :: Int -> IntSet -> (IntSet, Bool, IntSet)
splitMember n s@(IntSet m) = case Tree.splitLookup (runOf n) m of
  (less, found, more) ->
    let run = IntSet (maybe Tree.empty (Tree.singleton (runOf n)) found)
    in (IntSet less <> filter (< n) run, member n s, IntSet more <> filter (> n) run)

foldr :: (Int -> b -> b) -> b -> IntSet -> b
foldr = Tree.foldrMembers

foldl' :: (b -> Int -> b) -> b -> IntSet -> b
foldl' f z (IntSet m) = Tree.foldlWithKey' go z m
  where
    go !before !run !bits
      | bits == 0 = before
      | otherwise = go (f before $! 32 * run + trailingZeros bits) run (andInt bits (bits - 1))

toDescList :: IntSet -> [Int]
toDescList s = foldl' (flip (:)) [] s

fromDistinctAscList :: [Int] -> IntSet
fromDistinctAscList = fromList

lookupMin, lookupMax :: IntSet -> Maybe Int
lookupMin (IntSet m) = fmap (\(run, bits) -> 32 * run + trailingZeros bits) (Tree.lookupMin m)
lookupMax (IntSet m) = fmap (\(run, bits) -> 32 * run + trailingZeros (highestBit bits)) (Tree.lookupMax m)

deleteMin, deleteMax :: IntSet -> IntSet
deleteMin s = maybe s (`delete` s) (lookupMin s)
deleteMax s = maybe s (`delete` s) (lookupMax s)

lookupLT, lookupLE, lookupGT, lookupGE :: Int -> IntSet -> Maybe Int
lookupLT n s = lookupMax (fst (split n s))
lookupLE n s = if member n s then Just n else lookupLT n s
lookupGT n s = lookupMin (snd (split n s))
lookupGE n s = if member n s then Just n else lookupGT n s
