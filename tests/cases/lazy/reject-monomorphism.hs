-- error at line 4: a binding with no parameters has one type
plus = (+)
main = print (plus 1 (2 :: Int),
              plus 1 (2 :: Double))
