module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef', atomicModifyIORef,
    atomicModifyIORef', atomicWriteIORef
  ) where

newtype IORef a = IORef (Ref a)

instance Eq (IORef a) where
  IORef x == IORef y = sameRef x y

newIORef :: a -> IO (IORef a)
newIORef x = newRef x >>= \cell -> return $! IORef cell

readIORef :: IORef a -> IO a
readIORef (IORef cell) = getRef cell

writeIORef, atomicWriteIORef :: IORef a -> a -> IO ()
writeIORef (IORef cell) x = setRef cell x
atomicWriteIORef = writeIORef

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= \x -> writeIORef ref (f x)
modifyIORef' ref f = readIORef ref >>= \x -> writeIORef ref $! f x

atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef ref f = readIORef ref >>= \x -> case f x of (y, result) -> writeIORef ref y >> return result
atomicModifyIORef' ref f = readIORef ref >>= \x -> case f x of (!y, !result) -> writeIORef ref y >> return result
