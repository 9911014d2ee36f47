{-# LANGUAGE LambdaCase, MultiWayIf, TupleSections, NamedFieldPuns, RecordWildCards, ViewPatterns #-}
{-# LANGUAGE BangPatterns, NumericUnderscores, BinaryLiterals, ScopedTypeVariables, TypeApplications #-}
-- Layout, operators, literals, patterns and records. {- No comment opens here.
module Main (main, Shape (..), module Main) where

import Prelude hiding (lookup)
import qualified Prelude as P
import qualified Data.List as L (sortOn, foldl')
import Data.Char

{- A comment {- inside -} a comment. -}
infixr 5 +++, `andThen`
infix 4 -->

(+++), andThen :: [a] -> [a] -> [a]
xs +++ ys = foldr (:) ys xs
andThen = (+++)

a --> b = not a || b
(f <.> g) x = f (g x)

data Shape = Circle { radius :: Int } | Box { width, height :: !Int, label :: String } | Int :* Int

area :: Shape -> Int
area Circle { radius } = 3 * radius * radius
area Box {..} = width * height
area (w :* h) = w * h

lookup :: Int -> String
lookup n | Just s <- P.lookup n table, let t = map toUpper s, not (null t) = t
         | n < 0, even n = "negative and even"
  where table = [(1, "one"), (2, "")]
lookup (-1) = "minus one"
lookup (subtract 1 -> 2) = "three"
lookup _ = "other"

kind :: String -> Int
kind "" = 0
kind "ab" = 1
kind ('a' : _) = 2
kind whole@[_, _] = length whole + 10
kind ~(c : _) = ord c

tabbed :: Int -> Int
tabbed x = a + b where
	a = x
        b = 2

braces = let { a = 1; b = 2 ;; } in case a of { 1 -> b; _ -> 0 } :: Int
(quotient, remainder) = 17 `divMod` Main.divisor
divisor = 5 :: Int
Just [first, _] = Just "ab"

main :: IO ()
main = do
  print ([1] +++ [2] `andThen` [3 :: Int], True --> False, (show <.> negate) (3 :: Int))
  print (- 2 + 3 * 4 - 1 :: Int, (`div` 2) 9 :: Int, (2 -) 5 :: Int, (subtract 1 . (* (1 + 1))) 4 :: Int)
  print [0x1F, 0o17, 0b101, 1_000 :: Int]
  putStrLn "tab\there \1234\&5 \SOH\SO\&H \^A \x41\o101 \
           \gap é λ"
  print ("\1234\&5\SO\&H\DEL\200\"'", '\'', '"', '\n')
  let box = Box { width = 2, height = 3, label = "b" }
      make width = let height = 5; label = "m" in Box {..}
      !strict = area box
  print (map area [Circle 1, box { height = 10 }, 2 :* 7, make 3], strict, label box)
  mapM_ (putStrLn . lookup) [1, 2, -2, -1, 3]
  print (map kind ["", "ab", "ac", "xy", "xyz"], tabbed 1, braces, quotient, remainder, first)
  if area box > 1
  then putStrLn "then may start a line"
  else return ()
  let x = 1 :: Int
   in print x
  print $ map (\case { 0 -> 'z'; n | n > 0 -> 'p' | otherwise -> 'n' }) [0, 1, -1 :: Int]
  print $ if | strict > 10 -> "large"
             | strict > 5 -> "middling"
             | otherwise -> "small"
  print (map (, True) "a", (1 :: Int, , 'c') "b", (,,) 'x' () False)
  print (L.sortOn negate [1, 3, 2 :: Int], L.foldl' (flip (:)) [] "abc", read @Int "12")
  print [(n, c) | (n :: Int, Just c) <- zip [1 ..] [Just 'a', Nothing, Just 'c'], let m = n * n, m > 1]
  print (let a <+> b = a * 10 + b; infixr 6 <+> in 1 <+> 2 <+> 3 :: Int)
  (p, q) <- return (case strict of 6 -> "six"; _ -> "no", ['a', 'c' .. 'i'])
  if null p then return () else do
  putStrLn (p ++ q)
  where
    _unused = ()
