{-# LANGUAGE DeriveFunctor, RankNTypes, TypeApplications #-}
-- The less used parts of the library and of deriving.

import Control.Applicative
import qualified Data.Map as Map
import Data.Monoid
import Data.Ratio
import qualified Data.Set as Set
import Numeric
import Text.Printf
import Text.Read (readMaybe)

newtype Cont r m a = Cont ((a -> m r) -> m r) deriving Functor
newtype Fold a = Fold (forall r. ([(a, Int)] -> r) -> Maybe (a -> r) -> r) deriving Functor

main :: IO ()
main = do
  case fmap (+ 1) (Cont ($ 1)) of Cont run -> run print
  case fmap show (Fold (\k _ -> k [(True, 1)])) of Fold run -> run print Nothing
  mapM_ @[] @IO @Int print [1 .. 2]
  print (readMaybe "Just -3" :: Maybe (Maybe Int), readMaybe "Left -2.5" :: Maybe (Either Double ()))
  putStrLn (unwords [showEFloat (Just 12) x "" | x <- [asinh (-1e200), sinh (-710), cosh 710, acosh 1.7e308, acosh 1.0000000001, atanh (-0.9999999999 :: Double)]])
  let n = 255 :: Int
  printf "%#x %#X %#o %#b %#x %#08x|%-#6x|%#.4o %+x %06.4d\n" n n n n (n - n) n n n n n
  printf "%*d|%*ld|%.*f %#.0f %E\n" (5 :: Int) n (-5 :: Int) n (2 :: Int) (pi :: Double) (3 :: Double) (1.5 :: Double)
  print (foldMap id [1, 2] :: Sum Int, 2 * 3 - 1 :: Product Int, First (Just 1) >>= pure . succ)
  print (traverse (\x -> Const [x]) "ab" :: Const String [()], (+) <$> ZipList [1, 2] <*> pure 1 <|> ZipList [7, 8, 9])
  print [approxRational x e | (x, e) <- [(pi, 0.001), (-0.33, 0.01), (0.1, 0.5), (2.5, 0), (5.5, 2 :: Double)]]
  print [showGFloat places x "" | places <- [Nothing, Just 2], x <- [0, 0.05, 0.1, 1e7 :: Double]]
  print [near k (Map.fromList (zip [1, 3, 5] "abc")) | near <- [Map.lookupLT, Map.lookupLE, Map.lookupGT, Map.lookupGE], k <- [1, 4, 5]]
  print (Set.lookupLE 4 (Set.fromList [1, 3, 5]))
