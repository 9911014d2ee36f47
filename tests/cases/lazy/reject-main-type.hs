-- error at line 2: `main` must be an action
main = 'x'
