-- error at line 2: outside the subset
type family F a
main = return ()
