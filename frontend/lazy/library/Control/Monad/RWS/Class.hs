module Control.Monad.RWS.Class
  ( MonadRWS, MonadReader (..), asks, MonadState (..), modify, modify', gets, MonadWriter (..), listens,
    censor
  ) where

import Effects
