{-# LANGUAGE CPP #-}
module Control.Monad.Trans.RWS.Lazy where

#define TRIPLE(a, b, c) ~(a, b, c)
#include "rws.h"
