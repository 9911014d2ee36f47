-- The documents of Hughes, *The Design of a Pretty-printing Library*, with Peyton Jones's empty document
-- and paragraph fill. A document is a set of layouts, in a form that yields its first line at once.

data Doc
  = Empty
    -- Ends a line. What follows is indented as the text before it leaves off.
  | Newline Doc
  | Text !Int TextDetails Doc
  | Nest !Int Doc
    -- Both start with the same text, and every first line of the left is longer than those of the right.
  | Union Doc Doc
  | Impossible
    -- Compositions that have not been carried out, so that they can be associated to the right.
  | Beside Doc !Bool Doc
  | Above Doc !Bool Doc

data TextDetails = Chr !Char | Str String | PStr String deriving (Eq, Show)

normal :: Doc -> Doc
normal = \case
  Beside (Beside a inner b) outer c -> normal (Beside a inner (Beside b outer c))
  Above (Above a inner b) outer c -> normal (Above a inner (Above b outer c))
  Beside a isSpaced b -> beside (normal a) isSpaced (normal b)
  Above a isApart b -> above (normal a) isApart 0 (normal b)
  doc -> doc

-- From here on, documents are normal.
nested :: Int -> Doc -> Doc
nested !k = \case
  Nest j doc -> nested (k + j) doc
  Impossible -> Impossible
  Empty -> Empty
  doc -> if k == 0 then doc else Nest k doc

union :: Doc -> Doc -> Doc
union Empty _ = Empty
union left right = Union left right

beside :: Doc -> Bool -> Doc -> Doc
beside first isSpaced second = go first
  where
    go = \case
      Empty -> second
      Text n s Empty -> Text n s (afterText isSpaced second)
      Text n s rest -> Text n s (go rest)
      Newline rest -> Newline (go rest)
      Nest k rest -> Nest k (go rest)
      Union left right -> Union (go left) (go right)
      _ -> Impossible

afterText :: Bool -> Doc -> Doc
afterText isSpaced = \case
  Empty -> Empty
  Nest _ doc -> afterText isSpaced doc
  doc -> if isSpaced then Text 1 (Chr ' ') doc else doc

-- The second document is nested by `k`.
above :: Doc -> Bool -> Int -> Doc -> Doc
above first isApart !k second = case first of
  Empty -> nested k second
  Text n s Empty -> Text n s (belowText isApart (k - n) second)
  Text n s rest -> Text n s (above rest isApart (k - n) second)
  Newline rest -> Newline (above rest isApart k second)
  Nest j rest -> Nest j (above rest isApart (k - j) second)
  Union left right -> Union (above left isApart k second) (above right isApart k second)
  _ -> Impossible

-- Unless they must be apart, it starts on the same line if it starts further right than the text ends.
belowText :: Bool -> Int -> Doc -> Doc
belowText isApart !k = \case
  Empty -> Empty
  Nest j doc -> belowText isApart (k + j) doc
  doc | k > 0 && not isApart -> Text k (Str (replicate k ' ')) doc
      | otherwise -> Newline (nested k doc)

oneLine :: Doc -> Doc
oneLine = \case
  Empty -> Empty
  Text n s rest -> Text n s (oneLine rest)
  Nest k rest -> Nest k (oneLine rest)
  Union left _ -> oneLine left
  _ -> Impossible

-- A way to join several documents: what it does if the first is empty, what it puts below a first that
-- takes several lines, and what it puts after the text of one that does not.
data Joiner = Joiner ([Doc] -> Doc) ([Doc] -> Doc) (Int -> [Doc] -> Doc)

joined :: Joiner -> [Doc] -> Doc
joined _ [] = Empty
joined joiner (first : others) = joinedAfter joiner (normal first) 0 others

