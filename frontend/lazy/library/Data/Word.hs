{-# LANGUAGE CPP #-}
module Data.Word (Word, Word8, Word16, Word32, Word64) where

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
