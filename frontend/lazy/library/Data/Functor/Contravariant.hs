module Data.Functor.Contravariant
  ( Contravariant (..), (>$<), (>$$<), ($<), phantom, Predicate (..), Comparison (..), defaultComparison,
    Equivalence (..), defaultEquivalence, comparisonEquivalence, Op (..)
  ) where

infixl 4 >$, $<, >$<, >$$<

class Contravariant f where
  contramap :: (a -> b) -> f b -> f a
  (>$) :: b -> f b -> f a
  x >$ consumer = contramap (const x) consumer

(>$<) :: Contravariant f => (a -> b) -> f b -> f a
(>$<) = contramap

(>$$<) :: Contravariant f => f b -> (a -> b) -> f a
(>$$<) = flip contramap

($<) :: Contravariant f => f b -> b -> f a
($<) = flip (>$)

phantom :: (Functor f, Contravariant f) => f a -> f b
phantom x = () >$ (() <$ x)

newtype Equivalence a = Equivalence { getEquivalence :: a -> a -> Bool }
newtype Predicate a = Predicate { getPredicate :: a -> Bool }
newtype Comparison a = Comparison { getComparison :: a -> a -> Ordering } deriving newtype (Semigroup, Monoid)
newtype Op a b = Op { getOp :: b -> a }

instance Contravariant Predicate where contramap f (Predicate holds) = Predicate (holds . f)
instance Contravariant Comparison where contramap f (Comparison order) = Comparison (order `on` f)
instance Contravariant (Op a) where contramap f (Op g) = Op (g . f)
instance Contravariant Equivalence where contramap f (Equivalence same) = Equivalence (same `on` f)

instance Semigroup (Predicate a) where Predicate p <> Predicate q = Predicate (\x -> p x && q x)
instance Monoid (Predicate a) where mempty = Predicate (const True)
instance Semigroup (Equivalence a) where Equivalence p <> Equivalence q = Equivalence (\x y -> p x y && q x y)
instance Monoid (Equivalence a) where mempty = Equivalence (\_ _ -> True)

defaultComparison :: Ord a => Comparison a
defaultComparison = Comparison compare

defaultEquivalence :: Eq a => Equivalence a
defaultEquivalence = Equivalence (==)

comparisonEquivalence :: Comparison a -> Equivalence a
comparisonEquivalence (Comparison order) = Equivalence (\x y -> order x y == EQ)
