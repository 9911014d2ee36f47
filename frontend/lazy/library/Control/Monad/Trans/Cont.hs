module Control.Monad.Trans.Cont where

import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype ContT r m a = ContT { runContT :: (a -> m r) -> m r }

type Cont r = ContT r Identity

instance Functor (ContT r m) where
  fmap f m = ContT $ \c -> runContT m (\x -> c (f x))

instance Applicative (ContT r m) where
  pure x = ContT $ \c -> c x
  (<*>) = ap
  m *> k = m >>= \_ -> k

instance Monad (ContT r m) where
  m >>= k = ContT $ \c -> runContT m (\x -> runContT (k x) c)

instance MonadFail m => MonadFail (ContT r m) where
  fail message = ContT $ \_ -> fail message

instance MonadTrans (ContT r) where
  lift m = ContT (m >>=)

instance MonadIO m => MonadIO (ContT r m) where
  liftIO action = lift (liftIO action)

cont :: ((a -> r) -> r) -> Cont r a
cont f = ContT $ \c -> Identity (f (runIdentity . c))

runCont :: Cont r a -> (a -> r) -> r
runCont m c = runIdentity (runContT m (Identity . c))

evalCont :: Cont r r -> r
evalCont m = runCont m id

evalContT :: Monad m => ContT r m r -> m r
evalContT m = runContT m return

mapCont :: (r -> r) -> Cont r a -> Cont r a
mapCont f = mapContT (fmap f)

mapContT :: (m r -> m r) -> ContT r m a -> ContT r m a
mapContT f m = ContT (f . runContT m)

withCont :: ((b -> r) -> a -> r) -> Cont r a -> Cont r b
withCont f m = cont (runCont m . f)

withContT :: ((b -> m r) -> a -> m r) -> ContT r m a -> ContT r m b
withContT f m = ContT (runContT m . f)

callCC :: ((a -> ContT r m b) -> ContT r m a) -> ContT r m a
callCC f = ContT $ \c -> runContT (f (\x -> ContT $ \_ -> c x)) c

reset :: Cont r r -> Cont q r
reset = resetT

resetT :: Monad m => ContT r m r -> ContT q m r
resetT m = lift (evalContT m)

shift :: ((a -> r) -> Cont r r) -> Cont r a
shift f = cont (evalCont . f)

shiftT :: Monad m => ((a -> m r) -> ContT r m r) -> ContT r m a
shiftT f = ContT (evalContT . f)
