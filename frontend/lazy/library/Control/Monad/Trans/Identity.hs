module Control.Monad.Trans.Identity where

import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class

newtype IdentityT m a = IdentityT { runIdentityT :: m a }
  deriving (Functor, Foldable, Traversable)
  deriving newtype (Applicative, Monad, MonadFail, Alternative, MonadPlus, MonadFix, MonadIO)

instance MonadTrans IdentityT where
  lift = IdentityT

mapIdentityT :: (m a -> n b) -> IdentityT m a -> IdentityT n b
mapIdentityT f m = IdentityT (f (runIdentityT m))
