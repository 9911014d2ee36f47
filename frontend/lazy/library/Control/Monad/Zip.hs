module Control.Monad.Zip (MonadZip (..)) where

class Monad m => MonadZip m where
  mzip :: m a -> m b -> m (a, b)
  mzipWith :: (a -> b -> c) -> m a -> m b -> m c
  munzip :: m (a, b) -> (m a, m b)
  mzip = mzipWith (,)
  mzipWith f xs ys = fmap (uncurry f) (mzip xs ys)
  munzip pairs = (fmap fst pairs, fmap snd pairs)

instance MonadZip [] where mzipWith = zipWith
instance MonadZip Maybe where mzipWith = liftA2
