module Data.Tuple
  ( fst, snd, curry, uncurry, swap
  ) where
