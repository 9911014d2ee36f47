module Control.Monad.Trans.Reader where

import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype ReaderT r m a = ReaderT { runReaderT :: r -> m a }

type Reader r = ReaderT r Identity

instance Functor m => Functor (ReaderT r m) where
  fmap f m = ReaderT $ \r -> fmap f (runReaderT m r)

instance Applicative m => Applicative (ReaderT r m) where
  pure x = ReaderT $ \_ -> pure x
  m <*> k = ReaderT $ \r -> runReaderT m r <*> runReaderT k r
  m *> k = ReaderT $ \r -> runReaderT m r *> runReaderT k r

instance Monad m => Monad (ReaderT r m) where
  m >>= k = ReaderT $ \r -> runReaderT m r >>= \x -> runReaderT (k x) r

instance MonadFail m => MonadFail (ReaderT r m) where
  fail message = lift (fail message)

instance Alternative m => Alternative (ReaderT r m) where
  empty = ReaderT $ \_ -> empty
  m <|> k = ReaderT $ \r -> runReaderT m r <|> runReaderT k r

instance MonadPlus m => MonadPlus (ReaderT r m)

instance MonadFix m => MonadFix (ReaderT r m) where
  mfix f = ReaderT $ \r -> mfix (\x -> runReaderT (f x) r)

instance MonadTrans (ReaderT r) where
  lift m = ReaderT $ \_ -> m

instance MonadIO m => MonadIO (ReaderT r m) where
  liftIO action = lift (liftIO action)

runReader :: Reader r a -> r -> a
runReader m r = runIdentity (runReaderT m r)

mapReader :: (a -> b) -> Reader r a -> Reader r b
mapReader = fmap

mapReaderT :: (m a -> n b) -> ReaderT r m a -> ReaderT r n b
mapReaderT f m = ReaderT $ \r -> f (runReaderT m r)

withReader :: (q -> r) -> Reader r a -> Reader q a
withReader = withReaderT

withReaderT :: (q -> r) -> ReaderT r m a -> ReaderT q m a
withReaderT f m = ReaderT $ \r -> runReaderT m (f r)

ask :: Monad m => ReaderT r m r
ask = ReaderT return

reader, asks :: Monad m => (r -> a) -> ReaderT r m a
reader = asks
asks f = ReaderT $ \r -> return (f r)

local :: (r -> r) -> ReaderT r m a -> ReaderT r m a
local = withReaderT
