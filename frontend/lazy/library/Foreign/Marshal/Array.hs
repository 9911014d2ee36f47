module Foreign.Marshal.Array
  ( mallocArray, allocaArray, newArray, withArray, withArrayLen, peekArray, pokeArray, advancePtr
  ) where

import Foreign.Marshal
