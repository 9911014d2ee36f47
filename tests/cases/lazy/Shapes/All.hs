module Shapes.All (module Shapes.Class, module Exported, hidden, scaled) where

import Shapes.Class
import Shapes.Internal.Square as Exported

instance Shape Double Double where
  area radius = 3 * radius * radius

hidden :: [exists s unit. (Shape s unit, Num unit, Show unit) /\ s]
hidden = [square 2, 0.5 :: Double]

scaled :: (Shape s unit, Num unit, Show unit) => s -> String
scaled shape = show (10 * area shape)
