module Data.Ord
  ( Ord (..), Ordering (..), comparing, Down (..)
  ) where
