module Control.Monad.Except
  ( MonadError (..), liftEither, ExceptT (..), Except, runExcept, mapExcept, withExcept, runExceptT,
    mapExceptT, withExceptT, module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Trans.Except (ExceptT (..), Except, runExcept, mapExcept, withExcept, runExceptT, mapExceptT, withExceptT)
import Effects
