-- error at line 3: one selector cannot have both types
data T = A { x :: Int }
       | B { x :: Bool }
main = return ()
