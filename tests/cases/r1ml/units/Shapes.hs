module Shapes (Tree, leaf, insert, elements, naturals, numbered, applyTwice, repeatedly, ask, big, double, initial, partial) where

data Tree a = Leaf | Node (Tree a) a (Tree a)

leaf :: Tree a
leaf = Leaf

insert :: (a -> a -> Bool) -> a -> Tree a -> Tree a
insert _ x Leaf = Node Leaf x Leaf
insert less x (Node l y r)
  | less x y = Node (insert less x l) y r
  | otherwise = Node l y (insert less x r)

elements :: Tree a -> [a]
elements Leaf = []
elements (Node l x r) = elements l ++ x : elements r

naturals :: [Int]
naturals = [0 ..]

numbered :: [String] -> [(Int, String)]
numbered = zip naturals

applyTwice :: (String -> (String, Double)) -> String -> (Double, Bool)
applyTwice f s = let (t, x) = f s; (u, y) = f t in (x + y, u == s)

repeatedly :: Int -> (Int -> IO String) -> IO () -> IO [String]
repeatedly n action after = mapM (\i -> action i <* after) [1 .. n]

ask :: IO Int
ask = putStrLn "asked" >> return 4

big :: Integer
big = 2 ^ 70

double :: Integer -> String
double n = show (2 * n)

initial :: String -> Char
initial = head

partial :: [Int]
partial = 1 : 2 : undefined
