-- error at line 3: each binding reports its own error, and a broken one causes no more
f :: Int -> Bool
f x = x
g = 'a' && True
h = g + lenght []
k :: a -> a -> Bool
k x y = x == y
main = print (id :: Int -> Int)
