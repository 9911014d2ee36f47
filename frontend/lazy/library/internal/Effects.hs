{-# LANGUAGE CPP #-}
-- The classes of mtl, after Jones, *Functional Programming with Overloading and Higher-Order Polymorphism*,
-- and how each passes through the other transformers.

import Control.Monad.Trans.Class
import Control.Monad.Trans.Cont (ContT (..))
import qualified Control.Monad.Trans.Cont as Cont
import Control.Monad.Trans.Except
import Control.Monad.Trans.Identity
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Trans.RWS.Lazy as Lazy
import qualified Control.Monad.Trans.RWS.Strict as Strict
import Control.Monad.Trans.Reader (ReaderT (..), mapReaderT)
import qualified Control.Monad.Trans.Reader as Reader
import qualified Control.Monad.Trans.State.Lazy as Lazy hiding (get, put, state)
import qualified Control.Monad.Trans.State.Strict as Strict hiding (get, put, state)
import qualified Control.Monad.Trans.Writer.Lazy as Lazy hiding (listen, pass, writer)
import qualified Control.Monad.Trans.Writer.Strict as Strict hiding (listen, pass, writer)

class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  state :: (s -> (a, s)) -> m a
  get = state (\s -> (s, s))
  put s = state (\_ -> ((), s))
  state f = get >>= \s -> let (x, t) = f s in put t >> return x

class Monad m => MonadReader r m | m -> r where
  ask :: m r
  local :: (r -> r) -> m a -> m a
  reader :: (r -> a) -> m a
  ask = reader id
  reader f = liftM f ask

class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  tell :: w -> m ()
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a
  writer ~(x, w) = tell w >> return x
  tell w = writer ((), w)

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

class Monad m => MonadCont m where
  callCC :: ((a -> m b) -> m a) -> m a

class (MonadReader r m, MonadWriter w m, MonadState s m) => MonadRWS r w s m | m -> r w s

gets :: MonadState s m => (s -> a) -> m a
gets f = get >>= \s -> return (f s)

modify, modify' :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

asks :: MonadReader r m => (r -> a) -> m a
asks = reader

listens :: MonadWriter w m => (w -> b) -> m a -> m (a, b)
listens f m = liftM (\ ~(x, w) -> (x, f w)) (listen m)

censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor f m = pass (liftM (, f) m)

liftEither :: MonadError e m => Either e a -> m a
liftEither = either throwError return

#define LIFTED_STATE { get = lift get; put s = lift (put s); state f = lift (state f) }
#define LIFTED_READER(over) { ask = lift ask; local f = over (local f); reader f = lift (reader f) }

instance MonadState s m => MonadState s (ReaderT r m) where LIFTED_STATE
instance MonadState s m => MonadState s (ExceptT e m) where LIFTED_STATE
instance MonadState s m => MonadState s (MaybeT m) where LIFTED_STATE
instance MonadState s m => MonadState s (ContT r m) where LIFTED_STATE

instance MonadReader r ((->) r) where { ask = id; local f m = m . f; reader f = f }
instance Monad m => MonadReader r (ReaderT r m) where { ask = Reader.ask; local = Reader.local }
instance MonadReader r m => MonadReader r (ExceptT e m) where LIFTED_READER(mapExceptT)
instance MonadReader r m => MonadReader r (MaybeT m) where LIFTED_READER(mapMaybeT)

instance MonadReader q m => MonadReader q (ContT r m) where
  ask = lift ask
  local f m = ContT $ \c -> ask >>= \outer -> local f (runContT m (local (const outer) . c))

instance Monoid w => MonadWriter w ((,) w) where
  writer = swap
  listen ~(w, x) = (w, (x, w))
  pass ~(w, (x, f)) = (f w, x)

instance MonadWriter w m => MonadWriter w (ReaderT r m) where
  tell w = lift (tell w)
  listen = mapReaderT listen
  pass = mapReaderT pass

instance MonadWriter w m => MonadWriter w (ExceptT e m) where
  tell w = lift (tell w)
  listen = mapExceptT listenInside
  pass = mapExceptT passInside

instance MonadWriter w m => MonadWriter w (MaybeT m) where
  tell w = lift (tell w)
  listen = mapMaybeT listenInside
  pass = mapMaybeT passInside

-- For an action that may have no result.
listenInside :: (MonadWriter w m, Functor f) => m (f a) -> m (f (a, w))
listenInside m = liftM (\(result, w) -> fmap (, w) result) (listen m)

passInside :: (MonadWriter w m, Functor f, Foldable f) => m (f (a, w -> w)) -> m (f a)
passInside m = pass (liftM (\result -> (fmap fst result, foldr (const . snd) id result)) m)

instance MonadError IOException IO where { throwError = ioError; catchError = catch }
instance MonadError () Maybe where { throwError _ = Nothing; catchError m handler = m <|> handler () }
instance MonadError e (Either e) where { throwError = Left; catchError m handler = either handler Right m }
instance Monad m => MonadError e (ExceptT e m) where { throwError = throwE; catchError = catchE }

instance MonadError e m => MonadError e (ReaderT r m) where
  throwError e = lift (throwError e)
  catchError m handler = ReaderT $ \r -> runReaderT m r `catchError` \e -> runReaderT (handler e) r

instance MonadError e m => MonadError e (MaybeT m) where
  throwError e = lift (throwError e)
  catchError m handler = MaybeT (runMaybeT m `catchError` (runMaybeT . handler))

instance MonadCont (ContT r m) where
  callCC = Cont.callCC

instance MonadCont m => MonadCont (ReaderT r m) where
  callCC f = ReaderT $ \r -> callCC $ \exit -> runReaderT (f (lift . exit)) r

instance MonadCont m => MonadCont (ExceptT e m) where
  callCC f = ExceptT $ callCC $ \exit -> runExceptT (f (ExceptT . exit . Right))

instance MonadCont m => MonadCont (MaybeT m) where
  callCC f = MaybeT $ callCC $ \exit -> runMaybeT (f (MaybeT . exit . Just))

instance MonadRWS r w s m => MonadRWS r w s (ExceptT e m)
instance MonadRWS r w s m => MonadRWS r w s (MaybeT m)

deriving newtype instance MonadState s m => MonadState s (IdentityT m)
deriving newtype instance MonadReader r m => MonadReader r (IdentityT m)
deriving newtype instance MonadWriter w m => MonadWriter w (IdentityT m)
deriving newtype instance MonadError e m => MonadError e (IdentityT m)
deriving newtype instance MonadCont m => MonadCont (IdentityT m)

#define T Lazy
#include "effects.h"
#define T Strict
#include "effects.h"
