{-# LANGUAGE CPP #-}
-- Arrays of suspensions.

import Control.Monad.ST ()

foreign import prim "lazy local_array_make" newSlots :: forall s e. Int -> e -> ST s (Slots s e)
foreign import prim "lazy local_array_get" getSlot :: forall s e. Slots s e -> Int -> ST s e
foreign import prim "lazy local_array_set" setSlot :: forall s e. Slots s e -> Int -> e -> ST s ()
foreign import prim "lazy thaw" thawSlots :: forall s e. Slots Frozen e -> ST s (Slots s e)
foreign import prim "lazy frozen_get" frozenSlot :: Slots Frozen e -> Int -> e
foreign import prim "boxed frozen_get" boxedSlot :: Slots Frozen e -> Int -> Box e

absent :: e
absent = error "(Array.!): undefined array element"

#define ARRAY Array
#define MUTABLE STArray
#define SLOTS Slots
#define ELEMENT(e)
#include "arrays.h"

instance Functor (Array i) where
  fmap f table@(Array (STArray lower upper size _)) =
    runArray (newSlots size absent >>= \slots -> fill (STArray lower upper size slots) (map f (elems table)))

instance Foldable (Array i) where
  foldr f z table = foldr f z (elems table)
  toList = elems
  length = numElements

instance Ix i => Traversable (Array i) where
  traverse f table = fmap (listArray (bounds table)) (traverse f (elems table))
