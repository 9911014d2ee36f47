module Control.Monad.Error
  ( MonadError (..), Error (..), ErrorT (..), mapErrorT, module Control.Monad, module Control.Monad.Fix,
    module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Trans.Error (Error (..), ErrorT (..), mapErrorT)
import qualified Control.Monad.Trans.Error as Trans
import Effects

instance Monad m => MonadError e (ErrorT e m) where
  throwError = Trans.throwError
  catchError = Trans.catchError

instance MonadState s m => MonadState s (ErrorT e m) where
  state = lift . state

instance MonadReader r m => MonadReader r (ErrorT e m) where
  ask = lift ask
  local = mapErrorT . local

instance MonadWriter w m => MonadWriter w (ErrorT e m) where
  tell = lift . tell
  listen = mapErrorT (fmap (\(result, w) -> fmap (, w) result) . listen)
  pass = mapErrorT (pass . fmap (either (\e -> (Left e, id)) (\(x, f) -> (Right x, f))))
