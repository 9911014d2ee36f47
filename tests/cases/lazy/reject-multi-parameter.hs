-- error at line 2: outside the subset
class Convert a b where convert :: a -> b
main = return ()
