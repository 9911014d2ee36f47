-- error at line 2: the library has no such module
import Control.Concurrent
main = return ()
