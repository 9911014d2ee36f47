-- C's memory.

import Numeric (showHex)

newtype Ptr a = Ptr Int deriving (Eq, Ord)

newtype FunPtr a = FunPtr Int deriving (Eq, Ord)

instance Show (Ptr a) where
  show (Ptr address) = let digits = showHex address "" in "0x" ++ replicate (16 - length digits) '0' ++ digits

instance Show (FunPtr a) where
  show (FunPtr address) = show (Ptr address)

foreign import ccall "sheer_load" load8 :: Ptr a -> IO Word8
foreign import ccall "sheer_load" load16 :: Ptr a -> IO Word16
foreign import ccall "sheer_load" load32 :: Ptr a -> IO Word32
foreign import ccall "sheer_load" load64 :: Ptr a -> IO Word64
foreign import ccall "sheer_store" store8 :: Ptr a -> Word8 -> IO ()
foreign import ccall "sheer_store" store16 :: Ptr a -> Word16 -> IO ()
foreign import ccall "sheer_store" store32 :: Ptr a -> Word32 -> IO ()
foreign import ccall "sheer_store" store64 :: Ptr a -> Word64 -> IO ()
