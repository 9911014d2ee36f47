module Foreign.Marshal.Alloc (malloc, mallocBytes, free, alloca, allocaBytes) where

import Foreign.Marshal
