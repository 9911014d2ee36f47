-- Functions on vectors whose result has a length that no type can foretell. The result type says
-- `exists m`, the equations are those for lists, and the functions are as lazy as those for lists.

data Nat = Zero | Succ Nat

infixr 5 :>

data Vec (n :: Nat) a where
  Nil  :: Vec Zero a
  (:>) :: a -> Vec n a -> Vec (Succ n) a

dropWhileVec :: (a -> Bool) -> Vec n a -> exists m. Vec m a
dropWhileVec _ Nil = Nil
dropWhileVec unwanted whole@(x :> rest)
  | unwanted x = dropWhileVec unwanted rest
  | otherwise  = whole

-- Its first guard names the length of a call that it does not make.
filterVec :: (a -> Bool) -> Vec n a -> exists m. Vec m a
filterVec _ Nil = Nil
filterVec wanted (x :> rest)
  | wanted x  = x :> filterVec wanted rest
  | otherwise = filterVec wanted rest

fromList :: [a] -> exists n. Vec n a
fromList [] = Nil
fromList (x : xs) = x :> fromList xs

toList :: Vec n a -> [a]
toList Nil = []
toList (x :> rest) = x : toList rest

-- It needs no equation for vectors of different lengths.
zipVec :: Vec n a -> Vec n b -> Vec n (a, b)
zipVec Nil Nil = Nil
zipVec (x :> xs) (y :> ys) = (x, y) :> zipVec xs ys

mapVec :: (a -> b) -> Vec n a -> Vec n b
mapVec _ Nil = Nil
mapVec f (x :> rest) = f x :> mapVec f rest

main :: IO ()
main = do
  putStrLn (toList (dropWhileVec (== ' ') (fromList "   indented")))
-- prints: indented

  -- An endless vector is no trouble.
  print (take 2 (toList (filterVec even (fromList [1 :: Int ..]))))
-- prints: [2,4]

  -- Whatever the length of `odds` is, both arguments have it.
  let odds = filterVec odd (fromList [1 .. 6 :: Int])
  print (toList (zipVec odds (mapVec (^ 2) odds)))
-- prints: [(1,1),(3,9),(5,25)]
