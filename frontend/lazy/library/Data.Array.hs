module Data.Array
  ( Ix (range, index, inRange, rangeSize), Array, array, listArray, accumArray, (!), bounds, indices
  , elems, assocs, (//), accum, ixmap
  ) where

infixl 9 !, //

-- Pure code has no mutable memory to fill, so an array is a tree. The lowest bit of an offset
-- picks the branch, so that one is found in logarithmic time with no sizes kept.
data Array i e = Array !(i, i) !(Tree e) deriving (Functor)

data Tree e = Empty | Leaf e | Fork !(Tree e) !(Tree e) deriving (Functor)

build :: Int -> [e] -> Tree e
build size xs
  | size <= 0 = Empty
  | size == 1 = case xs of { x : _ -> Leaf x; [] -> Leaf (error "(Array.!): undefined array element") }
  | otherwise = Fork (build (size - size `quot` 2) (alternate xs)) (build (size `quot` 2) (alternate (drop 1 xs)))
  where
    alternate (y : ys) = y : alternate (drop 1 ys)
    alternate [] = []

flatten :: Tree e -> [e]
flatten Empty = []
flatten (Leaf x) = [x]
flatten (Fork evens odds) = weave (flatten evens) (flatten odds)
  where
    weave (x : xs) ys = x : weave ys xs
    weave [] ys = ys

-- The function makes the new leaf from the old element.
change :: (e -> Tree e) -> Int -> Tree e -> Tree e
change f !at = \case
  Fork evens odds
    | even at -> Fork (change f (shiftRightInt at 1) evens) odds
    | otherwise -> Fork evens (change f (shiftRightInt at 1) odds)
  Leaf x -> f x
  Empty -> Empty

(!) :: Ix i => Array i e -> i -> e
Array ends tree ! i = go (index ends i) tree
  where
    go :: Int -> Tree a -> a
    go !at (Fork evens odds) = go (shiftRightInt at 1) (if even at then evens else odds)
    go _ (Leaf x) = x
    go _ Empty = error "Error in array index"

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray ends xs = let size = rangeSize ends in Array ends (build size (take size xs))

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array ends pairs = listArray ends [] // pairs

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
Array ends tree // pairs = Array ends (foldl' (\t (i, x) -> change (\_ -> Leaf x) (index ends i) t) tree pairs)

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f (Array ends tree) pairs = Array ends (foldl' (\t (i, x) -> change (\old -> Leaf $! f old x) (index ends i) t) tree pairs)

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f start ends pairs = accum f (listArray ends (repeat start)) pairs

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap ends f old = listArray ends [old ! f i | i <- range ends]

bounds :: Array i e -> (i, i)
bounds (Array ends _) = ends

indices :: Ix i => Array i e -> [i]
indices table = range (bounds table)

elems :: Array i e -> [e]
elems (Array _ tree) = flatten tree

assocs :: Ix i => Array i e -> [(i, e)]
assocs table = zip (indices table) (elems table)

instance Foldable (Array i) where
  foldr f z table = foldr f z (elems table)

instance (Ix i, Eq e) => Eq (Array i e) where
  x == y = if null x then null y else bounds x == bounds y && elems x == elems y

instance (Ix i, Ord e) => Ord (Array i e) where
  compare = comparing assocs

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec d table = showParen (d > 9) $
    showString "array " . showsPrec 11 (bounds table) . showChar ' ' . showsPrec 11 (assocs table)
