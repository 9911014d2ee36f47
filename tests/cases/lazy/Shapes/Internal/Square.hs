module Shapes.Internal.Square (Square (side), square) where

import Shapes.Class

newtype Square = Square { side :: Int }

square :: Int -> Square
square = Square

instance Shape Square Int where
  area (Square n) = n * n
