-- `Strict`, with `~` for what is to stay lazy; pattern synonyms; and two forms of Haskell 98.
{-# LANGUAGE Strict, PatternSynonyms, ViewPatterns, NPlusKPatterns, DatatypeContexts, ScopedTypeVariables #-}
import Control.Exception

data Pair = Pair Int ~Int
data Eq a => Bag a = Bag [a]

first x ~_ = x
second _ y = y

pattern Both :: a -> (a, a)
pattern Both x <- (x, _) where Both x = (x, x)
pattern Zero = 0
pattern Half n <- ((`divMod` 2) -> (n, Zero))

halvings :: Int -> Int
halvings (Half n) = 1 + halvings n
halvings _ = Zero

factorial 0 = 1
factorial (n + 1) = (n + 1) * factorial n

isDefined :: a -> IO ()
isDefined ~x = (evaluate x >> putStr "yes ") `catch` \(_ :: ErrorCall) -> putStr "no "

main :: IO ()
main = do
  mapM_ isDefined [Pair 1 undefined]
  isDefined (Pair undefined 1)
  isDefined (first () undefined)
  isDefined (second undefined ())
  isDefined (let x = undefined :: Int in ())
  isDefined (let ~x = undefined :: Int in ())
  isDefined (let (_, _) = undefined in ())
  print (case Both 'a' of Both c -> c, halvings 48, factorial 5, case Bag "ab" of Bag xs -> xs)
