{-# LANGUAGE GADTs, DataKinds, KindSignatures, RankNTypes, TypeOperators, StandaloneDeriving #-}
{-# LANGUAGE ScopedTypeVariables, TypeApplications, StandaloneKindSignatures, AllowAmbiguousTypes #-}
-- Refinement in patterns and constraints, promoted constructors, and higher ranks.
import Data.Kind (Type)

data Nat = Z | S Nat

type Vec :: Nat -> Type -> Type
data Vec n a where
  Nil :: Vec 'Z a
  Cons :: a -> Vec n a -> Vec ('S n) a

deriving instance Show a => Show (Vec n a)
deriving instance Eq a => Eq (Vec n a)

instance Functor (Vec n) where
  fmap _ Nil = Nil
  fmap f (Cons x xs) = Cons (f x) (fmap f xs)

zipVec :: Vec n a -> Vec n b -> Vec n (a, b)
zipVec Nil Nil = Nil
zipVec (Cons x xs) (Cons y ys) = Cons (x, y) (zipVec xs ys)

infixr 5 :&
data Row :: [Type] -> Type where
  End :: Row '[]
  (:&) :: Show t => t -> Row ts -> Row (t ': ts)

render :: Row ts -> [String]
render End = []
render (x :& rest) = show x : render rest

data Rep t where
  RInt :: Rep Int
  RList :: Rep a -> Rep [a]
  RPair :: Rep a -> Rep b -> Rep (a, b)
  RFun :: Rep a -> Rep b -> Rep (a -> b)

data a :~: b where Refl :: a :~: a

sample :: Rep t -> t
sample RInt = 7
sample (RList a) = [sample a, sample a]
sample (RPair a b) = (sample a, sample b)
sample (RFun _ b) = \_ -> sample b

size :: Rep t -> t -> Int
size RInt 0 = 0
size RInt n = n + length (show n)
size (RList _) [] = 0
size r@(RList a) (x : xs) = size a x + size r xs
size (RPair a b) (x, y) = size a x + size b y
size (RFun a b) f = size b (f (sample a))

-- Only what follows the match tells the type of `x`.
guess :: Rep t -> Maybe t
guess rep = do
  x <- case rep of { RInt -> Just (length "abc"); _ -> Nothing }
  return x

same :: Rep a -> Rep b -> Maybe (a :~: b)
same RInt RInt = Just Refl
same (RList a) (RList b) = do { Refl <- same a b; return Refl }
same (RFun a b) (RFun c d) | Just Refl <- same a c, Just Refl <- same b d = Just Refl
same _ _ = Nothing

argument :: ((a -> b) :~: (c -> d)) -> a :~: c
argument Refl = Refl

showAs :: Show a => a :~: b -> b -> String
showAs Refl x = show [x]

class Known (n :: Nat) where count :: Int
instance Known 'Z where count = 0
instance Known n => Known ('S n) where count = 1 + count @n

newtype Church = Church (forall a. (a -> a) -> a -> a)
data Monoidal = Monoidal { unit :: forall a. [a], twice :: forall a. Show a => a -> String }

pairUp :: forall a b. (a -> b) -> [a] -> [(a, b)]
pairUp f = map tag where
  tag :: a -> (a, b)
  tag x = (x, f x)

main :: IO ()
main = do
  let v = Cons 'a' (Cons 'b' Nil)
      Church two = Church (\f -> f . f)
      m = Monoidal [] (\x -> show x ++ show x)
  print (zipVec v (fmap fromEnum v), v == v, render (True :& "x" :& End), count @('S ('S 'Z)))
  let rep = RPair (RList RInt) (RFun RInt (RList RInt))
  print (size rep (sample rep), [maybe 0 (const 1) (same (RFun RInt RInt) (RFun RInt r)) :: Int | r <- [RInt]])
  putStrLn (showAs (argument (Refl :: (Char -> ()) :~: (Char -> ()))) 'q' ++ twice m () ++ twice m 'c' ++ unit m)
  print (guess RInt, two (* 3) (1 :: Int), pairUp even [1, 2 :: Int])
