-- error at line 2: there is no such escape
main = putStrLn "a\qb"
