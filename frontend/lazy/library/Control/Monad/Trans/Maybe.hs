module Control.Monad.Trans.Maybe where

import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except

newtype MaybeT m a = MaybeT { runMaybeT :: m (Maybe a) } deriving (Functor, Foldable, Traversable)

instance Monad m => Applicative (MaybeT m) where
  pure x = MaybeT (return (Just x))
  (<*>) = ap
  m *> k = m >>= \_ -> k

instance Monad m => Monad (MaybeT m) where
  m >>= k = MaybeT $ runMaybeT m >>= \case { Nothing -> return Nothing; Just x -> runMaybeT (k x) }

instance Monad m => MonadFail (MaybeT m) where
  fail _ = empty

instance Monad m => Alternative (MaybeT m) where
  empty = MaybeT (return Nothing)
  m <|> k = MaybeT $ runMaybeT m >>= \case { Nothing -> runMaybeT k; found -> return found }

instance Monad m => MonadPlus (MaybeT m)

instance MonadFix m => MonadFix (MaybeT m) where
  mfix f = MaybeT (mfix (runMaybeT . f . fromMaybe (error "mfix (MaybeT): inner computation returned Nothing")))

instance MonadTrans MaybeT where
  lift m = MaybeT (liftM Just m)

instance MonadIO m => MonadIO (MaybeT m) where
  liftIO action = lift (liftIO action)

mapMaybeT :: (m (Maybe a) -> n (Maybe b)) -> MaybeT m a -> MaybeT n b
mapMaybeT f m = MaybeT (f (runMaybeT m))

maybeToExceptT :: Functor m => e -> MaybeT m a -> ExceptT e m a
maybeToExceptT e m = ExceptT (fmap (maybe (Left e) Right) (runMaybeT m))

exceptToMaybeT :: Functor m => ExceptT e m a -> MaybeT m a
exceptToMaybeT m = MaybeT (fmap (either (const Nothing) Just) (runExceptT m))
