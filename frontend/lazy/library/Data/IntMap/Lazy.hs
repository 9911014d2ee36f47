{-# LANGUAGE CPP #-}
module Data.IntMap.Lazy (module Data.IntMap.Lazy, module IntMapQueries) where

import IntMapQueries
import qualified IntMaps as Tree
import qualified Maps

#define STORE $
#include "patricia.h"
#include "map-updates.h"
