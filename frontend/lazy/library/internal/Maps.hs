-- Weight-balanced trees, after Adams, with the parameters of Hirai and Yamamoto. `Data.Map`,
-- `Data.Map.Strict` and `Data.Set` export their parts of this module.

infixl 9 !, !?, \\

data Map k a = Tip | Bin !Int !k a !(Map k a) !(Map k a)

newtype Set a = Set (Map a ()) deriving (Eq, Ord)

instance (Eq k, Eq a) => Eq (Map k a) where
  x == y = size x == size y && toList x == toList y

instance (Ord k, Ord a) => Ord (Map k a) where
  compare = comparing toList

instance (Show k, Show a) => Show (Map k a) where
  showsPrec d m = showParen (d > 10) (showString "fromList " . shows (toList m))

instance Functor (Map k) where
  fmap = map

instance Foldable (Map k) where
  foldr = foldr
  length = size

instance Traversable (Map k) where
  traverse f m = traverseWithKey (\_ x -> f x) m

instance Ord k => Semigroup (Map k a) where
  (<>) = union

instance Ord k => Monoid (Map k a) where
  mempty = Tip

instance Show a => Show (Set a) where
  showsPrec d (Set m) = showParen (d > 10) (showString "fromList " . shows (keys m))

instance Foldable Set where
  foldr f z (Set m) = foldrWithKey (\k _ rest -> f k rest) z m
  length (Set m) = size m

instance Ord a => Semigroup (Set a) where
  Set x <> Set y = Set (union x y)

instance Ord a => Monoid (Set a) where
  mempty = Set Tip

bin, balance, link :: k -> a -> Map k a -> Map k a -> Map k a
bin k x l r = Bin (size l + size r + 1) k x l r

-- For sides that were in balance until one of them gained or lost an element.
balance k x l r
  | outweighs r l, Bin _ rk rx rl rr <- r = case rl of
      Bin n mk mx ml mr | n + 1 >= 2 * (size rr + 1) -> bin mk mx (bin k x l ml) (bin rk rx mr rr)
      _ -> bin rk rx (bin k x l rl) rr
  | outweighs l r, Bin _ lk lx ll lr <- l = case lr of
      Bin n mk mx ml mr | n + 1 >= 2 * (size ll + 1) -> bin mk mx (bin lk lx ll ml) (bin k x mr r)
      _ -> bin lk lx ll (bin k x lr r)
  | otherwise = bin k x l r

-- For sides of any sizes.
link k x l r
  | outweighs r l, Bin _ rk rx rl rr <- r = balance rk rx (link k x l rl) rr
  | outweighs l r, Bin _ lk lx ll lr <- l = balance lk lx ll (link k x lr r)
  | otherwise = bin k x l r

outweighs :: Map k a -> Map k a -> Bool
outweighs heavy light = size heavy + 1 > 3 * (size light + 1)

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe k (Just x) l r = link k x l r
linkMaybe _ Nothing l r = case minViewWithKey r of
  Nothing -> l
  Just ((k, x), rest) -> link k x l rest

empty :: Map k a
empty = Tip

singleton :: k -> a -> Map k a
singleton k x = Bin 1 k x Tip Tip

size :: Map k a -> Int
size Tip = 0
size (Bin n _ _ _ _) = n

null :: Map k a -> Bool
null m = size m == 0

lookup :: Ord k => k -> Map k a -> Maybe a
lookup !_ Tip = Nothing
lookup key (Bin _ k x l r) = case compare key k of { LT -> lookup key l; GT -> lookup key r; EQ -> Just x }

member, notMember :: Ord k => k -> Map k a -> Bool
member key m = isJust (lookup key m)
notMember key m = isNothing (lookup key m)

findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault absent key m = fromMaybe absent (lookup key m)

(!) :: Ord k => Map k a -> k -> a
m ! key = findWithDefault (error "Map.!: given key is not an element in the map") key m

(!?) :: Ord k => Map k a -> k -> Maybe a
m !? key = lookup key m

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f !key Tip = maybe Tip (singleton key) (f Nothing)
alter f key (Bin _ k x l r) = case compare key k of
  LT -> balance k x (alter f key l) r
  GT -> balance k x l (alter f key r)
  EQ -> linkMaybe k (f (Just x)) l r

insert :: Ord k => k -> a -> Map k a -> Map k a
insert !key new Tip = singleton key new
insert key new (Bin n k x l r) = case compare key k of
  LT -> balance k x (insert key new l) r
  GT -> balance k x l (insert key new r)
  EQ -> Bin n key new l r

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith f key new m = alter (\case { Nothing -> Just new; Just old -> Just (f new old) }) key m

delete :: Ord k => k -> Map k a -> Map k a
delete key m = alter (const Nothing) key m

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f key m = alter (fmap f) key m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f key m = alter (>>= f) key m

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup _ Tip = (Tip, Nothing, Tip)
splitLookup key (Bin _ k x l r) = case compare key k of
  LT | (less, found, more) <- splitLookup key l, !right <- link k x more r -> (less, found, right)
  GT | (less, found, more) <- splitLookup key r, !left <- link k x l less -> (left, found, more)
  _ -> (l, Just x, r)

split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split key m = case splitLookup key m of (less, _, more) -> (less, more)

