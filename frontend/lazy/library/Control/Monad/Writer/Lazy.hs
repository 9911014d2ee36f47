module Control.Monad.Writer.Lazy
  ( MonadWriter (..), listens, censor, WriterT (..), Writer, runWriter, execWriter, mapWriter, execWriterT,
    mapWriterT, module Control.Monad, module Control.Monad.Fix, module Data.Monoid,
    module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Data.Monoid
import Control.Monad.Trans.Writer.Lazy
  (WriterT (..), Writer, runWriter, execWriter, mapWriter, execWriterT, mapWriterT)
import Effects
