module Data.Kind
  ( Type, Constraint
  ) where
