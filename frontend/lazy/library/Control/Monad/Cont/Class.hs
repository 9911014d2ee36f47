module Control.Monad.Cont.Class (MonadCont (..)) where

import Effects
