-- error at line 3: the type that a constructor hides
data Some = forall a. Some a
unwrap (Some x) = x
main = return ()
