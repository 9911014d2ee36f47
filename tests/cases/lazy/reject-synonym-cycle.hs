-- error at line 2: a synonym cannot be recursive
type T = [T]
main = return ()
