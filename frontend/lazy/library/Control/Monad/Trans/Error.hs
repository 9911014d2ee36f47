module Control.Monad.Trans.Error (Error (..), ErrorT (..), mapErrorT, throwError, catchError) where

import Control.Monad.Fix
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except

class Error e where
  noMsg :: e
  noMsg = strMsg ""
  strMsg :: String -> e
  strMsg _ = noMsg

instance c ~ Char => Error [c] where strMsg = id
instance Error IOException where strMsg = userError

-- `ExceptT`, but `fail` and `empty` make an error of their own.
newtype ErrorT e m a = ErrorT { runErrorT :: m (Either e a) } deriving (Functor, Foldable, Traversable)

instance Monad m => Applicative (ErrorT e m) where
  pure x = ErrorT (return (Right x))
  (<*>) = ap

instance Monad m => Monad (ErrorT e m) where
  m >>= k = ErrorT (runErrorT m >>= either (return . Left) (runErrorT . k))

instance (Monad m, Error e) => MonadFail (ErrorT e m) where
  fail = throwError . strMsg

instance (Monad m, Error e) => Alternative (ErrorT e m) where
  empty = throwError noMsg
  m <|> k = m `catchError` const k

instance (Monad m, Error e) => MonadPlus (ErrorT e m)

instance MonadFix m => MonadFix (ErrorT e m) where
  mfix f = ErrorT (runExceptT (mfix (ExceptT . runErrorT . f)))

instance MonadTrans (ErrorT e) where
  lift m = ErrorT (liftM Right m)

instance MonadIO m => MonadIO (ErrorT e m) where
  liftIO action = lift (liftIO action)

mapErrorT :: (m (Either d a) -> n (Either e b)) -> ErrorT d m a -> ErrorT e n b
mapErrorT f m = ErrorT (f (runErrorT m))

throwError :: Monad m => e -> ErrorT e m a
throwError e = ErrorT (return (Left e))

catchError :: Monad m => ErrorT d m a -> (d -> ErrorT e m a) -> ErrorT e m a
catchError m handler = ErrorT (runErrorT m >>= either (runErrorT . handler) (return . Right))
