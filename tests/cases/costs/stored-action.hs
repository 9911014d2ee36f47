-- A monadic loop is passed its state as a parameter, though its first call is stored and not run.
import Data.IORef

count :: Monad m => (Int -> m ()) -> Int -> m ()
count tick n | n < 1000000 = tick n >> count tick (n + 1)
             | otherwise = return ()

main = do
  total <- newIORef 0
  let actions = [count (\n -> modifyIORef' total (+ n)) start | start <- [0, 1, 2, 3, 4, 5]]
  sequence_ actions >> sequence_ (reverse actions)
  readIORef total >>= print
