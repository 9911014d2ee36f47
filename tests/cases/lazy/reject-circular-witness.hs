-- error at line 6: the hidden type would be a part of the expression that hides it
data Box a = Box a
rebox :: Box a -> exists b. Box b
rebox (Box x) = Box [x]
main = knot `seq` return ()
  where knot = rebox knot
