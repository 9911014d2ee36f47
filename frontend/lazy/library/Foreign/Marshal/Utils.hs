module Foreign.Marshal.Utils (new, with, fromBool, toBool) where

import Foreign.Marshal
