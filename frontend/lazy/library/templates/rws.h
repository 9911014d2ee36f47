-- `RWST`. `TRIPLE` matches a triple lazily or strictly.

import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype RWST r w s m a = RWST { runRWST :: r -> s -> m (a, s, w) }

type RWS r w s = RWST r w s Identity

instance Functor m => Functor (RWST r w s m) where
  fmap f = mapRWST (fmap (\ TRIPLE(x, s, w) -> (f x, s, w)))

instance (Monoid w, Monad m) => Applicative (RWST r w s m) where
  pure x = RWST $ \_ s -> return (x, s, mempty)
  (<*>) = ap

instance (Monoid w, Monad m) => Monad (RWST r w s m) where
  m >>= k = RWST $ \r s ->
    runRWST m r s >>= \ TRIPLE(x, t, v) -> runRWST (k x) r t >>= \ TRIPLE(y, u, w) -> return (y, u, v <> w)

instance (Monoid w, MonadFail m) => MonadFail (RWST r w s m) where
  fail message = RWST $ \_ _ -> fail message

instance (Monoid w, MonadPlus m) => Alternative (RWST r w s m) where
  empty = RWST $ \_ _ -> mzero
  m <|> k = RWST $ \r s -> runRWST m r s `mplus` runRWST k r s

instance (Monoid w, MonadPlus m) => MonadPlus (RWST r w s m)

instance (Monoid w, MonadFix m) => MonadFix (RWST r w s m) where
  mfix f = RWST $ \r s -> mfix (\ ~(x, _, _) -> runRWST (f x) r s)

instance Monoid w => MonadTrans (RWST r w s) where
  lift m = RWST $ \_ s -> m >>= \x -> return (x, s, mempty)

instance (Monoid w, MonadIO m) => MonadIO (RWST r w s m) where
  liftIO action = lift (liftIO action)

rws :: Monoid w => (r -> s -> (a, s, w)) -> RWS r w s a
rws f = RWST $ \r s -> Identity (f r s)

runRWS :: RWS r w s a -> r -> s -> (a, s, w)
runRWS m r s = runIdentity (runRWST m r s)

evalRWS :: RWS r w s a -> r -> s -> (a, w)
evalRWS m r s = runIdentity (evalRWST m r s)

execRWS :: RWS r w s a -> r -> s -> (s, w)
execRWS m r s = runIdentity (execRWST m r s)

evalRWST :: Monad m => RWST r w s m a -> r -> s -> m (a, w)
evalRWST m r s = liftM (\ TRIPLE(x, _, w) -> (x, w)) (runRWST m r s)

execRWST :: Monad m => RWST r w s m a -> r -> s -> m (s, w)
execRWST m r s = liftM (\ TRIPLE(_, t, w) -> (t, w)) (runRWST m r s)

mapRWS :: ((a, s, v) -> (b, s, w)) -> RWS r v s a -> RWS r w s b
mapRWS f = mapRWST (fmap f)

mapRWST :: (m (a, s, v) -> n (b, s, w)) -> RWST r v s m a -> RWST r w s n b
mapRWST f m = RWST $ \r s -> f (runRWST m r s)

withRWS :: (q -> s -> (r, s)) -> RWS r w s a -> RWS q w s a
withRWS = withRWST

withRWST :: (q -> s -> (r, s)) -> RWST r w s m a -> RWST q w s m a
withRWST f m = RWST $ \r s -> uncurry (runRWST m) (f r s)

ask :: (Monoid w, Monad m) => RWST r w s m r
ask = asks id

reader, asks :: (Monoid w, Monad m) => (r -> a) -> RWST r w s m a
reader = asks
asks f = RWST $ \r s -> return (f r, s, mempty)

local :: (r -> r) -> RWST r w s m a -> RWST r w s m a
local f m = RWST $ \r s -> runRWST m (f r) s

writer :: Monad m => (a, w) -> RWST r w s m a
writer (x, w) = RWST $ \_ s -> return (x, s, w)

tell :: Monad m => w -> RWST r w s m ()
tell w = writer ((), w)

listen :: Monad m => RWST r w s m a -> RWST r w s m (a, w)
listen = listens id

listens :: Monad m => (w -> b) -> RWST r w s m a -> RWST r w s m (a, b)
listens f = mapRWST (liftM (\ TRIPLE(x, s, w) -> ((x, f w), s, w)))

pass :: Monad m => RWST r w s m (a, w -> w) -> RWST r w s m a
pass = mapRWST (liftM (\ TRIPLE((x, f), s, w) -> (x, s, f w)))

censor :: Monad m => (w -> w) -> RWST r w s m a -> RWST r w s m a
censor f = mapRWST (liftM (\ TRIPLE(x, s, w) -> (x, s, f w)))

state :: (Monoid w, Monad m) => (s -> (a, s)) -> RWST r w s m a
state f = RWST $ \_ s -> case f s of (x, t) -> return (x, t, mempty)

get :: (Monoid w, Monad m) => RWST r w s m s
get = gets id

gets :: (Monoid w, Monad m) => (s -> a) -> RWST r w s m a
gets f = state $ \s -> (f s, s)

put :: (Monoid w, Monad m) => s -> RWST r w s m ()
put s = modify (const s)

modify :: (Monoid w, Monad m) => (s -> s) -> RWST r w s m ()
modify f = state $ \s -> ((), f s)
