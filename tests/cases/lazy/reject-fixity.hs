-- error at line 2: `==` does not associate
main = print (1 == 2 == False)
