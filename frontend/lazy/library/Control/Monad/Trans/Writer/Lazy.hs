{-# LANGUAGE CPP #-}
module Control.Monad.Trans.Writer.Lazy where

#define PAIR(a, b) ~(a, b)
#include "writer.h"
