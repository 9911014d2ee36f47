{-# LANGUAGE GADTs, KindSignatures, RankNTypes #-}
-- A match learns from `f a ~ g b` that `f` is `g` and that `a` is `b`.
import Control.Monad.ST
import Data.IORef
import Data.STRef

data Equal a b where Refl :: Equal a a

inside :: Equal (f a) (f b) -> a -> b
inside Refl x = x

element :: Equal (f a) [b] -> a -> f Int -> (b, Int)
element Refl x xs = (x, sum xs)

both :: Equal (f a) (g b) -> f Char -> a -> (g Char, b)
both Refl x y = (x, y)

swapped :: Equal (p a b) (q c d) -> p b a -> q d c
swapped Refl x = x

applied :: Equal (f a) (Int -> b) -> f Bool -> Bool
applied Refl f = f 3

twice :: Equal (f a) (Int -> b) -> Equal (f c) (d -> Bool) -> d -> Int
twice Refl Refl n = n + 1

cell :: Equal (f a) (STRef s b) -> f Int -> ST s Int
cell Refl = readSTRef

constrained :: (f a ~ Maybe b, Show b) => f a -> a -> String
constrained x y = show x ++ show y

data Shape t where
  Many :: Show a => Shape [a]
  Optional :: Show a => Shape (Maybe a)
  Reader :: Show a => Shape (Int -> a)

render :: Shape (f a) -> f a -> a -> String
render Many xs x = show (x : xs)
render Optional m x = show (maybe x id m)
render Reader f x = show (x, fmap (: []) f 1)

newtype Fix f = Fix (f (Fix f))

higher :: Equal (h (f :: * -> *)) (Fix g) -> f Int -> g Int
higher Refl x = x

unconstrained :: Maybe (f Int) -> Int
unconstrained = maybe 0 (const 1)

main :: IO ()
main = do
  print (inside (Refl :: Equal (Maybe Int) (Maybe Int)) 1)
  print (inside (Refl :: Equal (Bool -> Int) (Bool -> Int)) 2)
  print (inside (Refl :: Equal (IORef Char) (IORef Char)) 'r')
  print (element Refl 'x' [1, 2, 3])
  print (both Refl (Just 'a') True)
  print (swapped Refl ('a', True))
  print (swapped Refl fromEnum 'a' :: Int)
  print (applied Refl odd, twice Refl Refl 4)
  print (runST (newSTRef 7 >>= cell Refl))
  putStrLn (constrained (Just 'c') 'd')
  mapM_ putStrLn [render Many [2] (1 :: Int), render Optional Nothing 'n', render Reader (+ 1) 0]
  print (higher Refl [8], unconstrained Nothing)
