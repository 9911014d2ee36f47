-- error at line 3: a function cannot be shown
things :: [exists a. Show a /\ a]
things = ['c', not]
main = return ()
