module Control.Monad.State.Lazy
  ( MonadState (..), modify, modify', gets, StateT (..), State, runState, evalState, execState, mapState,
    withState, evalStateT, execStateT, mapStateT, withStateT, module Control.Monad,
    module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Trans.State.Lazy
  (StateT (..), State, runState, evalState, execState, mapState, withState, evalStateT, execStateT, mapStateT, withStateT)
import Effects
