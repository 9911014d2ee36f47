module Data.Array
  ( Ix (range, index, inRange, rangeSize), Array, array, listArray, accumArray, (!), bounds, indices
  , elems, assocs, (//), accum, ixmap
  ) where

infixl 9 !, //

-- Pure code has no mutable memory to fill, so an array is a tree. Two bits of an offset pick each
-- branch, the highest first, which keeps neighbours together. An array has its bounds, its size,
-- the place of the root's two bits, and the root.
data Array i e = Array !(i, i) !Int !Int !(Tree e)

data Tree e = Leaves e e e e | Fork !(Tree e) !(Tree e) !(Tree e) !(Tree e) deriving (Foldable)

branch :: Int -> Int -> Int
branch place at = andInt (shiftRightInt at place) 3

rootPlace :: Int -> Int
rootPlace size = until (\place -> shiftRightInt (size - 1) place < 4) (+ 2) 0

absent :: e
absent = error "(Array.!): undefined array element"

-- A tree that has one element everywhere takes a node for each level.
uniform :: Int -> e -> Tree e
uniform 0 x = Leaves x x x x
uniform place x = let !t = uniform (place - 2) x in Fork t t t t

-- A tree of the first elements, and the others.
build :: Int -> [e] -> (Tree e, [e])
build place [] = (uniform place absent, [])
build 0 (a : b : c : d : rest) = (Leaves a b c d, rest)
build 0 few = build 0 (few ++ [absent])
build place xs
  | (!a, bs) <- build (place - 2) xs, (!b, cs) <- build (place - 2) bs
  , (!c, ds) <- build (place - 2) cs, (!d, rest) <- build (place - 2) ds = (Fork a b c d, rest)

-- The function takes an element, and something to do with the one that replaces it.
change :: (e -> (e -> Tree e) -> Tree e) -> Int -> Int -> Tree e -> Tree e
change f !at = go
  where
    go !place (Fork a b c d) = case branch place at of
      0 -> Fork (go (place - 2) a) b c d
      1 -> Fork a (go (place - 2) b) c d
      2 -> Fork a b (go (place - 2) c) d
      _ -> Fork a b c (go (place - 2) d)
    go _ (Leaves a b c d) = case branch 0 at of
      0 -> f a (\x -> Leaves x b c d)
      1 -> f b (\x -> Leaves a x c d)
      2 -> f c (\x -> Leaves a b x d)
      _ -> f d (\x -> Leaves a b c x)

(!) :: Ix i => Array i e -> i -> e
Array ends _ root tree ! i = go root tree
  where
    !at = index ends i
    go :: Int -> Tree a -> a
    go !place (Fork a b c d) = go (place - 2) (choose place a b c d)
    go _ (Leaves a b c d) = choose 0 a b c d
    choose :: Int -> a -> a -> a -> a -> a
    choose place a b c d = case branch place at of { 0 -> a; 1 -> b; 2 -> c; _ -> d }

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray ends xs = Array ends size root (fst (build root (take size xs)))
  where
    size = rangeSize ends
    root = rootPlace size

filled :: Ix i => (i, i) -> e -> Array i e
filled ends x = let { size = rangeSize ends; root = rootPlace size } in Array ends size root (uniform root x)

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array ends pairs = filled ends absent // pairs

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
table // pairs = changeAll (\x _ put -> put x) table pairs

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f table pairs = changeAll (\x old put -> put $! f old x) table pairs

changeAll :: Ix i => (a -> e -> (e -> Tree e) -> Tree e) -> Array i e -> [(i, a)] -> Array i e
changeAll f (Array ends size root tree) pairs =
  Array ends size root (foldl' (\t (i, x) -> change (f x) (index ends i) root t) tree pairs)

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f start ends pairs = accum f (filled ends start) pairs

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap ends f old = listArray ends [old ! f i | i <- range ends]

bounds :: Array i e -> (i, i)
bounds (Array ends _ _ _) = ends

indices :: Ix i => Array i e -> [i]
indices table = range (bounds table)

elems :: Array i e -> [e]
elems (Array _ size _ tree) = take size (toList tree)

assocs :: Ix i => Array i e -> [(i, e)]
assocs table = zip (indices table) (elems table)

instance Functor (Array i) where
  fmap f table@(Array ends size root _) = Array ends size root (fst (build root (map f (elems table))))

instance Foldable (Array i) where
  foldr f z table = foldr f z (elems table)

instance (Ix i, Eq e) => Eq (Array i e) where
  x == y = if null x then null y else bounds x == bounds y && elems x == elems y

instance (Ix i, Ord e) => Ord (Array i e) where
  compare = comparing assocs

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec d table = showParen (d > 9) $
    showString "array " . showsPrec 11 (bounds table) . showChar ' ' . showsPrec 11 (assocs table)
