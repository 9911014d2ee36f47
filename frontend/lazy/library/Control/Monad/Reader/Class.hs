module Control.Monad.Reader.Class (MonadReader (..), asks) where

import Effects
