-- error at line 2: `sort` is not in the Prelude
main = print (sort "ba")
