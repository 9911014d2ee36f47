{-# LANGUAGE PatternSynonyms #-}
module Data.Sequence
  ( Seq (Empty, (:<|), (:|>)), empty, singleton, (<|), (|>), (><), fromList, fromFunction, replicate,
    replicateA, replicateM, cycleTaking, iterateN, unfoldr, unfoldl, null, length, ViewL (..), viewl,
    ViewR (..), viewr, scanl, scanl1, scanr, scanr1, tails, inits, chunksOf, takeWhileL, takeWhileR,
    dropWhileL, dropWhileR, spanl, spanr, breakl, breakr, partition, filter, sort, sortBy, sortOn,
    unstableSort, unstableSortBy, unstableSortOn, lookup, (!?), index, adjust, adjust', update, take, drop,
    insertAt, deleteAt, splitAt, elemIndexL, elemIndicesL, elemIndexR, elemIndicesR, findIndexL,
    findIndicesL, findIndexR, findIndicesR, foldMapWithIndex, foldlWithIndex, foldrWithIndex, mapWithIndex,
    traverseWithIndex, reverse, intersperse, zip, zipWith, zip3, zipWith3, zip4, zipWith4, unzip, unzipWith
  ) where

import qualified Data.List as List
import FingerTrees

infixr 5 <|, :<, :<|, ><
infixl 5 |>, :>, :|>

data ViewL a = EmptyL | a :< Seq a deriving (Eq, Ord, Show, Functor, Foldable, Traversable)
data ViewR a = EmptyR | Seq a :> a deriving (Eq, Ord, Show, Functor, Foldable, Traversable)

pattern Empty :: Seq a
pattern Empty = None

pattern (:<|) :: a -> Seq a -> Seq a
pattern x :<| xs <- (viewl -> x :< xs) where x :<| xs = x <| xs

pattern (:|>) :: Seq a -> a -> Seq a
pattern xs :|> x <- (viewr -> xs :> x) where xs :|> x = xs |> x

instance Eq a => Eq (Seq a) where xs == ys = size xs == size ys && toList xs == toList ys
instance Ord a => Ord (Seq a) where compare = comparing toList
instance Show a => Show (Seq a) where showsPrec d xs = showParen (d > 10) (showString "fromList " . shows (toList xs))
instance Semigroup (Seq a) where (<>) = (><)
instance Monoid (Seq a) where mempty = None
instance Applicative Seq where { pure = singleton; (<*>) = ap }
instance Monad Seq where xs >>= f = foldl' (\before x -> before >< f x) None xs
instance MonadFail Seq where fail _ = None
instance Alternative Seq where { empty = None; (<|>) = (><) }
instance MonadPlus Seq

empty :: Seq a
empty = None

singleton :: a -> Seq a
singleton x = Single (Leaf x)

(<|) :: a -> Seq a -> Seq a
x <| xs = cons (Leaf x) xs

(|>) :: Seq a -> a -> Seq a
xs |> x = snoc xs (Leaf x)

(><) :: Seq a -> Seq a -> Seq a
xs >< ys = append xs [] ys

viewl :: Seq a -> ViewL a
viewl None = EmptyL
viewl xs | Leaf x <- firstNode xs, !rest <- dropFirst xs = x :< rest

viewr :: Seq a -> ViewR a
viewr None = EmptyR
viewr xs | Leaf x <- lastNode xs, !rest <- dropLast xs = rest :> x

null :: Seq a -> Bool
null xs = size xs == 0

length :: Seq a -> Int
length = size

fromList :: [a] -> Seq a
fromList xs = foldl' (|>) None xs

onList :: ([a] -> [b]) -> Seq a -> Seq b
onList f xs = fromList (f (toList xs))

fromFunction :: Int -> (Int -> a) -> Seq a
fromFunction n f = fromList (map f [0 .. n - 1])

-- The two halves are one tree.
replicate :: Int -> a -> Seq a
replicate n x
  | n < 0 = error "replicate takes a nonnegative integer argument"
  | n == 0 = None
  | half <- replicate (n `quot` 2) x = append half [Leaf x | odd n] half

replicateA, replicateM :: Applicative f => Int -> f a -> f (Seq a)
replicateA n action = fmap fromList (Base.replicateM n action)
replicateM = replicateA

cycleTaking :: Int -> Seq a -> Seq a
cycleTaking n = onList (List.take n . cycle)

iterateN :: Int -> (a -> a) -> a -> Seq a
iterateN n f x = fromList (List.take n (iterate f x))

unfoldr :: (b -> Maybe (a, b)) -> b -> Seq a
unfoldr step = fromList . List.unfoldr step

unfoldl :: (b -> Maybe (b, a)) -> b -> Seq a
unfoldl step = reverse . unfoldr (fmap swap . step)

lookup :: Int -> Seq a -> Maybe a
lookup i xs = if i >= 0 && i < size xs then Just (elementAt i xs) else Nothing

(!?) :: Seq a -> Int -> Maybe a
xs !? i = lookup i xs

index :: Seq a -> Int -> a
index xs i = fromMaybe (error ("index out of bounds in call to: Data.Sequence.index " ++ show i)) (lookup i xs)

adjust, adjust' :: (a -> a) -> Int -> Seq a -> Seq a
adjust f i xs = change (\x -> Leaf (f x)) i xs
adjust' f i xs = change (\x -> Leaf $! f x) i xs

update, insertAt :: Int -> a -> Seq a -> Seq a
update i x xs = change (\_ -> Leaf x) i xs
insertAt i x xs = case splitAt i xs of (front, back) -> append front [Leaf x] back

splitAt :: Int -> Seq a -> (Seq a, Seq a)
splitAt i xs
  | i <= 0 = (None, xs)
  | i >= size xs = (xs, None)
  | Split front x back <- split i xs = (front, cons x back)

take, drop, deleteAt :: Int -> Seq a -> Seq a
take i xs = fst (splitAt i xs)
drop i xs = snd (splitAt i xs)
deleteAt i xs
  | i >= 0, i < size xs, Split front _ back <- split i xs = front >< back
  | otherwise = xs

tails, inits :: Seq a -> Seq (Seq a)
tails xs = iterateN (size xs + 1) dropFirst xs
inits xs = reverse (iterateN (size xs + 1) dropLast xs)

chunksOf :: Int -> Seq a -> Seq (Seq a)
chunksOf n
  | n <= 0 = \xs -> if null xs then None else error "chunksOf: A non-empty sequence can only be broken up into positively-sized chunks."
  | otherwise = unfoldr (\xs -> if null xs then Nothing else Just (splitAt n xs))

spanl, spanr, breakl, breakr, partition :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
spanl holds = breakl (not . holds)
spanr holds = breakr (not . holds)
breakl holds xs = splitAt (fromMaybe (size xs) (findIndexL holds xs)) xs
breakr holds xs = swap (splitAt (maybe 0 (+ 1) (findIndexR holds xs)) xs)
partition holds xs = case List.partition holds (toList xs) of (yes, no) -> (fromList yes, fromList no)

takeWhileL, takeWhileR, dropWhileL, dropWhileR, filter :: (a -> Bool) -> Seq a -> Seq a
takeWhileL holds = fst . spanl holds
takeWhileR holds = fst . spanr holds
dropWhileL holds = snd . spanl holds
dropWhileR holds = snd . spanr holds
filter holds = onList (List.filter holds)

findIndicesL, findIndicesR :: (a -> Bool) -> Seq a -> [Int]
findIndicesL holds = List.findIndices holds . toList
findIndicesR holds xs = [i | i <- [size xs - 1, size xs - 2 .. 0], holds (elementAt i xs)]

findIndexL, findIndexR :: (a -> Bool) -> Seq a -> Maybe Int
findIndexL holds = listToMaybe . findIndicesL holds
findIndexR holds = listToMaybe . findIndicesR holds

elemIndicesL, elemIndicesR :: Eq a => a -> Seq a -> [Int]
elemIndicesL x = findIndicesL (x ==)
elemIndicesR x = findIndicesR (x ==)

elemIndexL, elemIndexR :: Eq a => a -> Seq a -> Maybe Int
elemIndexL x = findIndexL (x ==)
elemIndexR x = findIndexR (x ==)

scanl :: (b -> a -> b) -> b -> Seq a -> Seq b
scanl f z = onList (List.scanl f z)

scanr :: (a -> b -> b) -> b -> Seq a -> Seq b
scanr f z = onList (List.scanr f z)

scanl1, scanr1 :: (a -> a -> a) -> Seq a -> Seq a
scanl1 f = onList (List.scanl1 f)
scanr1 f = onList (List.scanr1 f)

sort, unstableSort :: Ord a => Seq a -> Seq a
sort = onList List.sort
unstableSort = sort

sortBy, unstableSortBy :: (a -> a -> Ordering) -> Seq a -> Seq a
sortBy order = onList (List.sortBy order)
unstableSortBy = sortBy

sortOn, unstableSortOn :: Ord b => (a -> b) -> Seq a -> Seq a
sortOn key = onList (List.sortOn key)
unstableSortOn = sortOn

mapWithIndex :: (Int -> a -> b) -> Seq a -> Seq b
mapWithIndex f = onList (List.zipWith f [0 ..])

traverseWithIndex :: Applicative f => (Int -> a -> f b) -> Seq a -> f (Seq b)
traverseWithIndex f = sequenceA . mapWithIndex f

foldMapWithIndex :: Monoid m => (Int -> a -> m) -> Seq a -> m
foldMapWithIndex f = fold . mapWithIndex f

foldlWithIndex :: (b -> Int -> a -> b) -> b -> Seq a -> b
foldlWithIndex f z = foldl (uncurry . f) z . List.zip [0 ..] . toList

foldrWithIndex :: (Int -> a -> b -> b) -> b -> Seq a -> b
foldrWithIndex f z = foldr (uncurry f) z . List.zip [0 ..] . toList

reverse :: Seq a -> Seq a
reverse = foldl' (flip (<|)) None

intersperse :: a -> Seq a -> Seq a
intersperse x = onList (List.intersperse x)

zip :: Seq a -> Seq b -> Seq (a, b)
zip = zipWith (,)

zipWith :: (a -> b -> c) -> Seq a -> Seq b -> Seq c
zipWith f xs = onList (List.zipWith f (toList xs))

zip3 :: Seq a -> Seq b -> Seq c -> Seq (a, b, c)
zip3 = zipWith3 (,,)

zipWith3 :: (a -> b -> c -> d) -> Seq a -> Seq b -> Seq c -> Seq d
zipWith3 f xs ys = zipWith id (zipWith f xs ys)

zip4 :: Seq a -> Seq b -> Seq c -> Seq d -> Seq (a, b, c, d)
zip4 = zipWith4 (,,,)

zipWith4 :: (a -> b -> c -> d -> e) -> Seq a -> Seq b -> Seq c -> Seq d -> Seq e
zipWith4 f xs ys zs = zipWith id (zipWith3 f xs ys zs)

unzip :: Seq (a, b) -> (Seq a, Seq b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

unzipWith :: (a -> (b, c)) -> Seq a -> (Seq b, Seq c)
unzipWith f = unzip . fmap f
