{-# LANGUAGE CPP #-}
module Data.Map.Strict (module Data.Map.Strict, module MapQueries) where

import MapQueries
import qualified Maps as Tree
import qualified Maps

#define STORE $!
#include "ordered.h"
#include "map-updates.h"

updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt f i m = Tree.updateAt (\k x -> f k x >>= (Just STORE)) i m
