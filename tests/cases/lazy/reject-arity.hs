-- error at line 3: the equations differ
f 0 y = y
f x = x
main = return ()
