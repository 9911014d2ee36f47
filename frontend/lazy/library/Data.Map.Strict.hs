-- What differs from `Data.Map` evaluates each value that it stores.
module Data.Map.Strict
  ( module Lazy, singleton, insert, insertWith, alter, adjust, update, unionWith, map, mapWithKey
  , fromList, fromListWith
  ) where

import qualified Data.Map as Lazy hiding
  (singleton, insert, insertWith, alter, adjust, update, unionWith, map, mapWithKey, fromList, fromListWith)
import Maps (Map)
import qualified Maps

singleton :: k -> a -> Map k a
singleton k !x = Maps.singleton k x

insert :: Ord k => k -> a -> Map k a -> Map k a
insert k !x m = Maps.insert k x m

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith f k new m = alter (\old -> Just (maybe new (f new) old)) k m

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f k m = Maps.alter (\old -> f old >>= (Just $!)) k m

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f k m = alter (fmap f) k m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f k m = alter (>>= f) k m

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f x y = Maps.combine (\a -> maybe (Just a) (\b -> Just $! f a b)) id x y

map :: (a -> b) -> Map k a -> Map k b
map f m = mapWithKey (\_ x -> f x) m

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f m = Maps.mapMaybeWithKey (\k x -> Just $! f k x) m

fromList :: Ord k => [(k, a)] -> Map k a
fromList pairs = foldl' (\m (k, x) -> insert k x m) Maps.empty pairs

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f pairs = foldl' (\m (k, x) -> insertWith f k x m) Maps.empty pairs
