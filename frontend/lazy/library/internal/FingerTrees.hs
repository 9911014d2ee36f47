-- The finger trees of Hinze and Paterson, measured by size. One type of node serves every depth, so that
-- no function is recursive at another type.

data Seq a = None | Single !(Node a) | Deep !Int !(Digit a) (Seq a) !(Digit a)
  deriving (Functor, Traversable)

data Digit a
  = One !(Node a) | Two !(Node a) !(Node a) | Three !(Node a) !(Node a) !(Node a)
  | Four !(Node a) !(Node a) !(Node a) !(Node a)
  deriving (Functor, Foldable, Traversable)

data Node a = Leaf a | Node2 !Int !(Node a) !(Node a) | Node3 !Int !(Node a) !(Node a) !(Node a)
  deriving (Functor, Foldable, Traversable)

instance Foldable Seq where
  foldr _ z None = z
  foldr f z (Single node) = foldr f z node
  foldr f z (Deep _ front middle back) = foldr f (foldr f (foldr f z back) middle) front
  length = size
  null s = size s == 0

size :: Seq a -> Int
size = \case { None -> 0; Single node -> weight node; Deep n _ _ _ -> n }

weight :: Node a -> Int
weight = \case { Leaf _ -> 1; Node2 n _ _ -> n; Node3 n _ _ _ -> n }

node3 :: Node a -> Node a -> Node a -> Node a
node3 a b c = Node3 (weight a + weight b + weight c) a b c

children :: Node a -> Digit a
children = \case { Node2 _ a b -> Two a b; Node3 _ a b c -> Three a b c }

nodes :: Digit a -> [Node a]
nodes = \case { One a -> [a]; Two a b -> [a, b]; Three a b c -> [a, b, c]; Four a b c d -> [a, b, c, d] }

weights :: Digit a -> Int
weights = \case
  One a -> weight a
  Two a b -> weight a + weight b
  Three a b c -> weight a + weight b + weight c
  Four a b c d -> weight a + weight b + weight c + weight d

fromNodes :: [Node a] -> Seq a
fromNodes = foldl' snoc None

cons :: Node a -> Seq a -> Seq a
cons !a None = Single a
cons a (Single b) = Deep (weight a + weight b) (One a) None (One b)
cons a (Deep n front middle back) = case front of
    One b -> deep (Two a b) middle
    Two b c -> deep (Three a b c) middle
    Three b c d -> deep (Four a b c d) middle
    Four b c d e -> middle `seq` deep (Two a b) (cons (node3 c d e) middle)
  where deep digit inner = Deep (n + weight a) digit inner back

snoc :: Seq a -> Node a -> Seq a
snoc None !a = Single a
snoc (Single b) a = Deep (weight a + weight b) (One b) None (One a)
snoc (Deep n front middle back) a = case back of
    One b -> deep middle (Two b a)
    Two c b -> deep middle (Three c b a)
    Three d c b -> deep middle (Four d c b a)
    Four e d c b -> middle `seq` deep (snoc middle (node3 e d c)) (Two b a)
  where deep = Deep (n + weight a) front

-- Of a tree that is not empty.
firstNode, lastNode :: Seq a -> Node a
firstNode (Single a) = a
firstNode (Deep _ front _ _) = case front of { One a -> a; Two a _ -> a; Three a _ _ -> a; Four a _ _ _ -> a }
lastNode (Single a) = a
lastNode (Deep _ _ _ back) = case back of { One a -> a; Two _ a -> a; Three _ _ a -> a; Four _ _ _ a -> a }

dropFirst, dropLast :: Seq a -> Seq a
dropFirst (Deep n front middle back) = case front of
  One a -> withoutFront (n - weight a) middle back
  Two a b -> Deep (n - weight a) (One b) middle back
  Three a b c -> Deep (n - weight a) (Two b c) middle back
  Four a b c d -> Deep (n - weight a) (Three b c d) middle back
dropFirst _ = None
dropLast (Deep n front middle back) = case back of
  One a -> withoutBack (n - weight a) front middle
  Two b a -> Deep (n - weight a) front middle (One b)
  Three c b a -> Deep (n - weight a) front middle (Two c b)
  Four d c b a -> Deep (n - weight a) front middle (Three d c b)
dropLast _ = None

