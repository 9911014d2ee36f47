-- Packing, opening and hidden types beyond the paper's examples.
data Safe k = Safe { key :: k, unlock :: k -> String }

safe :: Bool -> exists k. Safe k
safe True = Safe 'k' (: [])
safe False = Safe "yek" reverse

-- The order of the quantifiers does not matter.
pair :: Int -> exists a b. (a, b, a -> b -> String)
pair n = (n, "x", \a b -> show a ++ b)

pairs :: [exists b. exists a. (a, b, a -> b -> String)]
pairs = map pair [1, 2]

usePair :: (exists b a. (a, b, a -> b -> String)) -> String
usePair (a, b, f) = f a b

container :: Bool -> exists f. (Functor f, Foldable f) /\ f Int
container b | b = [1, 2, 3] | otherwise = Just 4

number :: Int -> exists a. (Show a, Integral a) /\ a
number 0 = error "zero"
number 1 = 1 :: Int
number n = number (n - 1) * 2

-- Neither needs its dictionary, so neither evaluates the package.
ignore :: Show a => a -> String
ignore _ = "ignored"

twiceOf :: (Ord a, Num a) => a -> [a]
twiceOf x = [x + x, max x 0]

data Stream a = Stream { machine :: exists s. (s, s -> (a, s)) }

unfold :: Stream a -> [a]
unfold (Stream m) = go (fst m) where go s = let (x, t) = snd m s in x : go t

class Source t where
  source :: t -> exists a. Show a /\ a

instance Source Bool where source b = if b then 'y' else ()

-- With no signatures: a hidden type at the top level, and inferred existentials.
shared = safe False
keyed b = (key (safe b), unlock (safe b))
doubled n = twiceOf (number n)

-- A pattern binding may hold packages, and may open one.
sides :: [Bool] -> (exists k. Safe k, Maybe (exists k. (k, k -> String)))
sides [] = (safe True, Just ("end", id))
sides (b : rest) = (if b then first else safe b, Just ([k, k], concatMap f))
  where (first, Just (k, f)) = sides rest

data Rep t where
  RChar :: Rep Char
  RBool :: Rep Bool

dynamic :: Int -> exists t. (Rep t, t)
dynamic n = if n > 0 then (RChar, 'c') else (RBool, True)

-- The match refines the type hidden in a call, which is written again in each branch.
describe :: Int -> String
describe n = case fst (dynamic n) of
  RChar -> [snd (dynamic n)]
  RBool -> show (not (snd (dynamic n)))

main :: IO ()
main = do
  print (map usePair pairs, usePair (pair 3), [sum (fmap (* 2) (container b)) | b <- [True, False]])
  putStrLn (unwords [show (number 40), ignore (number 0), show (length (twiceOf (number 0))), show (doubled 3)])
  print (take 3 (unfold (Stream ('a', \c -> ([c], succ c)))), show (source True), show (source False))
  print (unlock shared (key (safe False)), uncurry (flip id) (keyed True), map describe [1, 0])
  -- The `let` leaves its scope in a type, and so does a lambda in a package.
  print (unlock (safe True) (let yes = True in key (safe yes)), length [let no = not True in key (safe no)])
  print (unlock (safe (all (\x -> x) [])) (key (safe (all (\y -> y) []))))
  print [(unlock s (key s), f k) | (s, Just (k, f)) <- [sides [True, False]]]
  opened <- return (safe False)
  let Safe k open = opened
      (a, b, f) = pair 4
  putStrLn (open k ++ f a b ++ concat [unlock s (key s) | s <- map safe [True, False]])
