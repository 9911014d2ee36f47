-- error at line 5: the hidden type depends on the pattern's variable
data Box a = Box a
box :: Int -> exists a. Box a
box = \n -> Box n
f m = case m of { Just n -> box n; Nothing -> box 0 }
main = return ()
