module Control.Monad.Cont
  ( MonadCont (..), ContT (..), Cont, cont, runCont, mapCont, withCont, mapContT, withContT,
    module Control.Monad, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Trans
import Control.Monad.Trans.Cont (ContT (..), Cont, cont, runCont, mapCont, withCont, mapContT, withContT)
import Effects
