module Data.Functor
  ( Functor (..), ($>), (<$>), (<&>), void
  ) where
