{-# LANGUAGE CPP #-}
module IntMapQueries (module IntMapQueries, module IntMaps) where

import IntMaps
  ( IntMap, empty, null, size, lookup, union, splitLookup, mapKeysMonotonic, foldrWithKey, foldlWithKey
  , foldlWithKey', lookupMin, lookupMax, deleteMin, deleteMax, keysSet, assocs )
import qualified IntMaps as Tree

#include "patricia.h"
#include "map-queries.h"

type Key = Int
