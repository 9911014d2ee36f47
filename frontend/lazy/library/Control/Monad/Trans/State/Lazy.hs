{-# LANGUAGE CPP #-}
module Control.Monad.Trans.State.Lazy where

#define PAIR(a, b) ~(a, b)
#include "state.h"
