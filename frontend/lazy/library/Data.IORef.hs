module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef') where

-- A cell holds an evaluated value, so what may not be evaluated goes in a box.
data Box a = Box a

newtype IORef a = IORef (Ref (Box a))

newIORef :: a -> IO (IORef a)
newIORef x = newRef (Box x) >>= \cell -> return (IORef cell)

readIORef :: IORef a -> IO a
readIORef (IORef cell) = getRef cell >>= \(Box x) -> return x

writeIORef :: IORef a -> a -> IO ()
writeIORef (IORef cell) x = setRef cell (Box x)

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= \x -> writeIORef ref (f x)
modifyIORef' ref f = readIORef ref >>= \x -> writeIORef ref $! f x
