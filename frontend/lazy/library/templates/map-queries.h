-- The functions of `Data.Map` and `Data.IntMap` that store no new value, and so are the same when strict.

infixl 9 !, !?, \\

member, notMember :: ORD(k) KEY(k) -> MAP(k, a) -> Bool
member key m = isJust (Tree.lookup key m)
notMember key m = isNothing (Tree.lookup key m)

findWithDefault :: ORD(k) a -> KEY(k) -> MAP(k, a) -> a
findWithDefault absent key m = fromMaybe absent (Tree.lookup key m)

(!) :: ORD(k) MAP(k, a) -> KEY(k) -> a
m ! key = findWithDefault (error ABSENT(key)) key m

(!?) :: ORD(k) MAP(k, a) -> KEY(k) -> Maybe a
m !? key = Tree.lookup key m

lookupLT, lookupLE, lookupGT, lookupGE :: ORD(k) KEY(k) -> MAP(k, a) -> Maybe (KEY(k), a)
lookupLT key m = Tree.lastWhere (< key) m
lookupLE key m = Tree.lastWhere (<= key) m
lookupGT key m = Tree.firstWhere (> key) m
lookupGE key m = Tree.firstWhere (>= key) m

delete :: ORD(k) KEY(k) -> MAP(k, a) -> MAP(k, a)
delete key m = Tree.alter (const Nothing) key m

unions :: Foldable t => ORD(k) t (MAP(k, a)) -> MAP(k, a)
unions maps = Base.foldl' union Tree.empty maps

difference, (\\), intersection :: ORD(k) MAP(k, a) -> MAP(k, b) -> MAP(k, a)
difference x y = Tree.mergeWithKey (\_ _ _ -> Nothing) id (const Tree.empty) x y
(\\) = difference
intersection x y = Tree.mergeWithKey (\_ a _ -> Just a) (const Tree.empty) (const Tree.empty) x y

restrictKeys, withoutKeys :: ORD(k) MAP(k, a) -> SET(k) -> MAP(k, a)
restrictKeys m s = intersection m (Tree.asMap s)
withoutKeys m s = difference m (Tree.asMap s)

disjoint :: ORD(k) MAP(k, a) -> MAP(k, b) -> Bool
disjoint x y = Tree.null (intersection x y)

compose :: ORD(j) MAP(j, a) -> MAP(k, KEY(j)) -> MAP(k, a)
compose second first = Tree.mapMaybeWithKey (\_ key -> second !? key) first

isSubmapOf, isProperSubmapOf :: ORD(k) Eq a => MAP(k, a) -> MAP(k, a) -> Bool
isSubmapOf = isSubmapOfBy (==)
isProperSubmapOf = isProperSubmapOfBy (==)

isSubmapOfBy, isProperSubmapOfBy :: ORD(k) (a -> b -> Bool) -> MAP(k, a) -> MAP(k, b) -> Bool
isSubmapOfBy agrees x y = foldrWithKey (\k a rest -> any (agrees a) (y !? k) && rest) True x
isProperSubmapOfBy agrees x y = size x < size y && isSubmapOfBy agrees x y

mapKeys :: ORD(j) (KEY(k) -> KEY(j)) -> MAP(k, a) -> MAP(j, a)
mapKeys f m = foldlWithKey' (\moved k x -> Tree.insert (f k) x moved) Tree.empty m

foldr, foldr' :: (a -> b -> b) -> b -> MAP(k, a) -> b
foldr = Base.foldr
foldr' = Base.foldr'

foldl, foldl' :: (b -> a -> b) -> b -> MAP(k, a) -> b
foldl = Base.foldl
foldl' = Base.foldl'

foldrWithKey' :: (KEY(k) -> a -> b -> b) -> b -> MAP(k, a) -> b
foldrWithKey' f z m = Base.foldl' (\after (k, x) -> f k x after) z (toDescList m)

foldMapWithKey :: Monoid m => (KEY(k) -> a -> m) -> MAP(k, a) -> m
foldMapWithKey f m = foldrWithKey (\k x rest -> f k x <> rest) mempty m

elems :: MAP(k, a) -> [a]
elems m = foldr (:) [] m

keys :: MAP(k, a) -> [KEY(k)]
keys m = foldrWithKey (\k _ rest -> k : rest) [] m

toList, toAscList, toDescList :: MAP(k, a) -> [(KEY(k), a)]
toList = assocs
toAscList = assocs
toDescList m = foldlWithKey (\rest k x -> (k, x) : rest) [] m

filter :: (a -> Bool) -> MAP(k, a) -> MAP(k, a)
filter wanted m = filterWithKey (\_ x -> wanted x) m

filterWithKey :: (KEY(k) -> a -> Bool) -> MAP(k, a) -> MAP(k, a)
filterWithKey wanted m = Tree.mapMaybeWithKey (\k x -> if wanted k x then Just x else Nothing) m

partition :: (a -> Bool) -> MAP(k, a) -> (MAP(k, a), MAP(k, a))
partition wanted m = partitionWithKey (\_ x -> wanted x) m

partitionWithKey :: (KEY(k) -> a -> Bool) -> MAP(k, a) -> (MAP(k, a), MAP(k, a))
partitionWithKey wanted m = (filterWithKey wanted m, filterWithKey (\k x -> not (wanted k x)) m)

split :: ORD(k) KEY(k) -> MAP(k, a) -> (MAP(k, a), MAP(k, a))
split key m = case splitLookup key m of (less, _, more) -> (less, more)

findMin, findMax :: MAP(k, a) -> (KEY(k), a)
findMin m = fromMaybe (error (NAME ++ ".findMin: empty map has no minimal element")) (lookupMin m)
findMax m = fromMaybe (error (NAME ++ ".findMax: empty map has no maximal element")) (lookupMax m)

deleteFindMin, deleteFindMax :: MAP(k, a) -> ((KEY(k), a), MAP(k, a))
deleteFindMin m = (findMin m, deleteMin m)
deleteFindMax m = (findMax m, deleteMax m)

minViewWithKey, maxViewWithKey :: MAP(k, a) -> Maybe ((KEY(k), a), MAP(k, a))
minViewWithKey m = fmap (, deleteMin m) (lookupMin m)
maxViewWithKey m = fmap (, deleteMax m) (lookupMax m)

minView, maxView :: MAP(k, a) -> Maybe (a, MAP(k, a))
minView m = fmap (\(_, x) -> (x, deleteMin m)) (lookupMin m)
maxView m = fmap (\(_, x) -> (x, deleteMax m)) (lookupMax m)
