-- `StateT`. `PAIR` matches a pair lazily or strictly.

import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }

type State s = StateT s Identity

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT $ \s -> fmap (\ PAIR(x, t) -> (f x, t)) (runStateT m s)

instance Monad m => Applicative (StateT s m) where
  pure x = StateT $ \s -> return (x, s)
  (<*>) = ap
  liftA2 = liftM2
  m *> k = m >>= \_ -> k

instance Monad m => Monad (StateT s m) where
  m >>= k = StateT $ \s -> runStateT m s >>= \ PAIR(x, t) -> runStateT (k x) t

instance MonadFail m => MonadFail (StateT s m) where
  fail message = StateT $ \_ -> fail message

instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT $ \_ -> mzero
  m <|> k = StateT $ \s -> runStateT m s `mplus` runStateT k s

instance MonadPlus m => MonadPlus (StateT s m)

instance MonadFix m => MonadFix (StateT s m) where
  mfix f = StateT $ \s -> mfix (\result -> runStateT (f (fst result)) s)

instance MonadTrans (StateT s) where
  lift m = StateT $ \s -> m >>= \x -> return (x, s)

instance MonadIO m => MonadIO (StateT s m) where
  liftIO action = lift (liftIO action)

runState :: State s a -> s -> (a, s)
runState m s = runIdentity (runStateT m s)

evalState :: State s a -> s -> a
evalState m s = fst (runState m s)

execState :: State s a -> s -> s
execState m s = snd (runState m s)

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT m s = runStateT m s >>= \ PAIR(x, _) -> return x

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT m s = runStateT m s >>= \ PAIR(_, t) -> return t

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f = mapStateT (fmap f)

mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f m = StateT $ \s -> f (runStateT m s)

withState :: (s -> s) -> State s a -> State s a
withState = withStateT

withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT f m = StateT $ \s -> runStateT m (f s)

state :: Monad m => (s -> (a, s)) -> StateT s m a
state f = StateT $ \s -> return (f s)

get :: Monad m => StateT s m s
get = state $ \s -> (s, s)

gets :: Monad m => (s -> a) -> StateT s m a
gets f = state $ \s -> (f s, s)

put :: Monad m => s -> StateT s m ()
put s = state $ \_ -> ((), s)

modify, modify' :: Monad m => (s -> s) -> StateT s m ()
modify f = state $ \s -> ((), f s)
modify' f = StateT $ \s -> let !t = f s in return ((), t)
