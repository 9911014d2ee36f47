{-# LANGUAGE CPP #-}
module Data.Array.Base (module Data.Array.Base, Array, UArray, STArray, STUArray) where

import BoxedArrays (Array, STArray)
import qualified BoxedArrays as Boxed
import Control.Monad.ST
import UnboxedArrays (STUArray, UArray)
import qualified UnboxedArrays as Unboxed

infixl 9 !, //

class IArray a e where
  bounds :: Ix i => a i e -> (i, i)
  numElements :: Ix i => a i e -> Int
  unsafeAt :: Ix i => a i e -> Int -> e
  elems :: Ix i => a i e -> [e]
  listArray :: Ix i => (i, i) -> [e] -> a i e
  array :: Ix i => (i, i) -> [(i, e)] -> a i e
  accumArray :: Ix i => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> a i e
  (//) :: Ix i => a i e -> [(i, e)] -> a i e
  accum :: Ix i => (e -> x -> e) -> a i e -> [(i, x)] -> a i e

instance IArray Array e where
  bounds = Boxed.bounds
  numElements = Boxed.numElements
  unsafeAt = Boxed.unsafeAt
  elems = Boxed.elems
  listArray = Boxed.listArray
  array = Boxed.array
  accumArray = Boxed.accumArray
  (//) = (Boxed.//)
  accum = Boxed.accum

(!) :: (IArray a e, Ix i) => a i e -> i -> e
table ! i = unsafeAt table (index (bounds table) i)

indices :: (IArray a e, Ix i) => a i e -> [i]
indices table = range (bounds table)

assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs table = zip (indices table) (elems table)

amap :: (IArray a d, IArray a e, Ix i) => (d -> e) -> a i d -> a i e
amap f table = listArray (bounds table) (map f (elems table))

ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap ends f old = listArray ends [old ! f i | i <- range ends]

newtype IOArray i e = IOArray (STArray RealWorld i e)
newtype IOUArray i e = IOUArray (STUArray RealWorld i e)

class Monad m => MArray a e m where
  getBounds :: Ix i => a i e -> m (i, i)
  getNumElements :: Ix i => a i e -> m Int
  newArray :: Ix i => (i, i) -> e -> m (a i e)
  newArray_, unsafeNewArray_ :: Ix i => (i, i) -> m (a i e)
  unsafeRead :: Ix i => a i e -> Int -> m e
  unsafeWrite :: Ix i => a i e -> Int -> e -> m ()
  unsafeNewArray_ = newArray_

instance MArray (STArray s) e (ST s) where
  getBounds table = return $! Boxed.boundsOf table
  getNumElements table = return $! Boxed.sizeOf table
  newArray = Boxed.newFilled
  newArray_ ends = Boxed.newFilled ends Boxed.absent
  unsafeRead = Boxed.readAt
  unsafeWrite = Boxed.writeAt

instance MArray IOArray e IO where
  getBounds (IOArray table) = stToIO (getBounds table)
  getNumElements (IOArray table) = stToIO (getNumElements table)
  newArray ends x = IOArray <$!> stToIO (newArray ends x)
  newArray_ ends = IOArray <$!> stToIO (newArray_ ends)
  unsafeRead (IOArray table) at = stToIO (unsafeRead table at)
  unsafeWrite (IOArray table) at x = stToIO (unsafeWrite table at x)

#define UNBOXED(e) \
  instance IArray UArray e where { \
    bounds = Unboxed.bounds; \
    numElements = Unboxed.numElements; \
    unsafeAt = Unboxed.unsafeAt; \
    elems = Unboxed.elems; \
    listArray = Unboxed.listArray; \
    array = Unboxed.array; \
    accumArray = Unboxed.accumArray; \
    (//) = (Unboxed.//); \
    accum = Unboxed.accum }; \
  instance MArray (STUArray s) e (ST s) where { \
    getBounds table = return $! Unboxed.boundsOf table; \
    getNumElements table = return $! Unboxed.sizeOf table; \
    newArray = Unboxed.newFilled; \
    newArray_ ends = Unboxed.newFilled ends Unboxed.absent; \
    unsafeRead = Unboxed.readAt; \
    unsafeWrite = Unboxed.writeAt }; \
  instance MArray IOUArray e IO where { \
    getBounds (IOUArray table) = stToIO (getBounds table); \
    getNumElements (IOUArray table) = stToIO (getNumElements table); \
    newArray ends x = IOUArray <$!> stToIO (newArray ends x); \
    newArray_ ends = IOUArray <$!> stToIO (newArray_ ends); \
    unsafeRead (IOUArray table) at = stToIO (unsafeRead table at); \
    unsafeWrite (IOUArray table) at x = stToIO (unsafeWrite table at x) }

UNBOXED(Bool)
UNBOXED(Char)
UNBOXED(Double)
UNBOXED(Float)
UNBOXED(Int)
UNBOXED(Int8)
UNBOXED(Int16)
UNBOXED(Int32)
UNBOXED(Int64)
UNBOXED(Word)
UNBOXED(Word8)
UNBOXED(Word16)
UNBOXED(Word32)
UNBOXED(Word64)

runSTArray :: (forall s. ST s (STArray s i e)) -> Array i e
runSTArray = Boxed.runArray

runSTUArray :: (forall s. ST s (STUArray s i e)) -> UArray i e
runSTUArray = Unboxed.runArray

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray ends xs = newArray_ ends >>= \table ->
  mapM_ (\(at, x) -> unsafeWrite table at x) (zip [0 .. rangeSize ends - 1] xs) >> return table

readArray :: (MArray a e m, Ix i) => a i e -> i -> m e
readArray table i = getBounds table >>= \ends -> unsafeRead table $! index ends i

writeArray :: (MArray a e m, Ix i) => a i e -> i -> e -> m ()
writeArray table i x = getBounds table >>= \ends -> (unsafeWrite table $! index ends i) x

getElems :: (MArray a e m, Ix i) => a i e -> m [e]
getElems table = getNumElements table >>= go []
  where go later count = if count == 0 then return later else unsafeRead table (count - 1) >>= \x -> go (x : later) (count - 1)

getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs table = liftM2 (zip . range) (getBounds table) (getElems table)

mapArray :: (MArray a d m, MArray a e m, Ix i) => (d -> e) -> a i d -> m (a i e)
mapArray f table = getBounds table >>= \ends -> getElems table >>= newListArray ends . map f

mapIndices :: (MArray a e m, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> m (a i e)
mapIndices ends f table = mapM (readArray table . f) (range ends) >>= newListArray ends

-- The unsafe forms copy too.
freeze, unsafeFreeze :: (Ix i, MArray a e m, IArray b e) => a i e -> m (b i e)
freeze table = getBounds table >>= \ends -> listArray ends <$!> getElems table
unsafeFreeze = freeze

thaw, unsafeThaw :: (Ix i, IArray a e, MArray b e m) => a i e -> m (b i e)
thaw table = newListArray (bounds table) (elems table)
unsafeThaw = thaw
