{-# LANGUAGE CPP #-}
-- Weight-balanced trees, after Adams, with the parameters of Hirai and Yamamoto. The templates make the
-- rest of `Data.Map` and `Data.Set` from these functions.

data Map k a = Tip | Bin !Int !k a !(Map k a) !(Map k a)

newtype Set a = Set (Map a ()) deriving (Eq, Ord)

bin, balance, link :: k -> a -> Map k a -> Map k a -> Map k a
bin k x l r = Bin (size l + size r + 1) k x l r

-- For sides that were in balance until one of them gained or lost an element.
balance k x l r
  | outweighs r l = rotateLeft k x l r
  | outweighs l r = rotateRight k x l r
  | otherwise = bin k x l r

-- For sides of any sizes.
link k x l r
  | outweighs r l, Bin _ rk rx rl rr <- r = balance rk rx (link k x l rl) rr
  | outweighs l r, Bin _ lk lx ll lr <- l = balance lk lx ll (link k x lr r)
  | otherwise = bin k x l r

rotateLeft, rotateRight :: k -> a -> Map k a -> Map k a -> Map k a
rotateLeft !k x !l (Bin _ rk rx rl rr) = case rl of
  Bin n mk mx ml mr | n + 1 >= 2 * (size rr + 1) -> bin mk mx (bin k x l ml) (bin rk rx mr rr)
  _ -> bin rk rx (bin k x l rl) rr
rotateRight !k x (Bin _ lk lx ll lr) !r = case lr of
  Bin n mk mx ml mr | n + 1 >= 2 * (size ll + 1) -> bin mk mx (bin lk lx ll ml) (bin k x mr r)
  _ -> bin lk lx ll (bin k x lr r)

outweighs :: Map k a -> Map k a -> Bool
outweighs heavy light = size heavy + 1 > 3 * (size light + 1)

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe k (Just x) !l !r = link k x l r
linkMaybe _ Nothing l r = case lookupMin r of
  Nothing -> l
  Just (k, x) -> link k x l (deleteMin r)

empty :: Map k a
empty = Tip

singleton :: k -> a -> Map k a
singleton k x = Bin 1 k x Tip Tip

size :: Map k a -> Int
size Tip = 0
size (Bin n _ _ _ _) = n

null :: Map k a -> Bool
null = \case { Tip -> True; _ -> False }

lookup :: Ord k => k -> Map k a -> Maybe a
lookup !key m = go m
  where
    go Tip = Nothing
    go (Bin _ k x l r) = case compare key k of { LT -> go l; GT -> go r; EQ -> Just x }

insert :: Ord k => k -> a -> Map k a -> Map k a
insert !key new Tip = singleton key new
insert key new (Bin n k x l r) = case compare key k of
  LT -> let !left = insert key new l in balance k x left r
  GT -> let !right = insert key new r in balance k x l right
  EQ -> Bin n key new l r

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f !key m = go m
  where
    go Tip = maybe Tip (singleton key) (f Nothing)
    go (Bin n k x l r) = case compare key k of
      LT -> let !left = go l in balance k x left r
      GT -> let !right = go r in balance k x l right
      EQ -> maybe (linkMaybe k Nothing l r) (\y -> Bin n k y l r) (f (Just x))

data Split k a = Split !(Map k a) !(Maybe a) !(Map k a)

divide :: Ord k => k -> Map k a -> Split k a
divide !_ Tip = Split Tip Nothing Tip
divide key (Bin _ k x l r) = case compare key k of
  LT -> case divide key l of Split less found more -> Split less found (link k x more r)
  GT -> case divide key r of Split less found more -> Split (link k x l less) found more
  EQ -> Split l (Just x) r

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup key m = case divide key m of Split less found more -> (less, found, more)

-- The functions are for a key of both maps, and for a part of only the first or only the second.
mergeWithKey :: Ord k => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
mergeWithKey both left right first second = go first second
  where
    go Tip other = right other
    go m Tip = left m
    go (Bin _ k x l r) other = case divide k other of
      Split less found more -> linkMaybe k (maybe (alone k x) (both k x) found) (go l less) (go r more)
    alone k x = case left (singleton k x) of { Tip -> Nothing; Bin _ _ y _ _ -> Just y }

union :: Ord k => Map k a -> Map k a -> Map k a
union m Tip = m
union Tip m = m
union (Bin 1 k x _ _) other = insert k x other
union (Bin _ k x l r) other = case divide k other of
  Split less _ more -> let { !left = union l less; !right = union r more } in link k x left right

-- The function's result is opened, so that it may evaluate what it holds.
mapBoxed :: (k -> a -> Box b) -> Map k a -> Map k b
mapBoxed f m = go m
  where
    go Tip = Tip
    go (Bin n k x l r) = case f k x of Box y -> Bin n k y (go l) (go r)

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey _ Tip = pure Tip
traverseWithKey f (Bin n k x l r) = liftA3 (flip (Bin n k)) (traverseWithKey f l) (f k x) (traverseWithKey f r)

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey f m = go m
  where
    go Tip = Tip
    go (Bin _ k x l r) = linkMaybe k (f k x) (go l) (go r)

mapKeysMonotonic :: (k -> j) -> Map k a -> Map j a
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Bin n k x l r) = Bin n (f k) x (mapKeysMonotonic f l) (mapKeysMonotonic f r)

foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey f start m = go start m
  where
    go z Tip = z
    go z (Bin _ k x l r) = go (f k x (go z r)) l

foldlWithKey, foldlWithKey' :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey f start m = go start m
  where
    go z Tip = z
    go z (Bin _ k x l r) = go (f (go z l) k x) r
foldlWithKey' f start m = go start m
  where
    go !z Tip = z
    go z (Bin _ k x l r) = let !before = go z l in go (f before k x) r

data Built k a = Built !(Map k a) [(k, a)]

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList pairs = case build (length pairs) pairs of Built m _ -> m
  where
    build :: Int -> [(j, b)] -> Built j b
    build 0 rest = Built Tip rest
    build n rest
      | Built l ((k, x) : more) <- build (n `quot` 2) rest, Built r end <- build ((n - 1) `quot` 2) more =
          Built (Bin n k x l r) end

combineNeighbours :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> [(k, a)]
combineNeighbours f ((j, old) : (k, new) : rest) | j == k = combineNeighbours f ((k, f k new old) : rest)
combineNeighbours f (pair : rest) = pair : combineNeighbours f rest
combineNeighbours _ [] = []

lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin Tip = Nothing
lookupMin (Bin _ k x Tip _) = Just (k, x)
lookupMin (Bin _ _ _ l _) = lookupMin l
lookupMax Tip = Nothing
lookupMax (Bin _ k x _ Tip) = Just (k, x)
lookupMax (Bin _ _ _ _ r) = lookupMax r

deleteMin, deleteMax :: Map k a -> Map k a
deleteMin Tip = Tip
deleteMin (Bin _ _ _ Tip r) = r
deleteMin (Bin _ k x l r) = balance k x (deleteMin l) r
deleteMax Tip = Tip
deleteMax (Bin _ _ _ l Tip) = l
deleteMax (Bin _ k x l r) = balance k x l (deleteMax r)

-- For a test that holds of all the keys from some point on, or of all up to some point.
firstWhere, lastWhere :: (k -> Bool) -> Map k a -> Maybe (k, a)
firstWhere _ Tip = Nothing
firstWhere holds (Bin _ k x l r) = if holds k then firstWhere holds l <|> Just (k, x) else firstWhere holds r
lastWhere _ Tip = Nothing
lastWhere holds (Bin _ k x l r) = if holds k then lastWhere holds r <|> Just (k, x) else lastWhere holds l

countWhile :: (k -> Bool) -> Map k a -> Int
countWhile _ Tip = 0
countWhile holds (Bin _ k _ l r) = if holds k then size l + 1 + countWhile holds r else countWhile holds l

elemAt :: Int -> Map k a -> (k, a)
elemAt !_ Tip = error "Map.elemAt: index out of range"
elemAt i (Bin _ k x l r) = case compare i (size l) of
  LT -> elemAt i l
  GT -> elemAt (i - size l - 1) r
  EQ -> (k, x)

updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt _ !_ Tip = error "Map.updateAt: index out of range"
updateAt f i (Bin _ k x l r) = case compare i (size l) of
  LT -> balance k x (updateAt f i l) r
  GT -> balance k x l (updateAt f (i - size l - 1) r)
  EQ -> linkMaybe k (f k x) l r

updateMin, updateMax :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMin f m = if null m then m else updateAt f 0 m
updateMax f m = if null m then m else updateAt f (size m - 1) m

take, drop :: Int -> Map k a -> Map k a
take i (Bin n k x l r) | i < n = if i <= size l then take i l else link k x l (take (i - size l - 1) r)
take _ m = m
drop i (Bin _ k x l r) | i > 0 = if i > size l then drop (i - size l - 1) r else link k x (drop i l) r
drop _ m = m

keysSet :: Map k a -> Set k
keysSet m = Set (mapBoxed (\_ _ -> Box ()) m)

asMap :: Set k -> Map k ()
asMap (Set m) = m

#include "ordered.h"
#include "map-instances.h"

instance Show a => Show (Set a) where
  showsPrec d s = showParen (d > 10) (showString "fromList " . shows (toList s))

instance Foldable Set where
  foldr f z (Set m) = foldrWithKey (\k _ rest -> f k rest) z m
  foldl' f z (Set m) = foldlWithKey' (\before k _ -> f before k) z m
  length (Set m) = size m
  minimum (Set m) = maybe (error "Set.findMin: empty set has no minimal element") fst (lookupMin m)
  maximum (Set m) = maybe (error "Set.findMax: empty set has no maximal element") fst (lookupMax m)

instance Ord a => Semigroup (Set a) where
  Set x <> Set y = Set (union x y)

instance Ord a => Monoid (Set a) where
  mempty = Set Tip
