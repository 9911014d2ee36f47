-- Enumerations and indices.

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

badToEnum :: String -> Int -> Int -> a
badToEnum name n greatest = error $
  "toEnum{" ++ name ++ "}: tag (" ++ show n ++ ") is outside of enumeration's range (0," ++ show greatest ++ ")"

badStep :: String -> String -> a
badStep name method = error ("Prelude.Enum." ++ name ++ "." ++ method ++ ": bad argument")

intsFrom :: Int -> [Int]
intsFrom from = intsFromTo from maxBound

intsFromTo :: Int -> Int -> [Int]
intsFromTo from to = if from > to then [] else go from
  where go !i = i : if i == to then [] else go (i + 1)

intsFromThenTo :: Int -> Int -> Int -> [Int]
intsFromThenTo from next to = if isEmptyRange from next to then [] else go from
  where
    !step = next - from
    !final = lastInRange from next to
    go !i = i : if i == final then [] else go (i + step)

charsFromTo :: Char -> Char -> [Char]
charsFromTo from to = map unsafeChr [ord from .. ord to]

isEmptyRange :: Int -> Int -> Int -> Bool
isEmptyRange from next to = if next >= from then from > to else from < to

-- The last number of `[from, next .. to]`, or one that it never reaches if it is endless.
-- No difference here is of two numbers that may be too far apart.
lastInRange :: Int -> Int -> Int -> Int
lastInRange from next to
  | next == from = from + 1
  | if next > from then next > to else next < to = from
  | (step > 0) /= (next > from) = next
  | otherwise = to - (to `mod` step - from `mod` step) `mod` step
  where step = next - from

fractionsFromThen :: Fractional a => a -> a -> [a]
fractionsFromThen from next = go 0
  where
    step = next - from
    go !k = let !x = from + k * step in x : go (k + 1)

fractionsFromThenTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
fractionsFromThenTo from next to = takeWhile inside (fractionsFromThen from next)
  where
    limit = to + (next - from) / 2
    inside x = if next >= from then x <= limit else x >= limit

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index, unsafeIndex :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  index ends i = if inRange ends i then unsafeIndex ends i else error "Ix.index: Index out of range."
  unsafeIndex ends i = index ends i
  rangeSize ends@(_, upper) = if inRange ends upper then unsafeIndex ends upper + 1 else 0

instance Ix Int where
  range (lower, upper) = [lower .. upper]
  unsafeIndex (lower, _) i = i - lower
  inRange (lower, upper) i = lower <= i && i <= upper

instance Ix Integer where
  range (lower, upper) = [lower .. upper]
  unsafeIndex (lower, _) i = fromInteger (i - lower)
  inRange (lower, upper) i = lower <= i && i <= upper

instance Ix Char where
  range (lower, upper) = [lower .. upper]
  unsafeIndex (lower, _) i = ord i - ord lower
  inRange (lower, upper) i = lower <= i && i <= upper
