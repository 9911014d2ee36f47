-- The functions of `Data.Map` and `Data.IntMap` that store a value. `STORE` is `$`, or `$!` when strict.

singleton :: KEY(k) -> a -> MAP(k, a)
singleton key x = Tree.singleton key STORE x

insert :: ORD(k) KEY(k) -> a -> MAP(k, a) -> MAP(k, a)
insert key x m = (\y -> Tree.insert key y m) STORE x

alter :: ORD(k) (Maybe a -> Maybe a) -> KEY(k) -> MAP(k, a) -> MAP(k, a)
alter f key m = Tree.alter (\old -> f old >>= (Just STORE)) key m

alterF :: Functor f => ORD(k) (Maybe a -> f (Maybe a)) -> KEY(k) -> MAP(k, a) -> f (MAP(k, a))
alterF f key m = fmap (\new -> alter (const new) key m) (f (m !? key))

insertWith :: ORD(k) (a -> a -> a) -> KEY(k) -> a -> MAP(k, a) -> MAP(k, a)
insertWith f key new m = Tree.alter (\case { Nothing -> Just STORE new; Just old -> Just STORE f new old }) key m

insertWithKey :: ORD(k) (KEY(k) -> a -> a -> a) -> KEY(k) -> a -> MAP(k, a) -> MAP(k, a)
insertWithKey f key new m = insertWith (f key) key new m

insertLookupWithKey :: ORD(k) (KEY(k) -> a -> a -> a) -> KEY(k) -> a -> MAP(k, a) -> (Maybe a, MAP(k, a))
insertLookupWithKey f key new m = let { !old = m !? key; !changed = insertWithKey f key new m } in (old, changed)

adjust :: ORD(k) (a -> a) -> KEY(k) -> MAP(k, a) -> MAP(k, a)
adjust f key m = Tree.alter (>>= \old -> Just STORE f old) key m

adjustWithKey :: ORD(k) (KEY(k) -> a -> a) -> KEY(k) -> MAP(k, a) -> MAP(k, a)
adjustWithKey f key m = adjust (f key) key m

update :: ORD(k) (a -> Maybe a) -> KEY(k) -> MAP(k, a) -> MAP(k, a)
update f key m = alter (>>= f) key m

updateWithKey :: ORD(k) (KEY(k) -> a -> Maybe a) -> KEY(k) -> MAP(k, a) -> MAP(k, a)
updateWithKey f key m = update (f key) key m

updateLookupWithKey :: ORD(k) (KEY(k) -> a -> Maybe a) -> KEY(k) -> MAP(k, a) -> (Maybe a, MAP(k, a))
updateLookupWithKey f key m = let !changed = updateWithKey f key m in (UPDATED(changed !? key, m !? key), changed)

updateMin, updateMax :: (a -> Maybe a) -> MAP(k, a) -> MAP(k, a)
updateMin f m = updateMinWithKey (const f) m
updateMax f m = updateMaxWithKey (const f) m

updateMinWithKey, updateMaxWithKey :: (KEY(k) -> a -> Maybe a) -> MAP(k, a) -> MAP(k, a)
updateMinWithKey f m = Tree.updateMin (\k x -> f k x >>= (Just STORE)) m
updateMaxWithKey f m = Tree.updateMax (\k x -> f k x >>= (Just STORE)) m

mergeWithKey :: ORD(k) (KEY(k) -> a -> b -> Maybe c) -> (MAP(k, a) -> MAP(k, c)) -> (MAP(k, b) -> MAP(k, c))
  -> MAP(k, a) -> MAP(k, b) -> MAP(k, c)
mergeWithKey f left right x y = Tree.mergeWithKey (\k a b -> f k a b >>= (Just STORE)) left right x y

unionWith :: ORD(k) (a -> a -> a) -> MAP(k, a) -> MAP(k, a) -> MAP(k, a)
unionWith f x y = unionWithKey (\_ a b -> f a b) x y

unionWithKey :: ORD(k) (KEY(k) -> a -> a -> a) -> MAP(k, a) -> MAP(k, a) -> MAP(k, a)
unionWithKey f x y = Tree.mergeWithKey (\k a b -> Just STORE f k a b) id id x y

unionsWith :: Foldable t => ORD(k) (a -> a -> a) -> t (MAP(k, a)) -> MAP(k, a)
unionsWith f maps = Base.foldl' (unionWith f) Tree.empty maps

differenceWith :: ORD(k) (a -> b -> Maybe a) -> MAP(k, a) -> MAP(k, b) -> MAP(k, a)
differenceWith f x y = differenceWithKey (const f) x y

differenceWithKey :: ORD(k) (KEY(k) -> a -> b -> Maybe a) -> MAP(k, a) -> MAP(k, b) -> MAP(k, a)
differenceWithKey f x y = mergeWithKey f id (const Tree.empty) x y

intersectionWith :: ORD(k) (a -> b -> c) -> MAP(k, a) -> MAP(k, b) -> MAP(k, c)
intersectionWith f x y = intersectionWithKey (\_ a b -> f a b) x y

