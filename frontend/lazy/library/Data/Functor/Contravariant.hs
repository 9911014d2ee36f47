module Data.Functor.Contravariant (Contravariant (..), (>$<), Predicate (..), Comparison (..), Op (..)) where

infixl 4 >$, >$<

class Contravariant f where
  contramap :: (a -> b) -> f b -> f a
  (>$) :: b -> f b -> f a
  x >$ consumer = contramap (const x) consumer

(>$<) :: Contravariant f => (a -> b) -> f b -> f a
(>$<) = contramap

newtype Predicate a = Predicate { getPredicate :: a -> Bool }
newtype Comparison a = Comparison { getComparison :: a -> a -> Ordering } deriving newtype (Semigroup, Monoid)
newtype Op a b = Op { getOp :: b -> a }

instance Contravariant Predicate where contramap f (Predicate holds) = Predicate (holds . f)
instance Contravariant Comparison where contramap f (Comparison order) = Comparison (order `on` f)
instance Contravariant (Op a) where contramap f (Op g) = Op (g . f)