-- The first function decides for each key of the left map, and the second for the rest of the right one.
combine :: Ord k => (a -> Maybe b -> Maybe c) -> (Map k b -> Map k c) -> Map k a -> Map k b -> Map k c
combine _ rest Tip other = rest other
combine f rest (Bin _ k x l r) other = case splitLookup k other of
  (less, found, more) -> linkMaybe k (f x found) (combine f rest l less) (combine f rest r more)

union :: Ord k => Map k a -> Map k a -> Map k a
union m Tip = m
union Tip m = m
union (Bin _ k x l r) other = case split k other of (less, more) -> link k x (union l less) (union r more)

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f x y = combine (\a found -> Just (maybe a (f a) found)) id x y

unions :: (Foldable t, Ord k) => t (Map k a) -> Map k a
unions maps = Base.foldl' union Tip maps

unionsWith :: (Foldable t, Ord k) => (a -> a -> a) -> t (Map k a) -> Map k a
unionsWith f maps = Base.foldl' (unionWith f) Tip maps

difference, (\\), intersection :: Ord k => Map k a -> Map k b -> Map k a
difference x y = combine (\a found -> maybe (Just a) (const Nothing) found) (const Tip) x y
(\\) = difference
intersection x y = intersectionWith const x y

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f x y = combine (\a found -> fmap (f a) found) (const Tip) x y

map :: (a -> b) -> Map k a -> Map k b
map f m = mapWithKey (\_ x -> f x) m

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey _ Tip = Tip
mapWithKey f (Bin n k x l r) = Bin n k (f k x) (mapWithKey f l) (mapWithKey f r)

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey _ Tip = pure Tip
traverseWithKey f (Bin n k x l r) = liftA3 (flip (Bin n k)) (traverseWithKey f l) (f k x) (traverseWithKey f r)

mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a
mapKeys f m = fromList [(f k, x) | (k, x) <- toList m]

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey _ Tip = Tip
mapMaybeWithKey f (Bin _ k x l r) = linkMaybe k (f k x) (mapMaybeWithKey f l) (mapMaybeWithKey f r)

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = mapMaybeWithKey (\_ x -> f x) m

filter :: (a -> Bool) -> Map k a -> Map k a
filter wanted m = filterWithKey (\_ x -> wanted x) m

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey wanted m = mapMaybeWithKey (\k x -> if wanted k x then Just x else Nothing) m

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition wanted m = (filter wanted m, filter (not . wanted) m)

foldr :: (a -> b -> b) -> b -> Map k a -> b
foldr f z m = foldrWithKey (\_ x rest -> f x rest) z m

foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b
foldl f z m = Base.foldl f z (elems m)
foldl' f z m = Base.foldl' f z (elems m)

foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey _ z Tip = z
foldrWithKey f z (Bin _ k x l r) = foldrWithKey f (f k x (foldrWithKey f z r)) l

foldlWithKey, foldlWithKey' :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey f z m = Base.foldl (\before (k, x) -> f before k x) z (toList m)
foldlWithKey' f z m = Base.foldl' (\before (k, x) -> f before k x) z (toList m)

toList, assocs, toAscList, toDescList :: Map k a -> [(k, a)]
toList m = foldrWithKey (\k x rest -> (k, x) : rest) [] m
assocs = toList
toAscList = toList
toDescList m = reverse (toList m)

keys :: Map k a -> [k]
keys m = foldrWithKey (\k _ rest -> k : rest) [] m

elems :: Map k a -> [a]
elems m = foldr (:) [] m

keysSet :: Map k a -> Set k
keysSet m = Set (map (const ()) m)

fromList, fromAscList :: Ord k => [(k, a)] -> Map k a
fromList pairs = Base.foldl' (\m (k, x) -> insert k x m) Tip pairs
fromAscList = fromList

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f pairs = Base.foldl' (\m (k, x) -> insertWith f k x m) Tip pairs

minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey Tip = Nothing
minViewWithKey (Bin _ k x l r) = case minViewWithKey l of
  Nothing -> Just ((k, x), r)
  Just (least, rest) -> Just (least, balance k x rest r)
maxViewWithKey Tip = Nothing
maxViewWithKey (Bin _ k x l r) = case maxViewWithKey r of
  Nothing -> Just ((k, x), l)
  Just (greatest, rest) -> Just (greatest, balance k x l rest)

lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin m = fmap fst (minViewWithKey m)
lookupMax m = fmap fst (maxViewWithKey m)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k a -> Maybe (k, a)
lookupLT key m = lastWhere (< key) m
lookupLE key m = lastWhere (<= key) m
lookupGT key m = firstWhere (> key) m
lookupGE key m = firstWhere (>= key) m

-- For a test that holds of all the keys from some point on, or of all up to some point.
firstWhere, lastWhere :: (k -> Bool) -> Map k a -> Maybe (k, a)
firstWhere _ Tip = Nothing
firstWhere holds (Bin _ k x l r) = if holds k then firstWhere holds l <|> Just (k, x) else firstWhere holds r
lastWhere _ Tip = Nothing
lastWhere holds (Bin _ k x l r) = if holds k then lastWhere holds r <|> Just (k, x) else lastWhere holds l

findMin, findMax :: Map k a -> (k, a)
findMin m = fromMaybe (error "Map.findMin: empty map has no minimal element") (lookupMin m)
findMax m = fromMaybe (error "Map.findMax: empty map has no maximal element") (lookupMax m)

deleteMin, deleteMax :: Map k a -> Map k a
deleteMin m = maybe Tip snd (minViewWithKey m)
deleteMax m = maybe Tip snd (maxViewWithKey m)
