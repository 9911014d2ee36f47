-- An immutable array is a mutable one whose region has been frozen. The elements are held in `SLOTS`.

infixl 9 !, //

data MUTABLE s i e = MUTABLE !i !i !Int !(SLOTS s e)

newtype ARRAY i e = ARRAY (MUTABLE Frozen i e)

foreign import prim "run" runFreezing :: (forall s. ST s (MUTABLE s i e)) -> MUTABLE Frozen i e

runArray :: (forall s. ST s (MUTABLE s i e)) -> ARRAY i e
runArray action = ARRAY (runFreezing action)

newFilled :: Ix i => (i, i) -> e -> ST s (MUTABLE s i e)
newFilled ends@(lower, upper) x = let !size = rangeSize ends in
  newSlots size x >>= \slots -> return $! MUTABLE lower upper size slots

readAt :: MUTABLE s i e -> Int -> ST s e
readAt (MUTABLE _ _ _ slots) at = getSlot slots at

writeAt :: MUTABLE s i e -> Int -> e -> ST s ()
writeAt (MUTABLE _ _ _ slots) at x = setSlot slots at x

boundsOf :: MUTABLE s i e -> (i, i)
boundsOf (MUTABLE lower upper _ _) = (lower, upper)

sizeOf :: MUTABLE s i e -> Int
sizeOf (MUTABLE _ _ size _) = size

thawed :: ARRAY i e -> ST s (MUTABLE s i e)
thawed (ARRAY (MUTABLE lower upper size slots)) = thawSlots slots >>= \copy -> return $! MUTABLE lower upper size copy

bounds :: ARRAY i e -> (i, i)
bounds (ARRAY table) = boundsOf table

numElements :: ARRAY i e -> Int
numElements (ARRAY table) = sizeOf table

unsafeAt :: ARRAY i e -> Int -> e
unsafeAt (ARRAY (MUTABLE _ _ _ slots)) at = frozenSlot slots at

(!) :: Ix i => ARRAY i e -> i -> e
table ! i = unsafeAt table (index (bounds table) i)

indices :: Ix i => ARRAY i e -> [i]
indices table = range (bounds table)

elems :: ARRAY i e -> [e]
elems (ARRAY (MUTABLE _ _ size slots)) = go 0
  where
    go !at | at == size = []
           | Box x <- boxedSlot slots at = x : go (at + 1)

assocs :: Ix i => ARRAY i e -> [(i, e)]
assocs table = zip (indices table) (elems table)

listArray :: ELEMENT(e) Ix i => (i, i) -> [e] -> ARRAY i e
listArray ends list = runArray (newFilled ends absent >>= \table -> fill table list)

fill :: forall s i e. MUTABLE s i e -> [e] -> ST s (MUTABLE s i e)
fill table@(MUTABLE _ _ size slots) list = go 0 list
  where
    go :: Int -> [e] -> ST s (MUTABLE s i e)
    go !at xs | at < size, x : rest <- xs = setSlot slots at x >> go (at + 1) rest
              | otherwise = return table

array :: ELEMENT(e) Ix i => (i, i) -> [(i, e)] -> ARRAY i e
array ends pairs = runArray (newFilled ends absent >>= assign pairs)

(//) :: Ix i => ARRAY i e -> [(i, e)] -> ARRAY i e
table // pairs = runArray (thawed table >>= assign pairs)

assign :: Ix i => [(i, e)] -> MUTABLE s i e -> ST s (MUTABLE s i e)
assign pairs !table = forM_ pairs (\(i, x) -> writeAt table (index (boundsOf table) i) x) >> return table

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> ARRAY i e
accumArray f start ends pairs = runArray (newFilled ends start >>= accumulate f pairs)

accum :: Ix i => (e -> a -> e) -> ARRAY i e -> [(i, a)] -> ARRAY i e
accum f table pairs = runArray (thawed table >>= accumulate f pairs)

accumulate :: Ix i => (e -> a -> e) -> [(i, a)] -> MUTABLE s i e -> ST s (MUTABLE s i e)
accumulate f pairs !table = forM_ pairs add >> return table
  where add (i, x) = let !at = index (boundsOf table) i in readAt table at >>= \old -> writeAt table at $! f old x

ixmap :: ELEMENT(e) (Ix i, Ix j) => (i, i) -> (i -> j) -> ARRAY j e -> ARRAY i e
ixmap ends f old = listArray ends [old ! f i | i <- range ends]

instance (Ix i, Eq e) => Eq (ARRAY i e) where
  x == y = if numElements x == 0 then numElements y == 0 else bounds x == bounds y && elems x == elems y

instance (Ix i, Ord e) => Ord (ARRAY i e) where
  compare = comparing assocs

instance (Ix i, Show i, Show e) => Show (ARRAY i e) where
  showsPrec d table = showParen (d > 9) $
    showString "array " . showsPrec 11 (bounds table) . showChar ' ' . showsPrec 11 (assocs table)

instance ELEMENT(e) (Ix i, Read i, Read e) => Read (ARRAY i e) where
  readsPrec d = readParen (d > 9) $ \s ->
    [(array ends pairs, v) | t <- expectTokens "array" s, (ends, u) <- readsPrec 11 t, (pairs, v) <- readsPrec 11 u]
