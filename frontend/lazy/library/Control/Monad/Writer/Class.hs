module Control.Monad.Writer.Class (MonadWriter (..), listens, censor) where

import Effects
