{-# LANGUAGE CPP #-}
module Data.Int (Int, Int8, Int16, Int32, Int64) where

#define T Int8
#define NAME "Int8"
#define GREATEST 0x7F
#include "sized.h"

#define T Int16
#define NAME "Int16"
#define GREATEST 0x7FFF
#include "sized.h"

#define T Int32
#define NAME "Int32"
#define GREATEST 0x7FFFFFFF
#include "sized.h"

#define T Int64
#define NAME "Int64"
#define GREATEST 0x7FFFFFFFFFFFFFFF
#include "sized.h"
