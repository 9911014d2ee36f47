module Control.Monad.ST (ST, runST, RealWorld, stToIO) where

foreign import prim "return" returnST :: a -> ST s a
foreign import prim ">>=" bindST :: ST s a -> (a -> ST s b) -> ST s b
foreign import prim ">>" thenST :: ST s a -> ST s b -> ST s b
foreign import prim "run" runST :: (forall s. ST s a) -> a
foreign import prim "run_globally" stToIO :: ST RealWorld a -> IO a

instance Functor (ST s) where
  fmap f action = action >>= \x -> returnST (f x)

instance Applicative (ST s) where
  pure = returnST
  (<*>) = ap
  liftA2 = liftM2
  (*>) = thenST

instance Monad (ST s) where
  (>>=) = bindST
  (>>) = thenST

instance MonadFail (ST s) where
  fail message = error message

instance Semigroup a => Semigroup (ST s a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (ST s a) where
  mempty = pure mempty
