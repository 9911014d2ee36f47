-- error at line 6: the branch for `I` must give an `Int`
data T a where
  I :: T Int
  B :: T Bool
f :: T a -> a
f I = True
main = return ()
