module Data.Array.IArray
  ( IArray, Ix (range, index, inRange, rangeSize), Array, array, listArray, accumArray, (!), bounds,
    indices, elems, assocs, (//), accum, amap, ixmap
  ) where

import Data.Array.Base
