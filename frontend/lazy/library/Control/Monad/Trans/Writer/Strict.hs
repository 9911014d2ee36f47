{-# LANGUAGE CPP #-}
module Control.Monad.Trans.Writer.Strict where

#define PAIR(a, b) (a, b)
#include "writer.h"
