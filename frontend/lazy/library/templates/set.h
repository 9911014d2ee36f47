-- The functions of `Data.Set` and `Data.IntSet` that follow from the others.

infixl 9 \\

empty :: SET(a)
empty = WRAP Tree.empty

null :: SET(a) -> Bool
null (WRAP m) = Tree.null m

notMember :: ORD(a) KEY(a) -> SET(a) -> Bool
notMember x s = not (member x s)

union, (\\) :: ORD(a) SET(a) -> SET(a) -> SET(a)
union = (<>)
(\\) = difference

unions :: Foldable t => ORD(a) t (SET(a)) -> SET(a)
unions sets = Base.foldl' union empty sets

isSubsetOf, isProperSubsetOf, disjoint :: ORD(a) SET(a) -> SET(a) -> Bool
isSubsetOf x y = foldr (\a rest -> member a y && rest) True x
isProperSubsetOf x y = size x < size y && isSubsetOf x y
disjoint x y = null (intersection x y)

alterF :: Functor f => ORD(a) (Bool -> f Bool) -> KEY(a) -> SET(a) -> f (SET(a))
alterF f x s = fmap (\isIn -> if isIn then insert x s else delete x s) (f (member x s))

partition :: (KEY(a) -> Bool) -> SET(a) -> (SET(a), SET(a))
partition wanted s = (filter wanted s, filter (not . wanted) s)

split :: ORD(a) KEY(a) -> SET(a) -> (SET(a), SET(a))
split x s = case splitMember x s of (less, _, more) -> (less, more)

map :: ORD(b) (KEY(a) -> KEY(b)) -> SET(a) -> SET(b)
map f s = foldl' (\others x -> insert (f x) others) empty s

mapMonotonic :: (KEY(a) -> KEY(b)) -> SET(a) -> SET(b)
mapMonotonic f s = fromDistinctAscList (Base.map f (toList s))

fold, foldr' :: (KEY(a) -> b -> b) -> b -> SET(a) -> b
fold = foldr
foldr' f z s = Base.foldl' (flip f) z (toDescList s)

foldl :: (b -> KEY(a) -> b) -> b -> SET(a) -> b
foldl f z s = Base.foldl f z (toList s)

toList, elems, toAscList :: SET(a) -> [KEY(a)]
toList s = foldr (:) [] s
elems = toList
toAscList = toList

fromList :: ORD(a) [KEY(a)] -> SET(a)
fromList xs = Base.foldl' (flip insert) empty xs

fromAscList, fromDescList :: EQ(a) [KEY(a)] -> SET(a)
fromAscList xs = fromDistinctAscList (Base.map fst (Maps.combineNeighbours (\_ _ _ -> ()) (Base.map (, ()) xs)))
fromDescList xs = fromAscList (reverse xs)

fromDistinctDescList :: [KEY(a)] -> SET(a)
fromDistinctDescList xs = fromDistinctAscList (reverse xs)

findMin, findMax :: SET(a) -> KEY(a)
findMin s = fromMaybe (error "Set.findMin: empty set has no minimal element") (lookupMin s)
findMax s = fromMaybe (error "Set.findMax: empty set has no maximal element") (lookupMax s)

deleteFindMin, deleteFindMax :: SET(a) -> (KEY(a), SET(a))
deleteFindMin s = (findMin s, deleteMin s)
deleteFindMax s = (findMax s, deleteMax s)

minView, maxView :: SET(a) -> Maybe (KEY(a), SET(a))
minView s = fmap (, deleteMin s) (lookupMin s)
maxView s = fmap (, deleteMax s) (lookupMax s)

instance KEYS(Read) ORD(k) Read (SET(k)) where
  readsPrec d = readParen (d > 10) $ \s -> [(fromList xs, u) | t <- expectTokens "fromList" s, (xs, u) <- reads t]
