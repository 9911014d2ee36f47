module Data.List
  ( (++), head, last, tail, init, uncons, singleton, null, length, map, reverse, intersperse
  , intercalate, transpose, subsequences, permutations, foldl, foldl', foldl1, foldl1', foldr, foldr1
  , concat, concatMap, and, or, any, all, sum, product, maximum, minimum, scanl, scanl', scanl1, scanr
  , scanr1, mapAccumL, mapAccumR, iterate, iterate', repeat, replicate, cycle, unfoldr, take, drop
  , splitAt, takeWhile, dropWhile, dropWhileEnd, span, break, stripPrefix, group, inits, tails
  , isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf, elem, notElem, lookup, find, filter, partition
  , (!!), elemIndex, elemIndices, findIndex, findIndices, zip, zip3, zip4, zip5, zip6, zip7, zipWith, zipWith3
  , zipWith4, zipWith5, zipWith6, zipWith7, unzip, unzip3, unzip4, unzip5, unzip6, unzip7
  , lines, words, unlines, unwords, nub, delete, (\\), union
  , intersect, sort, sortOn, insert, nubBy, deleteBy, deleteFirstsBy, unionBy, intersectBy, groupBy
  , sortBy, insertBy, maximumBy, minimumBy, genericLength, genericTake, genericDrop, genericSplitAt
  , genericIndex, genericReplicate
  ) where

infix 5 \\

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse separator (x : xs) = x : [z | y <- xs, z <- [separator, y]]

intercalate :: [a] -> [[a]] -> [a]
intercalate separator parts = concat (intersperse separator parts)

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : xs) : rows) = (x : [y | y : _ <- rows]) : transpose (xs : [ys | _ : ys <- rows])

subsequences, permutations, inits, tails :: [a] -> [[a]]
subsequences list = [] : go list
  where
    go [] = []
    go (x : xs) = [x] : [zs | ys <- go xs, zs <- [ys, x : ys]]
-- In GHC's order: each element in turn is put before some part of a permutation of those before it.
permutations list = list : go [] list
  where
    go _ [] = []
    go before (x : rest) =
      [take n others ++ x : drop n others ++ rest | others <- permutations before, n <- [0 .. length before - 1]]
        ++ go (x : before) rest
inits list = [] : [take n list | (n, _) <- zip [1 ..] list]
tails list = list : case list of { [] -> []; _ : xs -> tails xs }

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step start = go start
  where go seed = case step seed of { Nothing -> []; Just (x, next) -> x : go next }

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd holds xs = foldr (\x rest -> if holds x && null rest then [] else x : rest) [] xs

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix (x : xs) (y : ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf xs ys = isJust (stripPrefix xs ys)
-- A second place in the list runs as far ahead as the suffix is long.
isSuffixOf suffix list = lead suffix list
  where
    lead (_ : xs) (_ : ahead) = lead xs ahead
    lead xs ahead = null xs && suffix == follow list ahead
    follow (_ : ys) (_ : ahead) = follow ys ahead
    follow ys _ = ys
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf wanted@(x : xs) (y : ys) = isSubsequenceOf (if x == y then xs else wanted) ys

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = let (front, back) = span (same x) xs in (x : front) : groupBy same back

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition wanted xs = foldr (\x ~(yes, no) -> if wanted x then (x : yes, no) else (yes, x : no)) ([], []) xs

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex wanted xs = listToMaybe (findIndices wanted xs)

findIndices :: forall a. (a -> Bool) -> [a] -> [Int]
findIndices wanted list = go 0 list
  where
    go :: Int -> [a] -> [Int]
    go !_ [] = []
    go n (x : xs) = if wanted x then n : go (n + 1) xs else go (n + 1) xs

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 = zipWith4 (,,,)

zip5 :: [a] -> [b] -> [c] -> [d] -> [e] -> [(a, b, c, d, e)]
zip5 = zipWith5 (,,,,)

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f as bs cs ds = zipWith id (zipWith3 f as bs cs) ds

zipWith5 :: (a -> b -> c -> d -> e -> f) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f]
zipWith5 f as bs cs ds es = zipWith id (zipWith4 f as bs cs ds) es

unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
unzip4 rows = foldr (\(a, b, c, d) ~(as, bs, cs, ds) -> (a : as, b : bs, c : cs, d : ds)) ([], [], [], []) rows

