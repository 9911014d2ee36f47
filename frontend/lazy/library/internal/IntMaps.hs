{-# LANGUAGE CPP #-}
-- Big-endian Patricia trees, after Okasaki and Gill, *Fast Mergeable Integer Maps*, with the functions
-- that `Maps` has.

-- The number in a branch is the least key that could be on its right. So its lowest set bit is where the
-- sides differ, and the bits above that are common to all its keys. The branch on the sign has 0.
data IntMap a = Bin !Int !(IntMap a) !(IntMap a) | Tip !Int a | Empty

-- For each run of 32 numbers that has a member, the bits of its members.
newtype IntSet = IntSet (IntMap Int) deriving Eq

covers :: Int -> Int -> Bool
covers middle key = andInt (xorInt middle key) (xorInt middle (negate middle)) == 0

-- A key in the range of a tree that is not empty, and half the size of that range.
point, width :: IntMap a -> Int
point = \case { Bin middle _ _ -> middle; Tip key _ -> key }
width = \case { Bin 0 _ _ -> maxBound; Bin middle _ _ -> andInt middle (negate middle); _ -> 0 }

-- Two trees whose ranges are apart.
beside :: IntMap a -> IntMap a -> IntMap a
beside Empty other = other
beside tree Empty = tree
beside tree other = if here < middle then Bin middle tree other else Bin middle other tree
  where
    !here = point tree
    !different = xorInt here (point other)
    !highest = highestBit different
    !middle = if different < 0 then 0 else orInt (andInt here (negate highest)) highest

bin :: Int -> IntMap a -> IntMap a -> IntMap a
bin !_ Empty !r = r
bin _ l Empty = l
bin middle l r = Bin middle l r

empty :: IntMap a
empty = Empty

singleton :: Int -> a -> IntMap a
singleton = Tip

size :: IntMap a -> Int
size m = foldlWithKey' (\n _ _ -> n + 1) 0 m

null :: IntMap a -> Bool
null = \case { Empty -> True; _ -> False }

lookup :: Int -> IntMap a -> Maybe a
lookup !key m = go m
  where
    go (Bin middle l r) = if key < middle then go l else go r
    go (Tip k x) | k == key = Just x
    go _ = Nothing

insert :: Int -> a -> IntMap a -> IntMap a
insert !key new (Bin middle l r)
  | covers middle key = if key < middle then Bin middle (insert key new l) r else Bin middle l (insert key new r)
insert key new (Tip k _) | k == key = Tip key new
insert key new m = beside (Tip key new) m

alter :: (Maybe a -> Maybe a) -> Int -> IntMap a -> IntMap a
alter f !key m = go m
  where
    go (Bin middle l r) | covers middle key = if key < middle then bin middle (go l) r else bin middle l (go r)
    go (Tip k x) | k == key = maybe Empty (Tip key) (f (Just x))
    go other = maybe other (\x -> beside (Tip key x) other) (f Nothing)

splitLookup :: Int -> IntMap a -> (IntMap a, Maybe a, IntMap a)
splitLookup !key = \case
  Bin middle l r
    | covers middle key, key < middle, (less, found, more) <- splitLookup key l, !right <- bin middle more r ->
        (less, found, right)
    | covers middle key, (less, found, more) <- splitLookup key r, !left <- bin middle l less -> (left, found, more)
  Tip k x | k == key -> (Empty, Just x, Empty)
  Empty -> (Empty, Nothing, Empty)
  m -> if point m < key then (m, Nothing, Empty) else (Empty, Nothing, m)

mergeWithKey :: (Int -> a -> b -> Maybe c) -> (IntMap a -> IntMap c) -> (IntMap b -> IntMap c)
  -> IntMap a -> IntMap b -> IntMap c
mergeWithKey both left right first second = go first second
  where
    go Empty b = right b
    go a Empty = left a
    go (Bin p al ar) (Bin q bl br) | p == q = bin p (go al bl) (go ar br)
    go (Tip j x) (Tip k y) | j == k = maybe Empty (Tip k) (both k x y)
    go a@(Bin p l r) b | width a > width b, covers p (point b) =
      if point b < p then bin p (go l b) (left r) else bin p (left l) (go r b)
    go a b@(Bin q l r) | width b > width a, covers q (point a) =
      if point a < q then bin q (go a l) (right r) else bin q (right l) (go a r)
    go a b = beside (left a) (right b)

union :: IntMap a -> IntMap a -> IntMap a
union x y = mergeWithKey (\_ a _ -> Just a) id id x y

mapBoxed :: (Int -> a -> Box b) -> IntMap a -> IntMap b
mapBoxed f m = go m
  where
    go (Bin middle l r) = Bin middle (go l) (go r)
    go (Tip k x) = case f k x of Box y -> Tip k y
    go Empty = Empty

traverseWithKey :: Applicative f => (Int -> a -> f b) -> IntMap a -> f (IntMap b)
traverseWithKey f (Bin middle l r) = liftA2 (Bin middle) (traverseWithKey f l) (traverseWithKey f r)
traverseWithKey f (Tip k x) = fmap (Tip k) (f k x)
traverseWithKey _ Empty = pure Empty

mapMaybeWithKey :: (Int -> a -> Maybe b) -> IntMap a -> IntMap b
mapMaybeWithKey f m = go m
  where
    go (Bin middle l r) = bin middle (go l) (go r)
    go (Tip k x) = maybe Empty (Tip k) (f k x)
    go Empty = Empty

mapKeysMonotonic :: (Int -> Int) -> IntMap a -> IntMap a
mapKeysMonotonic f m = foldlWithKey' (\moved k x -> insert (f k) x moved) Empty m

foldrWithKey :: (Int -> a -> b -> b) -> b -> IntMap a -> b
foldrWithKey f start m = go start m
  where
    go z (Bin _ l r) = go (go z r) l
    go z (Tip k x) = f k x z
    go z Empty = z

foldlWithKey, foldlWithKey' :: (b -> Int -> a -> b) -> b -> IntMap a -> b
foldlWithKey f start m = go start m
  where
    go z (Bin _ l r) = go (go z l) r
    go z (Tip k x) = f z k x
    go z Empty = z
foldlWithKey' f start m = go start m
  where
    go !z (Bin _ l r) = go (go z l) r
    go z (Tip k x) = f z k x
    go z Empty = z

fromDistinctAscList :: [(Int, a)] -> IntMap a
fromDistinctAscList pairs = foldl' (\m (k, x) -> insert k x m) Empty pairs

lookupMin, lookupMax :: IntMap a -> Maybe (Int, a)
lookupMin = \case { Bin _ l _ -> lookupMin l; Tip k x -> Just (k, x); Empty -> Nothing }
lookupMax = \case { Bin _ _ r -> lookupMax r; Tip k x -> Just (k, x); Empty -> Nothing }

deleteMin, deleteMax :: IntMap a -> IntMap a
deleteMin = \case { Bin middle l r -> bin middle (deleteMin l) r; _ -> Empty }
deleteMax = \case { Bin middle l r -> bin middle l (deleteMax r); _ -> Empty }

updateMin, updateMax :: (Int -> a -> Maybe a) -> IntMap a -> IntMap a
updateMin f m = maybe m (\(k, _) -> alter (>>= f k) k m) (lookupMin m)
updateMax f m = maybe m (\(k, _) -> alter (>>= f k) k m) (lookupMax m)

firstWhere, lastWhere :: (Int -> Bool) -> IntMap a -> Maybe (Int, a)
firstWhere holds (Bin middle l r) = if holds middle then firstWhere holds l <|> lookupMin r else firstWhere holds r
firstWhere holds tip = mfilter (holds . fst) (lookupMin tip)
lastWhere holds (Bin middle l r) = if holds middle then lastWhere holds r <|> lookupMax l else lastWhere holds l
lastWhere holds tip = mfilter (holds . fst) (lookupMin tip)

runOf, bitOf :: Int -> Int
runOf n = shiftRightInt n 5
bitOf n = shiftLeftInt 1 (andInt n 31)

without :: Int -> Int -> Int
without bits others = xorInt bits (andInt bits others)

someBits :: Int -> Maybe Int
someBits bits = if bits == 0 then Nothing else Just bits

insertMember :: Int -> IntSet -> IntSet
insertMember n (IntSet m) = IntSet (alter (\old -> Just $! orInt (bitOf n) (fromMaybe 0 old)) (runOf n) m)

foldrMembers :: (Int -> b -> b) -> b -> IntSet -> b
foldrMembers f z (IntSet m) = foldrWithKey go z m
  where
    go !run !bits rest
      | bits == 0 = rest
      | !n <- 32 * run + trailingZeros bits = f n (go run (andInt bits (bits - 1)) rest)

members :: IntSet -> [Int]
members s = foldrMembers (:) [] s

keysSet :: IntMap a -> IntSet
keysSet m = foldlWithKey' (\s k _ -> insertMember k s) (IntSet Empty) m

asMap :: IntSet -> IntMap ()
asMap s = fromDistinctAscList [(n, ()) | n <- members s]

#include "patricia.h"
#include "map-instances.h"

instance Ord IntSet where
  compare = comparing members

instance Show IntSet where
  showsPrec d s = showParen (d > 10) (showString "fromList " . shows (members s))

instance Semigroup IntSet where
  IntSet x <> IntSet y = IntSet (mergeWithKey (\_ a b -> Just $! orInt a b) id id x y)

instance Monoid IntSet where
  mempty = IntSet Empty
