module Foreign.Marshal
  ( malloc, mallocBytes, mallocArray, free, alloca, allocaBytes, allocaArray, new, with, newArray,
    withArray, withArrayLen, peekArray, pokeArray, advancePtr, fromBool, toBool
  ) where

import Control.Exception (bracket)
import Foreign.Ptr
import Foreign.Storable

foreign import ccall unsafe "malloc" allocate :: Int -> IO (Ptr a)
foreign import ccall unsafe "free" free :: Ptr a -> IO ()

mallocBytes :: Int -> IO (Ptr a)
mallocBytes size = allocate (max 1 size) >>= \pointer ->
  if pointer == nullPtr then ioError (IOError ResourceExhausted "malloc" "out of memory" Nothing) else return pointer

mallocArray :: forall a. Storable a => Int -> IO (Ptr a)
mallocArray count = mallocBytes (count * sizeOf (undefined :: a))

malloc :: Storable a => IO (Ptr a)
malloc = mallocArray 1

allocaBytes :: Int -> (Ptr a -> IO b) -> IO b
allocaBytes size = bracket (mallocBytes size) free

allocaArray :: Storable a => Int -> (Ptr a -> IO b) -> IO b
allocaArray count = bracket (mallocArray count) free

alloca :: Storable a => (Ptr a -> IO b) -> IO b
alloca = allocaArray 1

new :: Storable a => a -> IO (Ptr a)
new x = newArray [x]

with :: Storable a => a -> (Ptr a -> IO b) -> IO b
with x = withArray [x]

newArray :: Storable a => [a] -> IO (Ptr a)
newArray xs = mallocArray (length xs) >>= \pointer -> pointer <$ pokeArray pointer xs

withArray :: Storable a => [a] -> (Ptr a -> IO b) -> IO b
withArray xs = bracket (newArray xs) free

withArrayLen :: Storable a => [a] -> (Int -> Ptr a -> IO b) -> IO b
withArrayLen xs use = withArray xs (use (length xs))

peekArray :: Storable a => Int -> Ptr a -> IO [a]
peekArray count pointer = mapM (peekElemOff pointer) [0 .. count - 1]

pokeArray :: Storable a => Ptr a -> [a] -> IO ()
pokeArray pointer = zipWithM_ (pokeElemOff pointer) [0 ..]

advancePtr :: forall a. Storable a => Ptr a -> Int -> Ptr a
advancePtr pointer count = plusPtr pointer (count * sizeOf (undefined :: a))

fromBool :: Num a => Bool -> a
fromBool = bool 0 1

toBool :: (Eq a, Num a) => a -> Bool
toBool = (/= 0)
