module Control.Monad.Trans.Except where

import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity

newtype ExceptT e m a = ExceptT (m (Either e a)) deriving (Functor, Foldable, Traversable)

type Except e = ExceptT e Identity

instance Monad m => Applicative (ExceptT e m) where
  pure x = ExceptT (return (Right x))
  (<*>) = ap
  m *> k = m >>= \_ -> k

instance Monad m => Monad (ExceptT e m) where
  m >>= k = ExceptT $ runExceptT m >>= \case { Left e -> return (Left e); Right x -> runExceptT (k x) }

instance MonadFail m => MonadFail (ExceptT e m) where
  fail message = ExceptT (fail message)

instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty = throwE mempty
  m <|> k = m `catchE` \e -> withExceptT (e <>) k

instance (Monad m, Monoid e) => MonadPlus (ExceptT e m)

instance MonadFix m => MonadFix (ExceptT e m) where
  mfix f = ExceptT (mfix (runExceptT . f . fromRight (error "mfix (ExceptT): inner computation returned Left value")))

instance MonadTrans (ExceptT e) where
  lift m = ExceptT (liftM Right m)

instance MonadIO m => MonadIO (ExceptT e m) where
  liftIO action = lift (liftIO action)

runExceptT :: ExceptT e m a -> m (Either e a)
runExceptT (ExceptT m) = m

runExcept :: Except e a -> Either e a
runExcept m = runIdentity (runExceptT m)

except :: Monad m => Either e a -> ExceptT e m a
except result = ExceptT (return result)

mapExcept :: (Either d a -> Either e b) -> Except d a -> Except e b
mapExcept f = mapExceptT (fmap f)

mapExceptT :: (m (Either d a) -> n (Either e b)) -> ExceptT d m a -> ExceptT e n b
mapExceptT f m = ExceptT (f (runExceptT m))

withExcept :: (d -> e) -> Except d a -> Except e a
withExcept = withExceptT

withExceptT :: Functor m => (d -> e) -> ExceptT d m a -> ExceptT e m a
withExceptT f = mapExceptT (fmap (either (Left . f) Right))

throwE :: Monad m => e -> ExceptT e m a
throwE e = except (Left e)

catchE :: Monad m => ExceptT d m a -> (d -> ExceptT e m a) -> ExceptT e m a
catchE m handler = ExceptT $ runExceptT m >>= either (runExceptT . handler) (return . Right)
