-- error at line 2: a parameter has one type
both f = (f 'a', f True)
main = return ()
