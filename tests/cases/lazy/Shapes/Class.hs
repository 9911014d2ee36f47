{-# LANGUAGE FunctionalDependencies #-}
module Shapes.Class where

class Shape s unit | s -> unit where
  area :: s -> unit
