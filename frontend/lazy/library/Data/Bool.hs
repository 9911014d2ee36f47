module Data.Bool
  ( Bool (..), (&&), (||), not, otherwise, bool
  ) where
