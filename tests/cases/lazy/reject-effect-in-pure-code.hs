-- error at line 5: two evaluations of one expression could then hide different types
import System.IO.Unsafe

coin :: () -> Bool
coin _ = unsafePerformIO readLn
main = print (coin ())
