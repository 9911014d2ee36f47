-- error at line 4: the length is not a `Nat`
data Nat = Z | S Nat
data Vec (n :: Nat) a = Vec
v :: Vec Int Int
v = Vec
main = return ()
