-- error at line 3: `Ord` needs `Eq`
data T = T
instance Ord T where compare _ _ = EQ
main = return ()
