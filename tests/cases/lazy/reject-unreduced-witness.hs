-- error at line 5: hidden types are compared without reduction
data Safe k = Safe { key :: k, unlock :: k -> String }
safe :: Bool -> exists k. Safe k
safe _ = Safe "" id
main = putStrLn (unlock (safe True) (key (safe (id True))))
