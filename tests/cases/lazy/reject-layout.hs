-- error at line 4: the line does not continue the one before
main = do
  let x = 1
      y =
  print x
