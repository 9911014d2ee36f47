-- The list functions of the Prelude. They are plain recursions, which the optimiser fuses.

infixl 9 !!
infixr 5 ++

map :: (a -> b) -> [a] -> [b]
map f list = go list
  where
    go [] = []
    go (x : xs) = f x : go xs

filter :: (a -> Bool) -> [a] -> [a]
filter wanted list = go list
  where
    go [] = []
    go (x : xs) = if wanted x then x : go xs else go xs

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

emptyList :: String -> a
emptyList function = error ("Prelude." ++ function ++ ": empty list")

head, last :: [a] -> a
head (x : _) = x
head [] = emptyList "head"
last list = go (emptyList "last") list
  where
    go x [] = x
    go _ (y : ys) = go y ys

tail, init :: [a] -> [a]
tail (_ : xs) = xs
tail [] = emptyList "tail"
init [] = emptyList "init"
init (first : others) = go first others
  where
    go _ [] = []
    go x (y : ys) = x : go y ys

(!!) :: [a] -> Int -> a
list !! index = if index < 0 then error "Prelude.!!: negative index" else go list index
  where
    go :: [b] -> Int -> b
    go [] !_ = error "Prelude.!!: index too large"
    go (x : xs) n = if n == 0 then x else go xs (n - 1)

reverse :: [a] -> [a]
reverse list = go list []
  where
    go [] done = done
    go (x : xs) done = go xs (x : done)

foldrList :: (a -> b -> b) -> b -> [a] -> b
foldrList f z list = go list
  where
    go [] = z
    go (x : xs) = f x (go xs)

foldlList, strictFoldlList :: forall a b. (b -> a -> b) -> b -> [a] -> b
foldlList f start list = go start list
  where
    go z [] = z
    go z (x : xs) = go (f z x) xs
strictFoldlList f start list = go start list
  where
    go !z [] = z
    go !z (x : xs) = let !next = f z x in go next xs

foldr1List, foldl1List, foldl1' :: (a -> a -> a) -> [a] -> a
foldr1List f list = go list
  where
    go [x] = x
    go (x : xs) = f x (go xs)
    go [] = emptyList "foldr1"
foldl1List f (x : xs) = foldlList f x xs
foldl1List _ [] = emptyList "foldl1"
foldl1' f xs = reduceList (emptyList "foldl1'") f xs

-- A strict fold that starts from the first element. It takes each cell in one place, and so can be fused.
reduceList :: a -> (a -> a -> a) -> [a] -> a
reduceList ifEmpty f list = go False ifEmpty list
  where
    go !_ z [] = z
    go hasStarted z (x : xs) = let !next = if hasStarted then f z x else x in go True next xs

lengthList :: [a] -> Int
lengthList list = go 0 list
  where
    go :: Int -> [b] -> Int
    go !n [] = n
    go !n (_ : xs) = go (n + 1) xs

sumList, productList :: Num a => [a] -> a
sumList xs = strictFoldlList (+) 0 xs
productList xs = strictFoldlList (*) 1 xs

elemList :: Eq a => a -> [a] -> Bool
elemList x xs = any'List (x ==) xs

and'List, or'List :: [Bool] -> Bool
and'List xs = all'List id xs
or'List xs = any'List id xs

any'List, all'List :: (a -> Bool) -> [a] -> Bool
any'List holds list = go list
  where
    go [] = False
    go (x : xs) = holds x || go xs
all'List holds list = go list
  where
    go [] = True
    go (x : xs) = holds x && go xs

concat'List :: [[a]] -> [a]
concat'List [] = []
concat'List (xs : rest) = xs ++ concat'List rest

concatMap'List :: (a -> [b]) -> [a] -> [b]
concatMap'List f list = go list
  where
    go [] = []
    go (x : xs) = f x ++ go xs

scanl, scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl f start list = go start list
  where go z xs = z : case xs of { [] -> []; y : ys -> go (f z y) ys }
scanl' f start list = go start list
  where go !z xs = z : case xs of { [] -> []; y : ys -> go (f z y) ys }

scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
scanl1 f (x : xs) = scanl f x xs
scanl1 _ [] = []
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x : xs) = let rest = scanr1 f xs in f x (head rest) : rest

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x : xs) = let rest = scanr f z xs in f x (head rest) : rest

iterate, iterate' :: (a -> a) -> a -> [a]
iterate f start = go start
  where go x = x : go (f x)
iterate' f start = go start
  where go x = let !next = f x in x : go next

repeat :: a -> [a]
repeat x = let xs = x : xs in xs

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

cycle :: [a] -> [a]
cycle [] = emptyList "cycle"
cycle xs = let ys = xs ++ ys in ys

take, drop :: Int -> [a] -> [a]
take n list
  | n <= 0 = []
  | otherwise = case list of { [] -> []; x : xs -> x : take (n - 1) xs }
drop n list
  | n <= 0 = list
  | otherwise = case list of { [] -> []; _ : xs -> drop (n - 1) xs }

splitAt :: Int -> [a] -> ([a], [a])
splitAt n list | n <= 0 = ([], list)
splitAt _ [] = ([], [])
splitAt n (x : xs) = let (front, back) = splitAt (n - 1) xs in (x : front, back)

takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
takeWhile holds list = go list
  where
    go (x : xs) | holds x = x : go xs
    go _ = []
dropWhile holds list = go list
  where
    go (x : xs) | holds x = go xs
    go rest = rest

span, break :: (a -> Bool) -> [a] -> ([a], [a])
span holds list = go list
  where
    go (x : xs) | holds x = let (front, back) = go xs in (x : front, back)
    go rest = ([], rest)
break holds list = span (\x -> not (holds x)) list

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup key list = go list
  where
    go [] = Nothing
    go ((k, value) : rest) = if key == k then Just value else go rest

zip :: [a] -> [b] -> [(a, b)]
zip (x : xs) (y : ys) = (x, y) : zip xs ys
zip _ _ = []

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f left right = go left right
  where
    go (x : xs) (y : ys) = f x y : go xs ys
    go _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f first second third = go first second third
  where
    go (x : xs) (y : ys) (z : zs) = f x y z : go xs ys zs
    go _ _ _ = []

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)

lines, words :: String -> [String]
lines [] = []
lines text = line : case rest of { [] -> []; _ : more -> lines more }
  where (line, rest) = break (== '\n') text
words text = case dropWhile isSpace text of
  [] -> []
  start -> let (word, rest) = break isSpace start in word : words rest

unlines, unwords :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest
unwords [] = []
unwords (first : others) = first ++ [c | word <- others, c <- ' ' : word]
