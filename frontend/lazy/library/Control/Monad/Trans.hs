module Control.Monad.Trans (module Control.Monad.Trans.Class, module Control.Monad.IO.Class) where

import Control.Monad.Trans.Class
import Control.Monad.IO.Class
