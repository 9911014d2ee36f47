module Foreign.Ptr (Ptr, nullPtr, castPtr, plusPtr, minusPtr) where

import Pointers

nullPtr :: Ptr a
nullPtr = Ptr 0

castPtr :: Ptr a -> Ptr b
castPtr (Ptr address) = Ptr address

plusPtr :: Ptr a -> Int -> Ptr b
plusPtr (Ptr address) offset = Ptr (address + offset)

minusPtr :: Ptr a -> Ptr b -> Int
minusPtr (Ptr x) (Ptr y) = x - y
