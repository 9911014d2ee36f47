{-# LANGUAGE CPP #-}
module Data.IntMap.Strict (module Data.IntMap.Strict, module IntMapQueries) where

import IntMapQueries
import qualified IntMaps as Tree
import qualified Maps

#define STORE $!
#include "patricia.h"
#include "map-updates.h"
