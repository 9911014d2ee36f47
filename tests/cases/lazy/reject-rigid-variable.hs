-- error at line 3: a signature promises every type
same :: a -> b
same x = x
main = return ()
