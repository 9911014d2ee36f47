{-# LANGUAGE CPP #-}
module Control.Monad.Trans.State.Strict where

#define PAIR(a, b) (a, b)
#include "state.h"
