{-# LANGUAGE CPP #-}
module Foreign.Storable (Storable (..)) where

import Foreign.Ptr
import GHC.Float
import Pointers

class Storable a where
  sizeOf, alignment :: a -> Int
  peek :: Ptr a -> IO a
  poke :: Ptr a -> a -> IO ()
  peekElemOff :: Ptr a -> Int -> IO a
  pokeElemOff :: Ptr a -> Int -> a -> IO ()
  peekByteOff :: Ptr b -> Int -> IO a
  pokeByteOff :: Ptr b -> Int -> a -> IO ()
  peek pointer = peekElemOff pointer 0
  poke pointer = pokeElemOff pointer 0
  peekElemOff pointer i = peekByteOff pointer (i * sizeOf (undefined :: a))
  pokeElemOff pointer i x = pokeByteOff pointer (i * sizeOf x) x
  peekByteOff pointer offset = peek (plusPtr pointer offset)
  pokeByteOff pointer offset = poke (plusPtr pointer offset)

#define STORABLE(T, size, load, store, fromBits, toBits) \
  instance Storable T where { \
    sizeOf _ = size; alignment _ = size; peek p = (fromBits) <$!> load p; poke p x = store p ((toBits) x) }
#define INTEGRAL(T, size, load, store) STORABLE(T, size, load, store, convertMachine, convertMachine)

INTEGRAL(Int, 8, load64, store64)
INTEGRAL(Word, 8, load64, store64)
INTEGRAL(Int8, 1, load8, store8)
INTEGRAL(Int16, 2, load16, store16)
INTEGRAL(Int32, 4, load32, store32)
INTEGRAL(Int64, 8, load64, store64)
INTEGRAL(Word8, 1, load8, store8)
INTEGRAL(Word16, 2, load16, store16)
INTEGRAL(Word32, 4, load32, store32)
INTEGRAL(Word64, 8, load64, store64)
STORABLE(Char, 4, load32, store32, convertMachine, convertMachine)
STORABLE(Double, 8, load64, store64, castWord64ToDouble, castDoubleToWord64)
STORABLE(Float, 4, load32, store32, castWord32ToFloat, castFloatToWord32)
STORABLE((Ptr a), 8, load64, store64, Ptr . convertMachine, convertMachine . (`minusPtr` nullPtr))
STORABLE((FunPtr a), 8, load64, store64, FunPtr . convertMachine, convertMachine . (`minusPtr` nullPtr) . castFunPtrToPtr)
