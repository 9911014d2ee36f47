module Control.Monad.Reader
  ( MonadReader (..), asks, ReaderT (..), Reader, runReader, mapReader, withReader, mapReaderT, withReaderT,
    module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Trans.Reader (ReaderT (..), Reader, runReader, mapReader, withReader, mapReaderT, withReaderT)
import Effects
