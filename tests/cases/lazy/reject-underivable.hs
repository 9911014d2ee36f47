-- error at line 2: functions cannot be compared
data T = T (Int -> Int) deriving Eq
main = return ()
