{-# LANGUAGE CPP #-}
module Data.Word
  ( Word, Word8, Word16, Word32, Word64, byteSwap16, byteSwap32, byteSwap64, bitReverse8, bitReverse16,
    bitReverse32, bitReverse64
  ) where

#define T Word8
#define NAME "Word8"
#define GREATEST 0xFF
#include "sized.h"

#define T Word16
#define NAME "Word16"
#define GREATEST 0xFFFF
#include "sized.h"

#define T Word32
#define NAME "Word32"
#define GREATEST 0xFFFFFFFF
#include "sized.h"

#define T Word64
#define NAME "Word64"
#define GREATEST 0xFFFFFFFFFFFFFFFF
#include "sized.h"

-- Exchanges each group of bits that the mask has with the group above it.
exchange :: Int -> Word64 -> Word64 -> Word64
exchange width mask x = orSized (shiftLeftSized (andSized x mask) width) (andSized (shiftRightSized x width) mask)

byteSwap64, bitReverse64 :: Word64 -> Word64
byteSwap64 = exchange 32 0xFFFFFFFF . exchange 16 0xFFFF0000FFFF . exchange 8 0xFF00FF00FF00FF
bitReverse64 = byteSwap64 . exchange 4 0xF0F0F0F0F0F0F0F . exchange 2 0x3333333333333333 . exchange 1 0x5555555555555555

byteSwap32, bitReverse32 :: Word32 -> Word32
byteSwap32 x = convertMachine (shiftRightSized (byteSwap64 (convertMachine x)) 32)
bitReverse32 x = convertMachine (shiftRightSized (bitReverse64 (convertMachine x)) 32)

byteSwap16, bitReverse16 :: Word16 -> Word16
byteSwap16 x = rotateSized x 8
bitReverse16 x = convertMachine (shiftRightSized (bitReverse64 (convertMachine x)) 48)

bitReverse8 :: Word8 -> Word8
bitReverse8 x = convertMachine (shiftRightSized (bitReverse64 (convertMachine x)) 56)
