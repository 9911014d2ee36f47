-- error at line 2: `Maybe` lacks its argument
f :: Maybe -> Int
f _ = 0
main = return ()
