module Data.Ratio
  ( Ratio, Rational, (%), numerator, denominator, approxRational
  ) where

approxRational :: RealFrac a => a -> a -> Rational
approxRational x tolerance = simplest (centre - radius) (centre + radius)
  where (centre, radius) = (toRational x, abs (toRational tolerance))

-- The fraction with the least terms in a closed interval, by the continued fractions of its ends.
simplest :: Rational -> Rational -> Rational
simplest low high
  | high < 0 = negate (simplest (negate high) (negate low))
  | low <= 0 = 0
  | above <= high = above
  | otherwise = below + recip (simplest (recip (high - below)) (recip (low - below)))
  where (below, above) = (fromInteger (floor low), fromInteger (ceiling low))
