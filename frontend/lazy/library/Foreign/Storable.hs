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

#define STORABLE(T, size, fromBits, toBits) \
  instance Storable T where { \
    sizeOf _ = size; alignment _ = size; peek p = (fromBits) <$!> peekBits size p; poke p x = pokeBits size p ((toBits) x) }
#define INTEGRAL(T, size) STORABLE(T, size, convertMachine, convertMachine)

INTEGRAL(Int, 8)
INTEGRAL(Word, 8)
INTEGRAL(Int8, 1)
INTEGRAL(Int16, 2)
INTEGRAL(Int32, 4)
INTEGRAL(Int64, 8)
INTEGRAL(Word8, 1)
INTEGRAL(Word16, 2)
INTEGRAL(Word32, 4)
INTEGRAL(Word64, 8)
STORABLE(Char, 4, convertMachine, convertMachine)
STORABLE(Double, 8, castWord64ToDouble, castDoubleToWord64)
STORABLE(Float, 4, castWord32ToFloat . convertMachine, convertMachine . castFloatToWord32)
STORABLE((Ptr a), 8, Ptr . convertMachine, convertMachine . (`minusPtr` nullPtr))
