module Control.Applicative
  ( Applicative (..), Alternative (..), (<$>), (<$), (<**>), liftA, liftA3, optional
  ) where