joinedAfter :: Joiner -> Doc -> Int -> [Doc] -> Doc
joinedAfter (Joiner alone below onward) first start others = go first start
  where
    go doc !k = case doc of
      Empty -> nested k (alone others)
      Text n s rest -> Text n s (inLine rest (k - n))
      Newline rest -> Newline (above rest False k (below others))
      Nest j rest -> Nest j (go rest (k - j))
      Union left right -> Union (go left k) (above right False k (below others))
      _ -> Impossible
    inLine Empty k = onward k others
    inLine (Nest _ doc) k = inLine doc k
    inLine doc k = go doc k

-- The documents all on one line, or each on its own.
separated, filled :: Bool -> Joiner
separated isSpaced = Joiner (joined (separated isSpaced)) column $ \k others ->
    oneLine (afterText isSpaced (normal (chain (`Beside` isSpaced) others))) `union` belowText False k (column others)
  where column = normal . chain (`Above` False)

-- As many of the documents on each line as fit.
filled isSpaced = joiner
  where
    joiner = Joiner (joined joiner) (joined joiner) onward
    onward _ [] = Empty
    onward k (Empty : others) = onward k others
    onward k docs@(next : others) =
      afterText isSpaced (joinedAfter joiner (unnested (oneLine (normal next))) (k - fromEnum isSpaced) others)
        `union` belowText False k (joined joiner docs)
    unnested = \case { Nest _ doc -> doc; doc -> doc }

chain :: (Doc -> Doc -> Doc) -> [Doc] -> Doc
chain compose docs = case [doc | doc <- docs, not (isEmpty doc)] of
  [] -> Empty
  some -> foldr1 compose some

isEmpty :: Doc -> Bool
isEmpty = \case { Empty -> True; _ -> False }

-- The layout whose lines fit the page and the ribbon, where there is a choice.
best :: Int -> Int -> Doc -> Doc
best page ribbon = start page
  where
    start !room = \case
      Nest k rest -> Nest k (start (room - k) rest)
      doc -> go start room 0 doc
    within used !room = \case
      Nest _ rest -> within used room rest
      doc -> go (within used) room used doc
    go :: (Int -> Doc -> Doc) -> Int -> Int -> Doc -> Doc
    go again !room !used = \case
      Text n s rest -> Text n s (within (used + n) room rest)
      Newline rest -> Newline (start (room - used) rest)
      Union left right -> let first = again room left in if fits (min room ribbon - used) first then first else again room right
      doc -> doc

fits :: Int -> Doc -> Bool
fits room doc = room >= 0 && case doc of
  Text n _ rest -> fits (room - n) rest
  Impossible -> False
  _ -> True

-- Folds over the text of one layout. If its lines must start within a margin, those that would not are
-- shifted by half of it, after a row of slashes.
display :: Maybe Int -> (TextDetails -> a -> a) -> a -> Doc -> a
display margin put end = start 0
  where
    start !k = \case
      Nest j rest -> start (k + j) rest
      doc@Text {} -> case margin of
        Just room | k >= room -> shifted '/' (room `quot` 2) (indented (k - room `quot` 2) doc)
                  | k < 0 -> shifted '\\' (room `quot` 2) (indented (k + room `quot` 2) doc)
        _ -> indented k doc
      doc -> go k doc
    indented k = put (Str (replicate k ' ')) . go k
    shifted mark by = put (Chr '\n') . put (Str (replicate by mark)) . put (Chr '\n')
    go !k = \case
      Text n s rest -> put s (go (k + n) rest)
      Newline rest -> put (Chr '\n') (start k rest)
      Nest _ rest -> go k rest
      _ -> end

-- The same with no indentation, and that character between lines.
unindented :: Char -> (Doc -> Doc -> Doc) -> (TextDetails -> a -> a) -> a -> Doc -> a
unindented separator choose put end = go
  where
    go = \case
      Text _ s rest -> put s (go rest)
      Newline rest -> put (Chr separator) (go rest)
      Nest _ rest -> go rest
      Union left right -> go (choose left right)
      _ -> end
