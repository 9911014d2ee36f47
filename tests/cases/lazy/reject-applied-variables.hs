-- error at line 5: the match shows that `a` is `b`, and no more
data Equal a b where Refl :: Equal a a

inside :: Equal (f a) (g b) -> f a -> g c
inside Refl x = x

main = return ()
