-- What Core and the compiler provide. A primitive evaluates all its arguments.
-- `Text` is immutable bytes, `Bytes` is mutable ones, and `Byte` is one of either.

infixr 9 .
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, `seq`

foreign import prim "seq" seq :: a -> b -> b
foreign import prim "&&" (&&) :: Bool -> Bool -> Bool
foreign import prim "||" (||) :: Bool -> Bool -> Bool
foreign import prim "$" ($) :: (a -> b) -> a -> b
foreign import prim "$!" ($!) :: (a -> b) -> a -> b
foreign import prim "." (.) :: (b -> c) -> (a -> b) -> a -> c
foreign import prim "constructor_index" constructorIndex :: a -> Int
foreign import prim "convert" ord :: Char -> Int
foreign import prim "convert" unsafeChr :: Int -> Char
foreign import prim "error" errorText :: Text -> a

foreign import prim "add" addInt :: Int -> Int -> Int
foreign import prim "sub" subInt :: Int -> Int -> Int
foreign import prim "mul" mulInt :: Int -> Int -> Int
foreign import prim "div" unsafeQuot :: Int -> Int -> Int
foreign import prim "rem" unsafeRem :: Int -> Int -> Int
foreign import prim "and" andInt :: Int -> Int -> Int
foreign import prim "or" orInt :: Int -> Int -> Int
foreign import prim "xor" xorInt :: Int -> Int -> Int
foreign import prim "shl" shiftLeftInt :: Int -> Int -> Int
foreign import prim "shr" shiftRightInt :: Int -> Int -> Int
foreign import prim "eq" eqInt :: Int -> Int -> Bool
foreign import prim "ne" neInt :: Int -> Int -> Bool
foreign import prim "lt" ltInt :: Int -> Int -> Bool
foreign import prim "le" leInt :: Int -> Int -> Bool
foreign import prim "gt" gtInt :: Int -> Int -> Bool
foreign import prim "ge" geInt :: Int -> Int -> Bool

foreign import prim "eq" eqChar :: Char -> Char -> Bool
foreign import prim "ne" neChar :: Char -> Char -> Bool
foreign import prim "lt" ltChar :: Char -> Char -> Bool
foreign import prim "le" leChar :: Char -> Char -> Bool
foreign import prim "gt" gtChar :: Char -> Char -> Bool
foreign import prim "ge" geChar :: Char -> Char -> Bool

foreign import prim "fadd" addDouble :: Double -> Double -> Double
foreign import prim "fsub" subDouble :: Double -> Double -> Double
foreign import prim "fmul" mulDouble :: Double -> Double -> Double
foreign import prim "fdiv" divDouble :: Double -> Double -> Double
foreign import prim "fpow" powDouble :: Double -> Double -> Double
foreign import prim "fatan2" atan2Double :: Double -> Double -> Double
foreign import prim "fneg" negateDouble :: Double -> Double
foreign import prim "fabs" absDouble :: Double -> Double
foreign import prim "fsqrt" sqrtDouble :: Double -> Double
foreign import prim "ffloor" roundDown :: Double -> Double
foreign import prim "fceil" roundUp :: Double -> Double
foreign import prim "fexp" expDouble :: Double -> Double
foreign import prim "flog" logDouble :: Double -> Double
foreign import prim "fsin" sinDouble :: Double -> Double
foreign import prim "fcos" cosDouble :: Double -> Double
foreign import prim "ftan" tanDouble :: Double -> Double
foreign import prim "feq" eqDouble :: Double -> Double -> Bool
foreign import prim "flt" ltDouble :: Double -> Double -> Bool
foreign import prim "fle" leDouble :: Double -> Double -> Bool
foreign import prim "int_to_float" intToDouble :: Int -> Double
foreign import prim "float_to_int" doubleToInt :: Double -> Int
foreign import prim "float_to_text" doubleToText :: Double -> Text
foreign import prim "text_to_float" textToDouble :: Text -> Double

foreign import prim "char_to_int" byteToInt :: Byte -> Int
foreign import prim "int_to_char" intToByte :: Int -> Byte
foreign import prim "char_to_text" byteToText :: Byte -> Text
foreign import prim "int_to_text" intToText :: Int -> Text
foreign import prim "text_length" textLength :: Text -> Int
foreign import prim "text_get" textGet :: Text -> Int -> Byte
foreign import prim "text_sub" textSlice :: Text -> Int -> Int -> Text
foreign import prim "text_append" textAppend :: Text -> Text -> Text
foreign import prim "bytes_make" newBytes :: Int -> IO Bytes
foreign import prim "bytes_set" setByte :: Bytes -> Int -> Byte -> IO ()
foreign import prim "bytes_to_text" bytesToText :: Bytes -> Int -> Int -> IO Text

foreign import prim "return" returnIO :: a -> IO a
foreign import prim ">>=" bindIO :: IO a -> (a -> IO b) -> IO b
foreign import prim ">>" thenIO :: IO a -> IO b -> IO b
foreign import prim "ref_new" newRef :: a -> IO (Ref a)
foreign import prim "ref_get" getRef :: Ref a -> IO a
foreign import prim "ref_set" setRef :: Ref a -> a -> IO ()
foreign import prim "print_text" printText :: Text -> IO ()
foreign import prim "print_error" printErrorText :: Text -> IO ()
foreign import prim "flush" flushOutput :: IO ()
foreign import prim "unread_input" unreadInput :: Ref Text
foreign import prim "read_line" readLineText :: IO Text
foreign import prim "read_all" readAllText :: IO Text
foreign import prim "read_file" readFileText :: Text -> IO Text
foreign import prim "write_file" writeFileText :: Text -> Text -> IO ()
foreign import prim "append_file" appendFileText :: Text -> Text -> IO ()
foreign import prim "arg_count" argumentCount :: IO Int
foreign import prim "arg" argumentText :: Int -> IO Text
foreign import prim "has_env" hasEnvText :: Text -> IO Bool
foreign import prim "get_env" getEnvText :: Text -> IO Text
foreign import prim "exit" exitProcess :: Int -> IO a

foreign import prim "exn" tagged :: Tag a -> a -> Exn
foreign import prim "raise" raise :: Exn -> a
foreign import prim "try" tryIO :: IO a -> (Exn -> IO a) -> IO a
foreign import prim "if_tag" ifTag :: forall a r. Exn -> Tag a -> (a -> r) -> r -> r
foreign import prim "io_tag" systemTag :: Tag Text

foreign import prim "categories" categoryTable :: Text
foreign import prim "upper_case" upperCaseTable :: Text
foreign import prim "lower_case" lowerCaseTable :: Text
