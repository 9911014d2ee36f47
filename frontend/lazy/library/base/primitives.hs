-- What Core and the compiler provide. A primitive evaluates all its arguments, but a `lazy` one stores and
-- gives suspensions. `Text` is immutable bytes, `Bytes` is mutable ones, and `Byte` is one of either.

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
foreign import prim "convert" convertMachine :: forall a b. a -> b
foreign import prim "error" errorText :: Text -> a

-- Each is used only at `Int` or at an integer type of a fixed width, whose name in Core takes the place of `%`.
-- Those from `rotateSized` to `trailingZerosSized` are not for `Int`.
foreign import prim "%_add" addSized :: a -> a -> a
foreign import prim "%_sub" subSized :: a -> a -> a
foreign import prim "%_mul" mulSized :: a -> a -> a
foreign import prim "%_div" quotSized :: a -> a -> a
foreign import prim "%_rem" remSized :: a -> a -> a
foreign import prim "%_floor_div" divSized :: a -> a -> a
foreign import prim "%_mod" modSized :: a -> a -> a
foreign import prim "%_and" andSized :: a -> a -> a
foreign import prim "%_or" orSized :: a -> a -> a
foreign import prim "%_xor" xorSized :: a -> a -> a
foreign import prim "%_shl" shiftLeftSized :: a -> Int -> a
foreign import prim "%_shr" shiftRightSized :: a -> Int -> a
foreign import prim "%_eq" eqSized :: a -> a -> Bool
foreign import prim "%_lt" ltSized :: a -> a -> Bool
foreign import prim "%_le" leSized :: a -> a -> Bool
foreign import prim "%_rotl" rotateSized :: a -> Int -> a
foreign import prim "%_popcount" onesSized :: a -> Int
foreign import prim "%_clz" leadingZerosSized :: a -> Int
foreign import prim "%_ctz" trailingZerosSized :: a -> Int
foreign import prim "%_to_integer" sizedToInteger :: a -> Integer
foreign import prim "integer_to_%" integerToSized :: Integer -> a
foreign import prim "%_to_text" sizedToText :: a -> Text
foreign import prim "float_to_%" doubleToSized :: Double -> a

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
foreign import prim "fasin" asinDouble :: Double -> Double
foreign import prim "facos" acosDouble :: Double -> Double
foreign import prim "fatan" atanDouble :: Double -> Double
foreign import prim "fsinh" sinhDouble :: Double -> Double
foreign import prim "fcosh" coshDouble :: Double -> Double
foreign import prim "ftanh" tanhDouble :: Double -> Double
foreign import prim "fasinh" asinhDouble :: Double -> Double
foreign import prim "facosh" acoshDouble :: Double -> Double
foreign import prim "fatanh" atanhDouble :: Double -> Double
foreign import prim "flog1p" log1pDouble :: Double -> Double
foreign import prim "fexpm1" expm1Double :: Double -> Double
foreign import prim "ftrunc" towardsZero :: Double -> Double
foreign import prim "fnearest" toNearest :: Double -> Double
foreign import prim "fscale" scaleDouble :: Double -> Int -> Double
foreign import prim "float_to_bits" doubleToBits :: Double -> Word64
foreign import prim "feq" eqDouble :: Double -> Double -> Bool
foreign import prim "flt" ltDouble :: Double -> Double -> Bool
foreign import prim "fle" leDouble :: Double -> Double -> Bool
foreign import prim "float_to_text" doubleToText :: Double -> Text
foreign import prim "text_to_float" textToDouble :: Text -> Double

foreign import prim "char_to_int" byteToInt :: Byte -> Int
foreign import prim "int_to_char" intToByte :: Int -> Byte
foreign import prim "char_to_text" byteToText :: Byte -> Text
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
foreign import prim "read_file" readFileText :: Text -> IO Text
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

foreign import prim "float32_add" addFloat :: Float -> Float -> Float
foreign import prim "float32_sub" subFloat :: Float -> Float -> Float
foreign import prim "float32_mul" mulFloat :: Float -> Float -> Float
foreign import prim "float32_div" divFloat :: Float -> Float -> Float
foreign import prim "float32_to_float" widen :: Float -> Double
foreign import prim "float_to_float32" narrow :: Double -> Float
foreign import prim "float32_to_text" floatToText :: Float -> Text

foreign import prim "integer_add" addInteger :: Integer -> Integer -> Integer
foreign import prim "integer_sub" subInteger :: Integer -> Integer -> Integer
foreign import prim "integer_mul" mulInteger :: Integer -> Integer -> Integer
foreign import prim "integer_div" quotInteger :: Integer -> Integer -> Integer
foreign import prim "integer_rem" remInteger :: Integer -> Integer -> Integer
foreign import prim "integer_floor_div" divInteger :: Integer -> Integer -> Integer
foreign import prim "integer_mod" modInteger :: Integer -> Integer -> Integer
foreign import prim "integer_gcd" gcdInteger :: Integer -> Integer -> Integer
foreign import prim "integer_shl" shiftLeftInteger :: Integer -> Int -> Integer
foreign import prim "integer_shr" shiftRightInteger :: Integer -> Int -> Integer
foreign import prim "integer_eq" eqInteger :: Integer -> Integer -> Bool
foreign import prim "integer_lt" ltInteger :: Integer -> Integer -> Bool
foreign import prim "integer_le" leInteger :: Integer -> Integer -> Bool
foreign import prim "integer_bits" bitLength :: Integer -> Int
foreign import prim "integer_to_float" integerToDouble :: Integer -> Double
foreign import prim "float_to_integer" doubleToInteger :: Double -> Integer
foreign import prim "integer_to_text" integerToText :: Integer -> Text
foreign import prim "text_to_integer" textToInteger :: Text -> Integer

foreign import prim "lazy ref_new" newRef :: a -> IO (Ref a)
foreign import prim "lazy ref_get" getRef :: Ref a -> IO a
foreign import prim "lazy ref_set" setRef :: Ref a -> a -> IO ()
foreign import prim "lazy ref_same" sameRef :: Ref a -> Ref a -> Bool
foreign import prim "defer" unsafeInterleaveIO :: IO a -> IO a
foreign import prim "once" unsafePerformIO :: IO a -> a

foreign import prim "stream_open" openStream :: Text -> Int -> IO Int
foreign import prim "stream_close" closeStream :: Int -> IO ()
foreign import prim "stream_read" readStream :: Int -> Int -> IO Text
foreign import prim "stream_read_line" readStreamLine :: Int -> IO Text
foreign import prim "stream_peek" peekStream :: Int -> IO Int
foreign import prim "stream_write" writeStream :: Int -> Text -> IO ()
foreign import prim "stream_buffering" streamBuffering :: Int -> IO Int
foreign import prim "file_kind" fileKind :: Text -> IO Int
foreign import prim "file_size" fileSize :: Text -> IO Int
foreign import prim "file_modified" fileModified :: Text -> IO Double
