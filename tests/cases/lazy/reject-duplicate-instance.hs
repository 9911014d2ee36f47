-- error at line 2: the Prelude has one
instance Show Int
main = return ()
