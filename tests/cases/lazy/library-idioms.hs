{-# OPTIONS_GHC -cpp -fno-full-laziness #-}
{-# LANGUAGE MultiWayIf #-}
#include "MachDeps.h"
import Control.Monad.Error
import Control.Monad.State
import System.IO
import Text.PrettyPrint
import Text.Printf

data Pair = Pair {-#UNPACK#-}!Int {- second -}!Char deriving Show

sign :: Int -> String
sign n = if { | n < 0 -> "negative" | otherwise -> "natural" }

counted :: ErrorT String (State Int) Int
counted = (modify succ >> fail "first") `catchError` \e -> mzero `mplus` gets (+ length e)

main = do
  print (Pair SIZEOF_HSDOUBLE 'c', sign 1, sign (-1))
  putStrLn (renderStyle (Style ZigZagMode 20 2) (foldr1 ($+$) [nest k (int k) | k <- [0, 4 .. 24] ++ [12, 0]]))
  print (runState (runErrorT counted) 0, (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
  mapM_ (\x -> printf "%g|%8.2g|%G|%v\n" x x x x) [0, 0.01, 1.5, 1e9 :: Double]
  withFile "/dev/null" AppendMode hIsSeekable >>= print
