-- Foldable and Traversable. A name such as `any'List` is the version of `any` for lists.

infix 4 `elem`, `notElem`

class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a

  fold xs = foldMap id xs
  foldMap f xs = foldr (\x rest -> f x `mappend` rest) mempty xs
  foldMap' f xs = foldl' (\before x -> before <> f x) mempty xs
  foldr f z xs = appEndo (foldMap (\x -> Endo (f x)) xs) z
  foldr' f z xs = strictFoldlList (flip f) z (reverse (toList xs))
  foldl f z xs = foldlList f z (toList xs)
  foldl' f z xs = strictFoldlList f z (toList xs)
  foldr1 f xs = foldr1List f (elementsFor "foldr1" xs)
  foldl1 f xs = foldl1List f (elementsFor "foldl1" xs)
  toList xs = foldr (:) [] xs
  null xs = foldr (\_ _ -> False) True xs
  length xs = lengthList (toList xs)
  elem x xs = elemList x (toList xs)
  maximum xs = reduceList (emptyStructure "maximum") max (toList xs)
  minimum xs = reduceList (emptyStructure "minimum") min (toList xs)
  sum xs = sumList (toList xs)
  product xs = productList (toList xs)

emptyStructure :: String -> a
emptyStructure function = error (function ++ ": empty structure")

elementsFor :: Foldable t => String -> t a -> [a]
elementsFor function xs = case toList xs of
  [] -> emptyStructure function
  elements -> elements

instance Foldable [] where
  foldr = foldrList
  foldl = foldlList
  foldl' = strictFoldlList
  foldr1 = foldr1List
  foldl1 = foldl1List
  toList xs = xs
  null = \case { [] -> True; _ -> False }
  length = lengthList
  elem = elemList
  maximum xs = reduceList (emptyList "maximum") max xs
  minimum xs = reduceList (emptyList "minimum") min xs
  sum = sumList
  product = productList

instance Foldable Maybe where
  foldr f z m = maybe z (\x -> f x z) m

newtype Endo a = Endo { appEndo :: a -> a }

instance Semigroup (Endo a) where
  Endo f <> Endo g = Endo (\x -> f (g x))

instance Monoid (Endo a) where
  mempty = Endo id

and, or :: Foldable t => t Bool -> Bool
and xs = and'List (toList xs)
or xs = or'List (toList xs)

any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any holds xs = any'List holds (toList xs)
all holds xs = all'List holds (toList xs)

concat :: Foldable t => t [a] -> [a]
concat xs = concat'List (toList xs)

concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f xs = concatMap'List f (toList xs)

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x xs = not (elem x xs)

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find wanted xs = foldrList (\x later -> if wanted x then Just x else later) Nothing (toList xs)

maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order xs = reduceList (emptyStructure "maximumBy") (\x y -> case order x y of { GT -> x; _ -> y }) (toList xs)
minimumBy order xs = reduceList (emptyStructure "minimumBy") (\x y -> case order x y of { GT -> y; _ -> x }) (toList xs)

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f xs = mapM_'List f (toList xs)

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ xs f = mapM_'List f (toList xs)

mapM_'List :: Monad m => (a -> m b) -> [a] -> m ()
mapM_'List f list = go list
  where
    go [] = return ()
    go (x : xs) = f x >> go xs

forM_'List :: Monad m => [a] -> (a -> m b) -> m ()
forM_'List xs f = mapM_'List f xs

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ actions = mapM_ id actions

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f xs = foldr (\x rest -> f x *> rest) (pure ()) xs

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ xs f = traverse_ f xs

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ actions = traverse_ id actions

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum xs = foldr (<|>) empty xs

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum xs = foldr mplus mzero xs

foldM, foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM f start elements = go start (toList elements)
  where
    go z [] = return z
    go z (x : xs) = f z x >>= \next -> go next xs
foldlM = foldM

foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ f z xs = foldM f z xs >> return ()

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM f z xs = foldM (flip f) z (reverse (toList xs))

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f xs = sequenceA (fmap f xs)
  sequenceA xs = traverse id xs
  mapM f xs = traverse f xs
  sequence xs = sequenceA xs

instance Traversable [] where
  traverse f list = go list
    where
      go [] = pure []
      go (x : xs) = liftA2 (:) (f x) (go xs)

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for xs f = traverse f xs

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM xs f = mapM f xs

-- An action that threads a state, from the left or from the right.
newtype Forwards s a = Forwards (s -> (s, a))
newtype Backwards s a = Backwards (s -> (s, a))

instance Functor (Forwards s) where
  fmap f x = pure f <*> x

instance Applicative (Forwards s) where
  pure x = Forwards (\s -> (s, x))
  Forwards f <*> Forwards x = Forwards (\s -> let { (t, g) = f s; (u, y) = x t } in (u, g y))

instance Functor (Backwards s) where
  fmap f x = pure f <*> x

instance Applicative (Backwards s) where
  pure x = Backwards (\s -> (s, x))
  Backwards f <*> Backwards x = Backwards (\s -> let { (t, y) = x s; (u, g) = f t } in (u, g y))

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f start xs = case traverse (\x -> Forwards (\s -> f s x)) xs of Forwards run -> run start
mapAccumR f start xs = case traverse (\x -> Backwards (\s -> f s x)) xs of Backwards run -> run start
