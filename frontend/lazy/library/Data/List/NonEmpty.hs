module Data.List.NonEmpty
  ( NonEmpty (..), map, intersperse, scanl, scanr, scanl1, scanr1, transpose, sortBy, sortWith, length,
    head, tail, last, init, singleton, (<|), cons, uncons, unfoldr, sort, reverse, inits, tails, iterate,
    repeat, cycle, insert, some1, take, drop, splitAt, takeWhile, dropWhile, span, break, filter, partition,
    group, groupBy, groupWith, groupAllWith, group1, groupBy1, isPrefixOf, nub, nubBy, (!!), zip, zipWith,
    unzip, fromList, toList, nonEmpty, xor, groupWith1, groupAllWith1
  ) where

import qualified Data.List as List

infixr 5 <|
infixl 9 !!

nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x : xs) = Just (x :| xs)

fromList :: [a] -> NonEmpty a
fromList [] = error "NonEmpty.fromList: empty list"
fromList (x : xs) = x :| xs

toList, tail, init :: NonEmpty a -> [a]
toList ~(x :| xs) = x : xs
tail (_ :| xs) = xs
init = List.init . toList

-- For a function that gives something if it is given something.
onList :: Foldable t => ([a] -> [b]) -> t a -> NonEmpty b
onList f = fromList . f . Base.toList

singleton, repeat :: a -> NonEmpty a
singleton x = x :| []
repeat x = x :| List.repeat x

(<|), cons, intersperse :: a -> NonEmpty a -> NonEmpty a
x <| xs = x :| toList xs
cons = (<|)
intersperse = onList . List.intersperse

uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| xs) = (x, nonEmpty xs)

head, last :: NonEmpty a -> a
head (x :| _) = x
last = List.last . toList

length :: NonEmpty a -> Int
length = List.length

(!!) :: NonEmpty a -> Int -> a
xs !! n = toList xs List.!! n

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map f ~(x :| xs) = f x :| List.map f xs

reverse, cycle :: NonEmpty a -> NonEmpty a
reverse = onList List.reverse
cycle = onList List.cycle

transpose :: NonEmpty (NonEmpty a) -> NonEmpty (NonEmpty a)
transpose = onList (List.map fromList . List.transpose . List.map toList)

inits, tails :: Foldable t => t a -> NonEmpty [a]
inits = onList List.inits
tails = onList List.tails

scanl :: Foldable t => (b -> a -> b) -> b -> t a -> NonEmpty b
scanl f z = onList (List.scanl f z)

scanr :: Foldable t => (a -> b -> b) -> b -> t a -> NonEmpty b
scanr f z = onList (List.scanr f z)

scanl1, scanr1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanl1 = onList . List.scanl1
scanr1 = onList . List.scanr1

iterate :: (a -> a) -> a -> NonEmpty a
iterate f = fromList . List.iterate f

unfoldr :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfoldr step seed = fromList (List.unfoldr (fmap step) (Just seed))

some1 :: Alternative f => f a -> f (NonEmpty a)
some1 x = liftA2 (:|) x (many x)

insert :: (Foldable t, Ord a) => a -> t a -> NonEmpty a
insert = onList . List.insert

sort :: Ord a => NonEmpty a -> NonEmpty a
sort = onList List.sort

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy = onList . List.sortBy

sortWith :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty a
sortWith = sortBy . comparing

nub :: Eq a => NonEmpty a -> NonEmpty a
nub = nubBy (==)

nubBy :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty a
nubBy = onList . List.nubBy

take, drop :: Int -> NonEmpty a -> [a]
take n = List.take n . toList
drop n = List.drop n . toList

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt n = List.splitAt n . toList

takeWhile, dropWhile, filter :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile holds = List.takeWhile holds . toList
dropWhile holds = List.dropWhile holds . toList
filter holds = List.filter holds . toList

span, break, partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span holds = List.span holds . toList
break holds = List.break holds . toList
partition holds = List.partition holds . toList

group :: (Foldable t, Eq a) => t a -> [NonEmpty a]
group = groupBy (==)

groupBy :: Foldable t => (a -> a -> Bool) -> t a -> [NonEmpty a]
groupBy same = List.map fromList . List.groupBy same . Base.toList

groupWith :: (Foldable t, Eq b) => (a -> b) -> t a -> [NonEmpty a]
groupWith key = groupBy ((==) `on` key)

groupAllWith :: Ord b => (a -> b) -> [a] -> [NonEmpty a]
groupAllWith key = groupWith key . List.sortOn key

group1 :: Eq a => NonEmpty a -> NonEmpty (NonEmpty a)
group1 = groupBy1 (==)

groupBy1 :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupBy1 = onList . groupBy

groupWith1 :: Eq b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupWith1 key = groupBy1 ((==) `on` key)

groupAllWith1 :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupAllWith1 key = groupWith1 key . sortWith key

isPrefixOf :: Eq a => [a] -> NonEmpty a -> Bool
isPrefixOf xs = List.isPrefixOf xs . toList

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip = zipWith (,)

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(x :| xs) ~(y :| ys) = f x y :| List.zipWith f xs ys

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

xor :: NonEmpty Bool -> Bool
xor = foldr1 (/=)
