-- Classes with several parameters, functional dependencies, equality constraints and default signatures.
{-# LANGUAGE ConstraintKinds, DefaultSignatures, DeriveAnyClass, FlexibleContexts, FlexibleInstances #-}
{-# LANGUAGE FunctionalDependencies, GADTs, OverloadedStrings, RankNTypes, UndecidableInstances #-}
import Data.String

class Convert a b where convert :: a -> b
instance Convert Int Bool where convert = (/= 0)
instance Convert Int String where convert = show
instance Convert a b => Convert (Maybe a) [b] where convert = maybe [] (pure . convert)

class Collection c e | c -> e where
  none :: c
  add :: e -> c -> c
  items :: c -> [e]

instance Collection [a] a where { none = []; add = (:); items = id }

newtype Marks = Marks Integer
instance Collection Marks Int where
  none = Marks 0
  add n (Marks m) = Marks (m + 2 ^ n)
  items (Marks m) = [n | n <- [0 .. 70], odd (m `div` 2 ^ n)]

-- Only the dependency says what is counted, and that both elements have one type.
count c = length (items c)
addBoth x y c = add x (add y c)

data Z
data S n
class Plus a b c | a b -> c
instance Plus Z b b
instance Plus a b c => Plus (S a) b (S c)
class Natural n where value :: n -> Int
instance Natural Z where value _ = 0
instance Natural n => Natural (S n) where value n = 1 + value (before n)

before :: S n -> n
before _ = undefined

plus :: Plus a b c => a -> b -> c
plus _ _ = undefined

-- The instance fits any list, and then decides the type of its elements.
class Total a where total :: a -> Int
instance a ~ Int => Total [a] where total = sum

twice :: (a ~ [b], Show b) => a -> String
twice xs = show (xs ++ xs)

inIO :: m ~ IO => m a -> IO a
inIO action = action

data Term a where
  Number :: a ~ Int => Int -> Term a
  Pair :: c ~ (a, b) => Term a -> Term b -> Term c

evaluate :: Term a -> a
evaluate (Number n) = n
evaluate (Pair x y) = (evaluate x, evaluate y)

class Describe a where
  describe :: a -> String
  default describe :: Show a => a -> String
  describe x = '<' : show x ++ ">"

data Box a = Box a deriving (Show, Describe)
instance Describe (a -> b) where describe _ = "a function"

type Printable a = (Show a, Ord a)

larger :: Printable a => a -> a -> String
larger x y = show (max x y)

newtype Name = Name String deriving (Eq, Show)
instance IsString Name where fromString = Name . reverse

isRoot :: Name -> Bool
isRoot "root" = True
isRoot _ = False

main :: IO ()
main = inIO $ do
  print (convert (1 :: Int) :: Bool, convert (Just (7 :: Int)) :: [String])
  print (items (addBoth 65 3 (none :: Marks)), count (addBoth 'a' 'b' ("c" :: String)))
  print (value (plus (undefined :: S (S Z)) (undefined :: S Z)))
  print (total [1, 2, 3], twice [True], evaluate (Pair (Number 1) (Pair (Number 2) (Number 3))))
  mapM_ putStrLn [describe (Box 'x'), describe not, larger 'a' 'b']
  print ("abc" :: Name, isRoot "root", isRoot (Name "root"))
