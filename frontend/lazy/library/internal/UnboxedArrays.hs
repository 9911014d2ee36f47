{-# LANGUAGE CPP #-}
-- Arrays of values, which the optimiser packs.

import Control.Monad.ST ()

foreign import prim "local_array_make" newSlots :: forall s e. Int -> e -> ST s (Packed s e)
foreign import prim "local_array_get" getSlot :: forall s e. Packed s e -> Int -> ST s e
foreign import prim "local_array_set" setSlot :: forall s e. Packed s e -> Int -> e -> ST s ()
foreign import prim "thaw" thawSlots :: forall s e. Packed Frozen e -> ST s (Packed s e)
foreign import prim "frozen_get" frozenSlot :: Packed Frozen e -> Int -> e

boxedSlot :: Packed Frozen e -> Int -> Box e
boxedSlot slots at = Box $! frozenSlot slots at

class Unboxed e where
  absent :: e

instance Unboxed Bool where absent = False
instance Unboxed Char where absent = '\0'
instance Unboxed Double where absent = 0
instance Unboxed Float where absent = 0
instance Unboxed Int where absent = convertMachine (0 :: Int)
instance Unboxed Word where absent = convertMachine (0 :: Int)
instance Unboxed Int8 where absent = convertMachine (0 :: Int)
instance Unboxed Int16 where absent = convertMachine (0 :: Int)
instance Unboxed Int32 where absent = convertMachine (0 :: Int)
instance Unboxed Int64 where absent = convertMachine (0 :: Int)
instance Unboxed Word8 where absent = convertMachine (0 :: Int)
instance Unboxed Word16 where absent = convertMachine (0 :: Int)
instance Unboxed Word32 where absent = convertMachine (0 :: Int)
instance Unboxed Word64 where absent = convertMachine (0 :: Int)

#define ARRAY UArray
#define MUTABLE STUArray
#define SLOTS Packed
#define ELEMENT(e) Unboxed e =>
#include "arrays.h"
