module Control.Monad.RWS.Strict
  ( MonadRWS, MonadReader (..), asks, MonadState (..), modify, modify', gets, MonadWriter (..), listens,
    censor, RWST (..), RWS, rws, runRWS, evalRWS, execRWS, mapRWS, withRWS, evalRWST, execRWST, mapRWST,
    withRWST, module Control.Monad, module Control.Monad.Fix, module Data.Monoid, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Data.Monoid
import Control.Monad.Trans.RWS.Strict
  (RWST (..), RWS, rws, runRWS, evalRWS, execRWS, mapRWS, withRWS, evalRWST, execRWST, mapRWST, withRWST)
import Effects
