{-# LANGUAGE CPP #-}
module Control.Monad.Trans.RWS.Strict where

#define TRIPLE(a, b, c) (a, b, c)
#include "rws.h"
