module Data.Tree
  ( Tree (..), Forest, unfoldTree, unfoldForest, unfoldTreeM, unfoldForestM, foldTree, flatten, levels,
    drawTree, drawForest
  ) where

data Tree a = Node { rootLabel :: a, subForest :: [Tree a] }
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

type Forest a = [Tree a]

instance Applicative Tree where
  pure x = Node x []
  (<*>) = ap

instance Monad Tree where
  Node x trees >>= f = case f x of Node y others -> Node y (others ++ map (>>= f) trees)

unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree step seed = let (x, seeds) = step seed in Node x (unfoldForest step seeds)

unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest step = map (unfoldTree step)

unfoldTreeM :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM step seed = step seed >>= \(x, seeds) -> fmap (Node x) (unfoldForestM step seeds)

unfoldForestM :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM step = mapM (unfoldTreeM step)

foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node x trees) = f x (map (foldTree f) trees)

flatten :: Tree a -> [a]
flatten = toList

levels :: Tree a -> [[a]]
levels tree = map (map rootLabel) (takeWhile (not . null) (iterate (concatMap subForest) [tree]))

drawTree :: Tree String -> String
drawTree = unlines . foldTree (\label pictures -> lines label ++ branches pictures)
  where
    branches [] = []
    branches [final] = branch "`- " "   " final
    branches (picture : others) = branch "+- " "|  " picture ++ branches others
    branch top side picture = "|" : zipWith (++) (top : repeat side) picture

drawForest :: [Tree String] -> String
drawForest = unlines . map drawTree