-- A tree of that size, which borrows the digit that it lacks from its middle.
withoutFront :: Int -> Seq a -> Digit a -> Seq a
withoutFront _ None back = fromNodes (nodes back)
withoutFront n middle back = Deep n (children (firstNode middle)) (dropFirst middle) back

withoutBack :: Int -> Digit a -> Seq a -> Seq a
withoutBack _ front None = fromNodes (nodes front)
withoutBack n front middle = Deep n front (dropLast middle) (children (lastNode middle))

-- Two trees with some nodes between them.
append :: Seq a -> [Node a] -> Seq a -> Seq a
append (Deep m front left inner) between (Deep n other right back) =
    Deep (m + sum (map weight between) + n) front middle back
  where
    !middle = append left (gather (nodes inner ++ between ++ nodes other)) right
    gather (a : b : c : rest) | length rest /= 1 = node3 a b c : gather rest
    gather (a : b : rest) = Node2 (weight a + weight b) a b : gather rest
    gather _ = []
append None between right = foldr cons right between
append (Single a) between right = foldr cons right (a : between)
append left between right = foldl' snoc left (between ++ [a | Single a <- [right]])

-- For an offset inside the tree.
elementAt :: Int -> Seq a -> a
elementAt !i (Single a) = inNode i a
elementAt i (Deep n front middle back)
  | i < weights front = inDigit i front
  | i < n - weights back = elementAt (i - weights front) middle
  | otherwise = inDigit (i - n + weights back) back

inDigit :: Int -> Digit a -> a
inDigit !i = \case
  One a -> inNode i a
  Two a b -> inNode i (Node2 0 a b)
  Three a b c -> inNode i (Node3 0 a b c)
  Four a b c d -> if i < weight a then inNode i a else inNode (i - weight a) (Node3 0 b c d)

inNode :: Int -> Node a -> a
inNode !_ (Leaf x) = x
inNode i (Node2 _ a b) = if i < weight a then inNode i a else inNode (i - weight a) b
inNode i (Node3 _ a b c)
  | i < weight a = inNode i a
  | i < weight a + weight b = inNode (i - weight a) b
  | otherwise = inNode (i - weight a - weight b) c

-- Changes the leaf at an offset, if there is one.
change :: forall a. (a -> Node a) -> Int -> Seq a -> Seq a
change f offset whole = if offset >= 0 && offset < size whole then tree offset whole else whole
  where
    tree :: Int -> Seq a -> Seq a
    tree !i (Single a) = Single (node i a)
    tree i (Deep n front middle back)
      | i < weights front = Deep n (digit i front) middle back
      | i < n - weights back = let !inner = tree (i - weights front) middle in Deep n front inner back
      | otherwise = Deep n front middle (digit (i - n + weights back) back)
    digit :: Int -> Digit a -> Digit a
    digit !i = \case
      One a -> One (node i a)
      Two a b -> Two (node i a) (node (i - weight a) b)
      Three a b c -> Three (node i a) (node (i - weight a) b) (node (i - weight a - weight b) c)
      Four a b c d | j <- i - weight a - weight b ->
        Four (node i a) (node (i - weight a) b) (node j c) (node (j - weight c) d)
    node :: Int -> Node a -> Node a
    node !i other | i < 0 || i >= weight other = other
    node _ (Leaf x) = f x
    node i (Node2 n a b) = Node2 n (node i a) (node (i - weight a) b)
    node i (Node3 n a b c) = Node3 n (node i a) (node (i - weight a) b) (node (i - weight a - weight b) c)

data Split a = Split !(Seq a) !(Node a) !(Seq a)

-- Around the node that holds an offset inside the tree.
split :: Int -> Seq a -> Split a
split _ (Single a) = Split None a None
split i (Deep n front middle back)
  | i < weights front = around i None front (withoutFront (n - weights front) middle back)
  | i >= n - weights back = around (i - n + weights back) (withoutBack (n - weights back) front middle) back None
  | Split left node right <- split (i - weights front) middle =
      around (i - weights front - size left) (withoutBack (weights front + size left) front left) (children node)
        (withoutFront (size right + weights back) right back)
  where
    around at before digit after = go at before (nodes digit)
      where go j left (a : rest) = if j < weight a then Split left a (foldr cons after rest) else go (j - weight a) (snoc left a) rest
