module Data.Traversable
  ( Traversable (..), for, forM, mapAccumL, mapAccumR
  ) where
