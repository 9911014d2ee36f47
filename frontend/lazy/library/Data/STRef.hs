module Data.STRef (STRef, newSTRef, readSTRef, writeSTRef, modifySTRef, modifySTRef') where

import Control.Monad.ST ()

foreign import prim "lazy local_new" newCell :: forall s a. a -> ST s (STRef s a)
foreign import prim "lazy local_get" getCell :: forall s a. STRef s a -> ST s a
foreign import prim "lazy local_set" setCell :: forall s a. STRef s a -> a -> ST s ()

newSTRef :: a -> ST s (STRef s a)
newSTRef = newCell

readSTRef :: STRef s a -> ST s a
readSTRef = getCell

writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef = setCell

modifySTRef, modifySTRef' :: STRef s a -> (a -> a) -> ST s ()
modifySTRef ref f = readSTRef ref >>= \x -> writeSTRef ref (f x)
modifySTRef' ref f = readSTRef ref >>= \x -> writeSTRef ref $! f x