intersectionWithKey :: ORD(k) (KEY(k) -> a -> b -> c) -> MAP(k, a) -> MAP(k, b) -> MAP(k, c)
intersectionWithKey f x y =
  Tree.mergeWithKey (\k a b -> Just STORE f k a b) (const Tree.empty) (const Tree.empty) x y

map :: (a -> b) -> MAP(k, a) -> MAP(k, b)
map f m = mapWithKey (\_ x -> f x) m

mapWithKey :: (KEY(k) -> a -> b) -> MAP(k, a) -> MAP(k, b)
mapWithKey f m = Tree.mapBoxed (\k x -> Box STORE f k x) m

traverseWithKey :: Applicative f => (KEY(k) -> a -> f b) -> MAP(k, a) -> f (MAP(k, b))
traverseWithKey f m = fmap (map id) (Tree.traverseWithKey f m)

traverseMaybeWithKey :: Applicative f => (KEY(k) -> a -> f (Maybe b)) -> MAP(k, a) -> f (MAP(k, b))
traverseMaybeWithKey f m = fmap (mapMaybe id) (Tree.traverseWithKey f m)

mapAccum :: (s -> a -> (s, b)) -> s -> MAP(k, a) -> (s, MAP(k, b))
mapAccum f start m = fmap (map id) (mapAccumL f start m)

mapAccumWithKey, mapAccumRWithKey :: (s -> KEY(k) -> a -> (s, b)) -> s -> MAP(k, a) -> (s, MAP(k, b))
mapAccumWithKey f start m = mapAccum (uncurry . f) start (mapWithKey (,) m)
mapAccumRWithKey f start m = fmap (map id) (mapAccumR (uncurry . f) start (mapWithKey (,) m))

mapKeysWith :: ORD(j) (a -> a -> a) -> (KEY(k) -> KEY(j)) -> MAP(k, a) -> MAP(j, a)
mapKeysWith combine f m = foldlWithKey' (\moved k x -> insertWith combine (f k) x moved) Tree.empty m

mapMaybe :: (a -> Maybe b) -> MAP(k, a) -> MAP(k, b)
mapMaybe f m = mapMaybeWithKey (\_ x -> f x) m

mapMaybeWithKey :: (KEY(k) -> a -> Maybe b) -> MAP(k, a) -> MAP(k, b)
mapMaybeWithKey f m = Tree.mapMaybeWithKey (\k x -> f k x >>= (Just STORE)) m

mapEither :: (a -> Either b c) -> MAP(k, a) -> (MAP(k, b), MAP(k, c))
mapEither f m = mapEitherWithKey (const f) m

mapEitherWithKey :: (KEY(k) -> a -> Either b c) -> MAP(k, a) -> (MAP(k, b), MAP(k, c))
mapEitherWithKey f m = (mapMaybe (either Just (const Nothing)) both, mapMaybe (either (const Nothing) Just) both)
  where both = mapWithKey f m

fromSet :: (KEY(k) -> a) -> SET(k) -> MAP(k, a)
fromSet f s = mapWithKey (\k _ -> f k) (Tree.asMap s)

fromList :: ORD(k) [(KEY(k), a)] -> MAP(k, a)
fromList pairs = Base.foldl' (\m (k, x) -> insert k x m) Tree.empty pairs

fromListWith :: ORD(k) (a -> a -> a) -> [(KEY(k), a)] -> MAP(k, a)
fromListWith f pairs = Base.foldl' (\m (k, x) -> insertWith f k x m) Tree.empty pairs

fromListWithKey :: ORD(k) (KEY(k) -> a -> a -> a) -> [(KEY(k), a)] -> MAP(k, a)
fromListWithKey f pairs = Base.foldl' (\m (k, x) -> insertWithKey f k x m) Tree.empty pairs

fromDistinctAscList, fromDistinctDescList :: [(KEY(k), a)] -> MAP(k, a)
fromDistinctAscList pairs = map id (Tree.fromDistinctAscList pairs)
fromDistinctDescList pairs = fromDistinctAscList (reverse pairs)

fromAscList, fromDescList :: EQ(k) [(KEY(k), a)] -> MAP(k, a)
fromAscList pairs = fromAscListWith const pairs
fromDescList pairs = fromDescListWith const pairs

fromAscListWith, fromDescListWith :: EQ(k) (a -> a -> a) -> [(KEY(k), a)] -> MAP(k, a)
fromAscListWith f pairs = fromAscListWithKey (const f) pairs
fromDescListWith f pairs = fromDescListWithKey (const f) pairs

fromAscListWithKey, fromDescListWithKey :: EQ(k) (KEY(k) -> a -> a -> a) -> [(KEY(k), a)] -> MAP(k, a)
fromAscListWithKey f pairs = fromDistinctAscList (Maps.combineNeighbours f pairs)
fromDescListWithKey f pairs = fromDistinctDescList (Maps.combineNeighbours f pairs)
