{-# LANGUAGE FlexibleContexts, UndecidableInstances #-}
-- Overloaded functions that call each other, in a transformer whose instances use `ap` and `liftM`, pass
-- and build no dictionary.
import Control.Monad.State.Strict

newtype CheckedT m a = CheckedT { runCheckedT :: m (Maybe a) }

instance Monad m => Functor (CheckedT m) where fmap = liftM
instance Monad m => Applicative (CheckedT m) where { pure = CheckedT . return . Just; (<*>) = ap }
instance Monad m => Monad (CheckedT m) where
  m >>= k = CheckedT (runCheckedT m >>= maybe (return Nothing) (runCheckedT . k))

class Monad m => Counts m where count :: Int -> m ()
instance MonadState Int m => Counts (CheckedT m) where count n = CheckedT (Just <$> modify' (+ n))

left, right :: Counts m => Int -> m ()
left n = count 1 >> when (n > 0) (right (n - 1) >> left (n - 2) >> right (n - 3))
right n = count 2 >> when (n > 0) (left (n - 1) *> right (n - 2) *> left (n - 4))

main = runStateT (runCheckedT (left 20)) 0 >>= print
