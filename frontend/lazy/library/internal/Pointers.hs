-- C's memory, which is reached by copying to and from `Bytes`.

import Numeric (showHex)

newtype Ptr a = Ptr Int deriving (Eq, Ord)

instance Show (Ptr a) where
  show (Ptr address) = let digits = showHex address "" in "0x" ++ replicate (16 - length digits) '0' ++ digits

foreign import ccall "memcpy" copyIn :: Bytes -> Ptr a -> Int -> IO ()
foreign import ccall "memmove" copyOut :: Ptr a -> Bytes -> Int -> IO ()
foreign import prim "word64_load" load :: Bytes -> Int -> IO Word64
foreign import prim "word64_store" store :: Bytes -> Int -> Word64 -> IO ()

peekBits :: Int -> Ptr a -> IO Word64
peekBits size pointer = newBytes 8 >>= \bytes -> copyIn bytes pointer size >> load bytes 0

pokeBits :: Int -> Ptr a -> Word64 -> IO ()
pokeBits size pointer bits = newBytes 8 >>= \bytes -> store bytes 0 bits >> copyOut pointer bytes size
