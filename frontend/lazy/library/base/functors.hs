-- Monoids, functors and monads.

infixr 6 <>
infixl 4 <$, $>, <$>, <$!>, <*>, <*, *>, <**>
infixl 3 <|>
infixl 1 >>, >>=, <&>
infixr 1 =<<, >=>, <=<

class Semigroup a where
  (<>) :: a -> a -> a
  sconcat :: NonEmpty a -> a
  stimes :: Integral n => n -> a -> a
  sconcat (x :| xs) = foldr1List (<>) (x : xs)
  stimes n x
    | n <= 0 = error "stimes: positive multiplier expected"
    | n == 1 = x
    | even n = stimes (n `quot` 2) (x <> x)
    | otherwise = x <> stimes (n - 1) x

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend = (<>)
  mconcat xs = foldrList mappend mempty xs

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ m = fmap (\_ -> x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  f <*> x = liftA2 id f x
  liftA2 f x y = fmap f x <*> y
  x *> y = (id <$ x) <*> y
  x <* y = liftA2 const x y

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> k = m >>= \_ -> k
  return = pure

class Monad m => MonadFail m where
  fail :: String -> m a

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some x = let { several = liftA2 (:) x others; others = several <|> pure [] } in several
  many x = let { several = liftA2 (:) x others; others = several <|> pure [] } in others

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus = (<|>)

instance Semigroup [a] where
  (<>) = (++)
  stimes n xs = concat (replicate (fromIntegral n) xs)

instance Monoid [a] where
  mempty = []
  mconcat = concat'List

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure = returnList
  fs <*> xs = [f x | f <- fs, x <- xs]
  liftA2 f xs ys = [f x y | x <- xs, y <- ys]
  (*>) = thenList

instance Monad [] where
  (>>=) = bindList
  (>>) = thenList
  return = returnList

returnList :: a -> [a]
returnList x = [x]

bindList :: [a] -> (a -> [b]) -> [b]
bindList xs f = concatMap'List f xs

thenList :: [a] -> [b] -> [b]
thenList xs ys = [y | _ <- xs, y <- ys]

guard'List :: Bool -> [()]
guard'List holds = [() | holds]

instance MonadFail [] where
  fail _ = []

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

instance Semigroup (NonEmpty a) where
  (x :| xs) <> ~(y :| ys) = x :| xs ++ y : ys

instance Applicative NonEmpty where
  pure x = x :| []
  (<*>) = ap

instance Monad NonEmpty where
  ~(x :| xs) >>= f = let y :| ys = f x in y :| ys ++ concatMap (toList . f) xs

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> y = y
  x <> Nothing = x
  Just x <> Just y = Just (x <> y)

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Applicative Maybe where
  pure = Just
  Just f <*> x = fmap f x
  Nothing <*> _ = Nothing
  x *> y = x >> y

instance Monad Maybe where
  Just x >>= f = f x
  Nothing >>= _ = Nothing

instance MonadFail Maybe where
  fail _ = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> y = y
  x <|> _ = x

instance MonadPlus Maybe

instance Semigroup (Either a b) where
  Left _ <> y = y
  x <> _ = x

instance Applicative (Either e) where
  pure = Right
  Left e <*> _ = Left e
  Right f <*> x = fmap f x

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= f = f x

instance Semigroup Ordering where
  (<>) = thenCompare

instance Monoid Ordering where
  mempty = EQ

instance Semigroup b => Semigroup (a -> b) where
  (f <> g) x = f x <> g x

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty

instance Functor ((->) r) where
  fmap f g x = f (g x)

instance Applicative ((->) r) where
  pure x _ = x
  (f <*> g) x = f x (g x)

instance Monad ((->) r) where
  (f >>= k) x = k (f x) x

(<$>) :: Functor f => (a -> b) -> f a -> f b
(<$>) = fmap

(<&>) :: Functor f => f a -> (a -> b) -> f b
m <&> f = fmap f m

($>) :: Functor f => f a -> b -> f b
m $> x = x <$ m

void :: Functor f => f a -> f ()
void m = () <$ m

(<**>) :: Applicative f => f a -> f (a -> b) -> f b
x <**> f = liftA2 (&) x f

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA = liftABy pure (<*>)

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f x y z = liftA2 f x y <*> z

optional :: Alternative f => f a -> f (Maybe a)
optional x = fmap Just x <|> pure Nothing

guard :: Alternative f => Bool -> f ()
guard holds = if holds then pure () else empty

when, unless :: Applicative f => Bool -> f () -> f ()
when holds action = if holds then action else pure ()
unless holds action = if holds then pure () else action

forever :: Applicative f => f a -> f b
forever action = let again = action *> again in again

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(f >=> g) x = f x >>= g

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(g <=< f) x = f x >>= g

join :: Monad m => m (m a) -> m a
join m = m >>= id

liftM, (<$!>) :: Monad m => (a -> b) -> m a -> m b
liftM = liftMBy (>>=) return
f <$!> m = m >>= \x -> return $! f x

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 = liftM2By (>>=) (>>=) return

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f mx my mz = do { x <- mx; y <- my; z <- mz; return (f x y z) }

liftM4 :: Monad m => (a -> b -> c -> d -> e) -> m a -> m b -> m c -> m d -> m e
liftM4 f ma mb mc md = liftM3 f ma mb mc `ap` md

liftM5 :: Monad m => (a -> b -> c -> d -> e -> f) -> m a -> m b -> m c -> m d -> m e -> m f
liftM5 f ma mb mc md me = liftM4 f ma mb mc md `ap` me

ap :: Monad m => m (a -> b) -> m a -> m b
ap = apBy (>>=) (>>=) return

-- These take methods in the place of a dictionary. So an instance that says `(<*>) = ap` does not refer to
-- its own dictionary, which would then be recursive, and be built at run time.
liftABy :: (g -> fg) -> (fg -> fa -> fb) -> g -> fa -> fb
liftABy unit apply f x = apply (unit f) x

liftMBy :: (ma -> (a -> mb) -> mb) -> (b -> mb) -> (a -> b) -> ma -> mb
liftMBy bind unit f m = bind m (\x -> unit (f x))

liftM2By :: (ma -> (a -> mc) -> mc) -> (mb -> (b -> mc) -> mc) -> (c -> mc) -> (a -> b -> c) -> ma -> mb -> mc
liftM2By bindX bindY unit f mx my = bindX mx (\x -> bindY my (\y -> unit (f x y)))

apBy :: (mf -> ((a -> b) -> mb) -> mb) -> (ma -> (a -> mb) -> mb) -> (b -> mb) -> mf -> ma -> mb
apBy bindF bindX unit mf mx = bindF mf (\f -> bindX mx (\x -> unit (f x)))

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter wanted m = m >>= \x -> if wanted x then return x else mzero

filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM wanted xs = foldrList (\x -> liftA2 (\keep -> if keep then (x :) else id) (wanted x)) (pure []) xs

zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM f xs = fmap unzip (traverse f xs)

replicateM :: Applicative m => Int -> m a -> m [a]
replicateM n action = if n <= 0 then pure [] else liftA2 (:) action (replicateM (n - 1) action)

replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ n action = if n <= 0 then pure () else action *> replicateM_ (n - 1) action
