-- The basic types and functions, equality and order.

infixr 5 `Cons`
infix 4 ==, /=, <, <=, >=, >
infixl 1 &
infixl 0 `on`
infixr 6 `thenCompare`

data Bool = False | True deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)
data Maybe a = Nothing | Just a deriving (Eq, Ord, Show, Read, Functor, Traversable)
data Either a b = Left a | Right b deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

-- Programs know these as `[a]`, `[]` and `:`.
data List a = Nil | Cons a (List a) deriving (Eq, Ord)

type String = [Char]

infixr 5 :|

data NonEmpty a = a :| [a] deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

class IsString a where
  fromString :: String -> a

instance a ~ Char => IsString [a] where
  fromString string = string

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x <= y = case compare x y of { GT -> False; _ -> True }
  x > y = case compare x y of { GT -> True; _ -> False }
  x >= y = case compare x y of { LT -> False; _ -> True }
  max x y = if x <= y then y else x
  min x y = if x <= y then x else y

class Bounded a where
  minBound, maxBound :: a

thenCompare :: Ordering -> Ordering -> Ordering
thenCompare EQ rest = rest
thenCompare first _ = first

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing f x y = compare (f x) (f y)

newtype Down a = Down { getDown :: a } deriving (Eq, Functor, Foldable, Traversable) deriving newtype (Num, Semigroup, Monoid)

instance Ord a => Ord (Down a) where
  compare (Down x) (Down y) = compare y x

instance Show a => Show (Down a) where
  showsPrec d (Down x) = showParen (d > 10) (showString "Down " . showsPrec 11 x)

not :: Bool -> Bool
not b = if b then False else True

otherwise :: Bool
otherwise = True

bool :: a -> a -> Bool -> a
bool no yes b = if b then yes else no

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

-- What `(op y)` means, when `y` has to be shared.
rightSection :: (a -> b -> c) -> b -> a -> c
rightSection f y x = f x y

(&) :: a -> (a -> b) -> b
x & f = f x

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on op f x y = op (f x) (f y)

fix :: (a -> a) -> a
fix f = let x = f x in x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step = go
  where go x = if done x then x else go (step x)

asTypeOf :: a -> a -> a
asTypeOf x _ = x

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

swap :: (a, b) -> (b, a)
swap (x, y) = (y, x)

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f pair = f (fst pair) (snd pair)

maybe :: b -> (a -> b) -> Maybe a -> b
maybe none _ Nothing = none
maybe _ f (Just x) = f x

isJust, isNothing :: Maybe a -> Bool
isJust = \case { Nothing -> False; _ -> True }
isNothing = \case { Nothing -> True; _ -> False }

fromJust :: Maybe a -> a
fromJust Nothing = error "Maybe.fromJust: Nothing"
fromJust (Just x) = x

fromMaybe :: a -> Maybe a -> a
fromMaybe none Nothing = none
fromMaybe _ (Just x) = x

listToMaybe :: [a] -> Maybe a
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x

maybeToList :: Maybe a -> [a]
maybeToList Nothing = []
maybeToList (Just x) = [x]

catMaybes :: [Maybe a] -> [a]
catMaybes xs = [x | Just x <- xs]

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f xs = [y | x <- xs, Just y <- [f x]]

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y

lefts :: [Either a b] -> [a]
lefts xs = [x | Left x <- xs]

rights :: [Either a b] -> [b]
rights xs = [y | Right y <- xs]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers xs = foldr (either left right) ([], []) xs
  where
    left x ~(ls, rs) = (x : ls, rs)
    right y ~(ls, rs) = (ls, y : rs)

isLeft, isRight :: Either a b -> Bool
isLeft = \case { Left _ -> True; _ -> False }
isRight = \case { Left _ -> False; _ -> True }

fromLeft :: a -> Either a b -> a
fromLeft other x = either id (const other) x

fromRight :: b -> Either a b -> b
fromRight other x = either (const other) id x
