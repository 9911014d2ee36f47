-- Arrays of each sort, and the cells of `ST`.
{-# LANGUAGE FlexibleContexts #-}
import Control.Monad
import Control.Monad.ST
import qualified Data.Array as Boxed
import Data.Array.IO
import Data.Array.ST
import Data.Array.Unboxed
import Data.Graph
import Data.IORef
import Data.STRef
import Data.Word

sieve :: Int -> UArray Int Bool
sieve n = runSTUArray $ do
  marks <- newArray (2, n) True
  forM_ [2 .. n] $ \i -> readArray marks i >>= \isPrime ->
    when isPrime (forM_ [i * i, i * i + i .. n] (\j -> writeArray marks j False))
  return marks

reverseInPlace :: MArray a e m => a Int e -> m ()
reverseInPlace table = getBounds table >>= uncurry go
  where
    go i j = when (i < j) $ do
      x <- readArray table i
      y <- readArray table j
      writeArray table i y >> writeArray table j x >> go (i + 1) (j - 1)

main :: IO ()
main = do
  print [n | (n, True) <- assocs (sieve 40)]
  print (runST (newSTRef undefined >>= \r -> writeSTRef r 1 >> replicateM_ 70 (modifySTRef' r (* 2)) >> readSTRef r))
  print (runSTArray (newListArray (1, 3) [undefined, "b", "c"] >>= \t -> reverseInPlace t >> return t) ! 1)
  bytes <- newListArray (0, 3) [252 ..] :: IO (IOUArray Int Word8)
  before <- freeze bytes :: IO (UArray Int Word8)
  reverseInPlace bytes
  after <- getAssocs bytes
  print (amap (+ 1) before, after)
  let paths = Boxed.array ((0, 0), (5, 5)) [((i, j), count i j) | i <- [0 .. 5], j <- [0 .. 5]] :: Array (Int, Int) Integer
      count i j = if i == 0 || j == 0 then 1 else paths ! (i - 1, j) + paths ! (i, j - 1)
  print (paths ! (5, 5), sum paths, length (Boxed.elems (Boxed.listArray (1, 9) "ab")))
  print (accumArray (+) 0 ('a', 'c') (zip "abca" [0.5 ..]) // [('b', 9)] :: UArray Char Double)
  cells <- replicateM 2 (newIORef ())
  total <- stToIO (newSTRef 'x' >>= readSTRef)
  print ([a == b | a <- cells, b <- cells], total)
  print (stronglyConnComp [('a', 1, [2]), ('b', 2, [1, 3]), ('c', 3, []), ('d', 4, [4, 1])])
