-- error at line 2: nothing says what is read
main = putStrLn (show (read "1"))
