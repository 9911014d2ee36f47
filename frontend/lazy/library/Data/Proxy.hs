module Data.Proxy (Proxy (..), asProxyTypeOf) where

data Proxy a = Proxy deriving (Show, Read, Enum, Bounded, Functor, Foldable, Traversable)

instance Eq (Proxy a) where _ == _ = True
instance Ord (Proxy a) where compare _ _ = EQ
instance Semigroup (Proxy a) where _ <> _ = Proxy
instance Monoid (Proxy a) where mempty = Proxy
instance Applicative Proxy where { pure _ = Proxy; _ <*> _ = Proxy }
instance Monad Proxy where _ >>= _ = Proxy

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf x _ = x
