-- error at line 4: the package carries no dictionary
thing :: exists a. a
thing = 'c'
main = print thing
