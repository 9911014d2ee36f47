-- error at line 2: `Just` has one field
f (Just x y) = x
main = return ()
