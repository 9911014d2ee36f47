{-# LANGUAGE DeriveTraversable, FlexibleInstances, InstanceSigs, ExistentialQuantification, RankNTypes #-}
-- Classes, instances, deriving, monads, and the inference of bindings without signatures.
import Control.Applicative
import Control.Monad
import Data.Char
import Data.Foldable
import Data.List

infixl 6 :+:
data Expr = Lit Int | Expr :+: Expr | Neg { inner :: Expr, (%%) :: Maybe Int } | Int `Times` Int
  deriving (Eq, Ord, Show, Read)
data Day = Mon | Tue | Wed deriving (Eq, Ord, Show, Read, Enum, Bounded)
data Rose a = Rose a [Rose a] | Pair (Int, a) deriving (Show, Functor, Foldable, Traversable)
data Nested a = Flat a | Nest (Nested [a]) deriving Show
newtype Fix f = In (f (Fix f))
data Some = forall a. Named a => Some a

class Named a where
  name :: a -> String
  name _ = "nameless"
  origin :: a

instance Named Bool where origin = True
instance Named [Char] where { name = id; origin = "text" }
instance (Named a, Named b) => Named (a, b) where
  name :: (a, b) -> String
  name (x, y) = name x ++ "&" ++ name y
  origin = (origin, origin)

newtype Parser a = Parser { parse :: String -> [(a, String)] }

instance Functor Parser where fmap = liftM
instance Applicative Parser where { pure x = Parser (\s -> [(x, s)]); (<*>) = ap }
instance Monad Parser where p >>= f = Parser (\s -> concat [parse (f x) t | (x, t) <- parse p s])
instance MonadFail Parser where fail _ = empty
instance Alternative Parser where
  empty = Parser (const [])
  p <|> q = Parser (\s -> take 1 (parse p s ++ parse q s))

item = Parser (maybeToList' . uncons) where maybeToList' = toList
number = read <$> some (do { c <- item; guard (isDigit c); return c }) :: Parser Int
total = (+) <$> number <*> (do { '+' <- item; total } <|> pure 0)

newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }

instance Monad m => Functor (StateT s m) where fmap = liftM
instance Monad m => Applicative (StateT s m) where { pure x = StateT (\s -> return (x, s)); (<*>) = ap }
instance Monad m => Monad (StateT s m) where m >>= f = StateT (runStateT m >=> uncurry (runStateT . f))

numbered tree = runStateT (traverse (\x -> StateT (\n -> [((n, x), n + 1)])) tree) (0 :: Int)

isEven n = n == 0 || isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)
limit = 10

depth :: Nested a -> Int
depth (Flat _) = 0
depth (Nest more) = 1 + depth more

cata f (In x) = f (fmap (cata f) x)

both :: (forall a. Named a => a -> String) -> String
both f = f True ++ f "!"

main = do
  let e = Neg (Lit (-1) :+: Lit 2 :+: 3 `Times` (-4)) (Just 5)
  print (e, read (show e) == e, compare (Lit 1) e, max (Lit 1) (Lit 2))
  print ([minBound .. maxBound :: Day], [Wed, Tue ..], succ Mon, fromEnum Wed, read " [ (Tue) ] " :: [Day])
  let tree = Rose 'a' [Rose 'b' [], Pair (7, 'c')]
  print (fmap ord tree, toList tree, length tree, maximum tree, numbered tree)
  print (Nest (Nest (Flat [[True]])), depth (Nest (Flat "")), cata (maybe 0 succ) (In (Just (In Nothing))) :: Int)
  putStrLn (unwords [name x | Some x <- [Some True, Some (origin :: (String, (Bool, String)))]] ++ both name)
  print (parse total "1+20+300x", isEven (limit :: Int), isOdd (3 :: Integer))
  print (sequence [Just 1, Nothing :: Maybe Int], mapM (\x -> [x, -x]) [1, 2 :: Int], foldM (\a b -> Right (a + b) >>= \c -> if c > 5 then Left c else Right c) 0 [1 .. 9 :: Int])
  print (mconcat ["a", "b"], foldMap (\c -> ([c], Just [c])) "xy", compare 1 (2 :: Int) <> GT, (show <> show) LT)
  print (replicateM 2 "ab", filterM (const [True, False]) "xy", zipWithM (\a b -> Just (a, b)) "a" "b", join [[()]])
  forM_ (Just 'j') print >> when (limit > 3) (traverse_ putStr ["a", "b\n"])
