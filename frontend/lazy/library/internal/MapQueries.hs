{-# LANGUAGE CPP #-}
module MapQueries (module MapQueries, module Maps) where

import Maps
  ( Map, empty, null, size, lookup, union, splitLookup, mapKeysMonotonic, foldrWithKey, foldlWithKey
  , foldlWithKey', lookupMin, lookupMax, deleteMin, deleteMax, keysSet, assocs, elemAt, take, drop )
import qualified Maps as Tree

#include "ordered.h"
#include "map-queries.h"

lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex key m = Tree.countWhile (< key) m <$ m !? key

findIndex :: Ord k => k -> Map k a -> Int
findIndex key m = fromMaybe (error "Map.findIndex: element is not in the map") (lookupIndex key m)

deleteAt :: Int -> Map k a -> Map k a
deleteAt i m = Tree.updateAt (\_ _ -> Nothing) i m

splitAt :: Int -> Map k a -> (Map k a, Map k a)
splitAt i m = (Tree.take i m, Tree.drop i m)

takeWhileAntitone, dropWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
takeWhileAntitone holds m = fst (spanAntitone holds m)
dropWhileAntitone holds m = snd (spanAntitone holds m)

spanAntitone :: (k -> Bool) -> Map k a -> (Map k a, Map k a)
spanAntitone holds m = splitAt (Tree.countWhile holds m) m
