-- Numbers with a fixed resolution round down, and show all their places.
import Data.Fixed

data Sixteenths
instance HasResolution Sixteenths where resolution _ = 16

main = do
  print [1.239, -1.239, 1 / 3, -1 / 3, 2.5 * 0.07, recip 8, signum (-0.2) :: Centi]
  print (Just (-0.5 :: Deci), 7.9 :: Uni, 1e-12 :: Pico, MkFixed 5 :: Milli, resolution (0 :: Nano))
  print (map (showFixed True) [1.5, 2, -0.25, 0 :: Micro], 3 / 16 :: Fixed Sixteenths)
  print (properFraction (-2.75 :: Centi) :: (Int, Centi), round (2.5 :: Deci) :: Int, toRational (0.35 :: Centi))
  print ([0.1 .. 0.4 :: Deci], succ (1 :: Centi), 5.5 `mod'` (2 :: Deci))
  print (read "[1.005, -2.349, 3, 12345678901234567890.12]" :: [Centi])