zip6 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [(a, b, c, d, e, f)]
zip6 = zipWith6 (,,,,,)

zip7 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [(a, b, c, d, e, f, g)]
zip7 = zipWith7 (,,,,,,)

zipWith6 :: (a -> b -> c -> d -> e -> f -> g) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g]
zipWith6 f as bs cs ds es fs = zipWith id (zipWith5 f as bs cs ds es) fs

zipWith7 :: (a -> b -> c -> d -> e -> f -> g -> h) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [h]
zipWith7 f as bs cs ds es fs gs = zipWith id (zipWith6 f as bs cs ds es fs) gs

unzip5 :: [(a, b, c, d, e)] -> ([a], [b], [c], [d], [e])
unzip5 = foldr (\(a, b, c, d, e) ~(as, bs, cs, ds, es) -> (a : as, b : bs, c : cs, d : ds, e : es)) ([], [], [], [], [])

unzip6 :: [(a, b, c, d, e, f)] -> ([a], [b], [c], [d], [e], [f])
unzip6 = foldr step ([], [], [], [], [], [])
  where step (a, b, c, d, e, f) ~(as, bs, cs, ds, es, fs) = (a : as, b : bs, c : cs, d : ds, e : es, f : fs)

unzip7 :: [(a, b, c, d, e, f, g)] -> ([a], [b], [c], [d], [e], [f], [g])
unzip7 = foldr step ([], [], [], [], [], [], [])
  where
    step (a, b, c, d, e, f, g) ~(as, bs, cs, ds, es, fs, gs) = (a : as, b : bs, c : cs, d : ds, e : es, f : fs, g : gs)

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same list = go [] list
  where
    go _ [] = []
    go seen (x : xs) = if any (`same` x) seen then go seen xs else x : go (x : seen) xs

delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
xs \\ ys = deleteFirstsBy (==) xs ys
union xs ys = unionBy (==) xs ys
intersect xs ys = intersectBy (==) xs ys

deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = foldl (flip (deleteBy same)) xs ys
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs
intersectBy same xs ys = [x | not (null xs || null ys), x <- xs, any (same x) ys]

insert :: Ord a => a -> [a] -> [a]
insert x xs = insertBy compare x xs

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order x (y : ys) | GT <- order x y = y : insertBy order x ys
insertBy _ x ys = x : ys

sort :: Ord a => [a] -> [a]
sort xs = sortBy compare xs

sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn key xs = map snd (sortBy (comparing fst) [let !k = key x in (k, x) | x <- xs])

-- A stable merge sort, which starts from the runs that the list already has.
sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order list = mergeAll (runs list)
  where
    exceeds x y = case order x y of { GT -> True; _ -> False }
    runs (x : y : rest) = if exceeds x y then falling y [x] rest else rising y [x] rest
    runs short = [short]
    falling x run (y : ys) | exceeds x y = falling y (x : run) ys
    falling x run rest = (x : run) : runs rest
    rising x run (y : ys) | not (exceeds x y) = rising y (x : run) ys
    rising x run rest = let !ordered = reverse (x : run) in ordered : runs rest
    mergeAll [xs] = xs
    mergeAll several = mergeAll (mergePairs several)
    mergePairs (xs : ys : rest) = let !merged = merge xs ys in merged : mergePairs rest
    mergePairs short = short
    merge left@(x : xs) right@(y : ys) = if exceeds x y then y : merge left ys else x : merge xs right
    merge [] right = right
    merge left [] = left

genericLength :: Num n => [a] -> n
genericLength xs = foldr (\_ n -> 1 + n) 0 xs

genericTake, genericDrop :: Integral n => n -> [a] -> [a]
genericTake n list = if n <= 0 then [] else case list of { [] -> []; x : xs -> x : genericTake (n - 1) xs }
genericDrop n list = if n <= 0 then list else case list of { [] -> []; _ : xs -> genericDrop (n - 1) xs }

genericSplitAt :: Integral n => n -> [a] -> ([a], [a])
genericSplitAt n xs = (genericTake n xs, genericDrop n xs)

genericIndex :: Integral n => [a] -> n -> a
genericIndex xs n
  | n < 0 = error "List.genericIndex: negative argument."
  | otherwise = fromMaybe (error "List.genericIndex: index too large.") (listToMaybe (genericDrop n xs))

genericReplicate :: Integral n => n -> a -> [a]
genericReplicate n x = genericTake n (repeat x)
