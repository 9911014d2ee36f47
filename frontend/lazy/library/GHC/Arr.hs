module GHC.Arr (module Data.Array, STArray, unsafeAt, numElements) where

import Data.Array
import Data.Array.Base (STArray, numElements, unsafeAt)
