module Data.Unique (Unique, newUnique, hashUnique) where

newtype Unique = Unique Int deriving (Eq, Ord)

issued :: Ref Int
issued = unsafePerformIO (newRef 0)

newUnique :: IO Unique
newUnique = getRef issued >>= \count -> let !n = count + 1 in Unique n <$ setRef issued n

hashUnique :: Unique -> Int
hashUnique (Unique n) = n
