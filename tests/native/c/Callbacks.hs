import Control.Exception
import Data.IORef
import Foreign
import Foreign.C

type Compare = Ptr CInt -> Ptr CInt -> IO CInt

foreign import ccall "wrapper" comparison :: Compare -> IO (FunPtr Compare)
foreign import ccall "wrapper" mixer :: (Word64 -> Float -> Bool -> Word64) -> IO (FunPtr (Word64 -> Float -> Bool -> Word64))
foreign import ccall "wrapper" action :: IO () -> IO (FunPtr (IO ()))
foreign import ccall "dynamic" mix :: FunPtr (Word64 -> Float -> Bool -> Word64) -> Word64 -> Float -> Bool -> Word64
foreign import ccall "dynamic" perform :: FunPtr (IO ()) -> IO ()
foreign import ccall "dynamic" apply :: FunPtr (Double -> Double) -> Double -> Double
foreign import ccall "math.h &cos" cosine :: FunPtr (Double -> Double)
foreign import ccall "&" optind :: Ptr CInt
foreign import ccall qsort :: Ptr CInt -> CSize -> CSize -> FunPtr Compare -> IO ()
foreign import ccall unsafe close :: CInt -> IO CInt

sortWith :: (CInt -> CInt -> Ordering) -> [CInt] -> IO [CInt]
sortWith order xs = bracket (comparison ask) freeHaskellFunPtr $ \pointer ->
  withArrayLen xs $ \count array -> qsort array (fromIntegral count) 4 pointer >> peekArray count array
  where ask a b = (\x y -> fromIntegral (fromEnum (order x y)) - 1) <$> peek a <*> peek b

main :: IO ()
main = do
  let weights = map (\n -> sum [1 .. n] `mod` 7) [0 ..] :: [Integer]
  sortWith (\a b -> compare (weights !! fromIntegral a, a) (weights !! fromIntegral b, b)) [1 .. 8] >>= print
  try (sortWith (\_ _ -> error "no order") [2, 1]) >>= either (\(ErrorCall why) -> putStrLn why) print
  flipped <- mixer (\bits x flag -> if flag then complement bits + truncate x else errorWithoutStackTrace "unflagged")
  print (mix flipped 2 1.5 True)
  let failing = mix flipped 2 1.5 False
  mapM_ (\_ -> evaluate failing `catch` \(ErrorCall why) -> 0 <$ putStrLn why) "12"
  count <- newIORef (0 :: Int)
  action (modifyIORef count (+ 1)) >>= \bump -> perform bump >> perform bump
  (,,) (apply cosine 0) <$> readIORef count <*> peek optind >>= print
  throwErrnoIfMinus1_ "close" (close (-1)) `catch` \problem -> print (problem :: IOException)
  getErrno >>= print . (== eBADF)
