-- Packages that a `let`, a `where` or an as-pattern names.

data Nat = Zero | Succ Nat

infixr 5 :>

data Vec (n :: Nat) a where
  Nil  :: Vec Zero a
  (:>) :: a -> Vec n a -> Vec (Succ n) a

fromList :: [a] -> exists n. Vec n a
fromList [] = Nil
fromList (x : xs) = x :> fromList xs

toList :: Vec n a -> [a]
toList Nil = []
toList (x :> xs) = x : toList xs

keep :: (a -> Bool) -> Vec n a -> exists m. Vec m a
keep _ Nil = Nil
keep wanted (x :> xs) = if wanted x then x :> keep wanted xs else keep wanted xs

append :: Vec n a -> Vec m a -> exists k. Vec k a
append Nil ys = ys
append (x :> xs) ys = x :> append xs ys

pairs :: Vec n a -> Vec n b -> [(a, b)]
pairs xs ys = zip (toList xs) (toList ys)

quicksort :: Ord a => Vec n a -> exists m. Vec m a
quicksort Nil = Nil
quicksort (x :> xs) = append (quicksort small) (x :> quicksort large)
  where
    small = keep (< x) xs
    large = keep (\y -> y >= x) xs

-- The hidden length depends on local functions that call each other.
evens xs = keep isEven xs
  where
    isEven n = n == 0 || isOdd (n - 1)
    isOdd n = n /= 0 && isEven (n - 1)

-- The bindings move outwards twice.
above :: Int -> [Int]
above k = toList (let a = k + 1 in let v = (let b = a + 1 in keep (> b) (fromList [1 .. 5])) in v)

multiples :: Int -> [Int]
multiples k = toList (let fits n = n == 0 || n > 0 && fits (n - k) in keep fits (fromList [1 .. 9]))

-- The hidden length depends on the first parameter, and not on the second.
tagged :: Int -> exists n. Char -> Vec n Char
tagged k c = label (fromList [1 .. k])
  where
    label :: Vec m a -> Vec m Char
    label Nil = Nil
    label (_ :> rest) = c :> label rest

data Safe k = Safe { key :: k, unlock :: k -> String }

plain, twice, strict, lazy, annotated, viewed :: (exists k. Safe k) -> String
plain s@(Safe k _) = unlock s k
twice s@t@(Safe k _) = unlock s k ++ unlock t (key s)
strict s@(!Safe { key = k }) = unlock s k
lazy s@(~(Safe k _)) = unlock s k
annotated s@(Safe k _ :: exists k. Safe k) = unlock s k
viewed s@(key -> k) = unlock s k

main :: IO ()
main = do
  print (toList (quicksort (fromList [3, 1, 4, 1, 5, 9, 2, 6])))
  let v = fromList [1 .. 5 :: Int]
      large = keep (> 3) v
  print (pairs large (keep (\y -> y > 3) v))
  print (pairs (evens v) (evens v), above 1, multiples 3)
  print (pairs (tagged 2 'a') (tagged 2 'b'))
  print [open (Safe 'k' (: [])) | open <- [plain, twice, strict, lazy, annotated, viewed]]
