-- The instances of `Map` and `IntMap`.

assocs :: MAP(k, a) -> [(KEY(k), a)]
assocs m = foldrWithKey (\k x rest -> (k, x) : rest) [] m

instance KEYS(Eq) Eq a => Eq (MAP(k, a)) where
  x == y = size x == size y && assocs x == assocs y

instance KEYS(Ord) Ord a => Ord (MAP(k, a)) where
  compare = comparing assocs

instance KEYS(Show) Show a => Show (MAP(k, a)) where
  showsPrec d m = showParen (d > 10) (showString "fromList " . shows (assocs m))

instance KEYS(Read) ORD(k) Read a => Read (MAP(k, a)) where
  readsPrec d = readParen (d > 10) $ \s ->
    [(strictFoldlList (\m (k, x) -> insert k x m) empty pairs, u) | t <- expectTokens "fromList" s, (pairs, u) <- reads t]

instance Functor FUNCTOR where
  fmap f m = mapBoxed (\_ x -> Box (f x)) m

instance Foldable FUNCTOR where
  foldr f z m = foldrWithKey (\_ x rest -> f x rest) z m
  foldl f z m = foldlWithKey (\before _ x -> f before x) z m
  foldl' f z m = foldlWithKey' (\before _ x -> f before x) z m
  sum = foldl' (+) 0
  length = size
  null = null

instance Traversable FUNCTOR where
  traverse f m = traverseWithKey (\_ x -> f x) m

instance ORD(k) Semigroup (MAP(k, a)) where
  (<>) = union

instance ORD(k) Monoid (MAP(k, a)) where
  mempty = empty
