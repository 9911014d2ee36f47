-- error at line 2: self-application
twice f = f f
main = return ()
