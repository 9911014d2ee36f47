module Foreign
  ( module Data.Bits, module Data.Int, module Data.Word, module Foreign.Marshal, module Foreign.Ptr,
    module Foreign.Storable
  ) where

import Data.Bits
import Data.Int
import Data.Word
import Foreign.Marshal
import Foreign.Ptr
import Foreign.Storable
