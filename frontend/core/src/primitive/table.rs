//! The one table of primitives.

use super::{Operand, SizedOp};
use crate::Purity;

macro_rules! primitives {
    ([$($sized:ident)*] $(
        $(#[$doc:meta])* $variant:ident $name:literal $purity:ident
        ($($param:ident),+) -> $result:ident;
    )*) => {
        /// An operation that Core does not define in itself, written `#name`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive {
            $($(#[$doc])* $variant,)*
            $(#[doc = "The [`SizedOp`] of this name, at this [`Width`](super::Width)."] $sized,)*
        }

        /// How many primitives come before the sized ones.
        pub(super) const NAMED: usize = [$($name),*].len();

        impl Primitive {
            /// Every primitive.
            pub const ALL: &[Primitive] = &[$(Primitive::$variant,)* $(Primitive::$sized,)*];

            /// Its name, without the `#`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Primitive::$variant => $name,)*
                    _ => self.with_parts(SizedOp::name),
                }
            }

            /// The primitive with that name.
            pub fn from_name(name: &str) -> Option<Primitive> {
                let mut sized = Primitive::ALL[NAMED..].iter().copied();
                match name {
                    $($name => Some(Primitive::$variant),)*
                    _ => sized.find(|primitive| primitive.name() == name),
                }
            }

            /// Whether applying it directly to all its arguments is pure. It may still raise.
            pub fn purity(self) -> Purity {
                match self {
                    $(Primitive::$variant => Purity::$purity,)*
                    _ => self.with_parts(|op, _| op.purity()),
                }
            }

            /// The types of its parameters.
            pub fn params(self) -> &'static [Operand] {
                match self {
                    $(Primitive::$variant => &[$(Operand::$param),+],)*
                    _ => self.with_parts(SizedOp::signature).0,
                }
            }

            /// The type of its result.
            pub fn result(self) -> Operand {
                match self {
                    $(Primitive::$variant => Operand::$result,)*
                    _ => self.with_parts(SizedOp::signature).1,
                }
            }
        }
    };
}

primitives! {
    [
        Int8Add Int16Add Int32Add Int64Add Word8Add Word16Add Word32Add Word64Add
        Int8Sub Int16Sub Int32Sub Int64Sub Word8Sub Word16Sub Word32Sub Word64Sub
        Int8Mul Int16Mul Int32Mul Int64Mul Word8Mul Word16Mul Word32Mul Word64Mul
        Int8MulHigh Int16MulHigh Int32MulHigh Int64MulHigh Word8MulHigh Word16MulHigh Word32MulHigh Word64MulHigh
        Int8Div Int16Div Int32Div Int64Div Word8Div Word16Div Word32Div Word64Div
        Int8Rem Int16Rem Int32Rem Int64Rem Word8Rem Word16Rem Word32Rem Word64Rem
        Int8FloorDiv Int16FloorDiv Int32FloorDiv Int64FloorDiv
        Word8FloorDiv Word16FloorDiv Word32FloorDiv Word64FloorDiv
        Int8Mod Int16Mod Int32Mod Int64Mod Word8Mod Word16Mod Word32Mod Word64Mod
        Int8And Int16And Int32And Int64And Word8And Word16And Word32And Word64And
        Int8Or Int16Or Int32Or Int64Or Word8Or Word16Or Word32Or Word64Or
        Int8Xor Int16Xor Int32Xor Int64Xor Word8Xor Word16Xor Word32Xor Word64Xor
        Int8Shl Int16Shl Int32Shl Int64Shl Word8Shl Word16Shl Word32Shl Word64Shl
        Int8Shr Int16Shr Int32Shr Int64Shr Word8Shr Word16Shr Word32Shr Word64Shr
        Int8Rotl Int16Rotl Int32Rotl Int64Rotl Word8Rotl Word16Rotl Word32Rotl Word64Rotl
        Int8Eq Int16Eq Int32Eq Int64Eq Word8Eq Word16Eq Word32Eq Word64Eq
        Int8Lt Int16Lt Int32Lt Int64Lt Word8Lt Word16Lt Word32Lt Word64Lt
        Int8Le Int16Le Int32Le Int64Le Word8Le Word16Le Word32Le Word64Le
        Int8AddOverflows Int16AddOverflows Int32AddOverflows Int64AddOverflows
        Word8AddOverflows Word16AddOverflows Word32AddOverflows Word64AddOverflows
        Int8SubOverflows Int16SubOverflows Int32SubOverflows Int64SubOverflows
        Word8SubOverflows Word16SubOverflows Word32SubOverflows Word64SubOverflows
        Int8MulOverflows Int16MulOverflows Int32MulOverflows Int64MulOverflows
        Word8MulOverflows Word16MulOverflows Word32MulOverflows Word64MulOverflows
        Int8Popcount Int16Popcount Int32Popcount Int64Popcount Word8Popcount Word16Popcount Word32Popcount Word64Popcount
        Int8Clz Int16Clz Int32Clz Int64Clz Word8Clz Word16Clz Word32Clz Word64Clz
        Int8Ctz Int16Ctz Int32Ctz Int64Ctz Word8Ctz Word16Ctz Word32Ctz Word64Ctz
        Int8FromInt Int16FromInt Int32FromInt Int64FromInt Word8FromInt Word16FromInt Word32FromInt Word64FromInt
        Int8ToInt Int16ToInt Int32ToInt Int64ToInt Word8ToInt Word16ToInt Word32ToInt Word64ToInt
        Int8FromBits Int16FromBits Int32FromBits Int64FromBits Word8FromBits Word16FromBits Word32FromBits Word64FromBits
        Int8ToBits Int16ToBits Int32ToBits Int64ToBits Word8ToBits Word16ToBits Word32ToBits Word64ToBits
        Int8FromInteger Int16FromInteger Int32FromInteger Int64FromInteger
        Word8FromInteger Word16FromInteger Word32FromInteger Word64FromInteger
        Int8ToInteger Int16ToInteger Int32ToInteger Int64ToInteger
        Word8ToInteger Word16ToInteger Word32ToInteger Word64ToInteger
        Int8FromFloat Int16FromFloat Int32FromFloat Int64FromFloat
        Word8FromFloat Word16FromFloat Word32FromFloat Word64FromFloat
        Int8ToFloat Int16ToFloat Int32ToFloat Int64ToFloat Word8ToFloat Word16ToFloat Word32ToFloat Word64ToFloat
        Int8ToText Int16ToText Int32ToText Int64ToText Word8ToText Word16ToText Word32ToText Word64ToText
        Int8Load Int16Load Int32Load Int64Load Word8Load Word16Load Word32Load Word64Load
        Int8Store Int16Store Int32Store Int64Store Word8Store Word16Store Word32Store Word64Store
    ]

    /// Wrapping sum.
    Add "add" Pure (Int, Int) -> Int;
    /// Wrapping difference.
    Sub "sub" Pure (Int, Int) -> Int;
    /// Wrapping product.
    Mul "mul" Pure (Int, Int) -> Int;
    /// Truncating quotient; raises `Div` on 0.
    Div "div" Pure (Int, Int) -> Int;
    /// Remainder with the dividend's sign; raises `Div` on 0.
    Rem "rem" Pure (Int, Int) -> Int;
    /// Bitwise and.
    And "and" Pure (Int, Int) -> Int;
    /// Bitwise or.
    Or "or" Pure (Int, Int) -> Int;
    /// Bitwise exclusive or.
    Xor "xor" Pure (Int, Int) -> Int;
    /// Left shift, by a count taken modulo 64.
    Shl "shl" Pure (Int, Int) -> Int;
    /// Arithmetic right shift, by a count taken modulo 64.
    Shr "shr" Pure (Int, Int) -> Int;
    /// Equal.
    Eq "eq" Pure (Int, Int) -> Bool;
    /// Not equal.
    Ne "ne" Pure (Int, Int) -> Bool;
    /// Less.
    Lt "lt" Pure (Int, Int) -> Bool;
    /// Less or equal.
    Le "le" Pure (Int, Int) -> Bool;
    /// Greater.
    Gt "gt" Pure (Int, Int) -> Bool;
    /// Greater or equal.
    Ge "ge" Pure (Int, Int) -> Bool;
    /// Sum.
    FAdd "fadd" Pure (Float, Float) -> Float;
    /// Difference.
    FSub "fsub" Pure (Float, Float) -> Float;
    /// Product.
    FMul "fmul" Pure (Float, Float) -> Float;
    /// Quotient.
    FDiv "fdiv" Pure (Float, Float) -> Float;
    /// Power.
    FPow "fpow" Pure (Float, Float) -> Float;
    /// The angle of a point, given y and then x.
    FAtan2 "fatan2" Pure (Float, Float) -> Float;
    /// Negation.
    FNeg "fneg" Pure (Float) -> Float;
    /// Absolute value.
    FAbs "fabs" Pure (Float) -> Float;
    /// Square root.
    FSqrt "fsqrt" Pure (Float) -> Float;
    /// Rounds down.
    FFloor "ffloor" Pure (Float) -> Float;
    /// Rounds up.
    FCeil "fceil" Pure (Float) -> Float;
    /// Exponential.
    FExp "fexp" Pure (Float) -> Float;
    /// Natural logarithm.
    FLog "flog" Pure (Float) -> Float;
    /// Sine.
    FSin "fsin" Pure (Float) -> Float;
    /// Cosine.
    FCos "fcos" Pure (Float) -> Float;
    /// Tangent.
    FTan "ftan" Pure (Float) -> Float;
    /// Equal, by IEEE 754.
    FEq "feq" Pure (Float, Float) -> Bool;
    /// Less, by IEEE 754.
    FLt "flt" Pure (Float, Float) -> Bool;
    /// Less or equal, by IEEE 754.
    FLe "fle" Pure (Float, Float) -> Bool;
    /// The nearest float.
    IntToFloat "int_to_float" Pure (Int) -> Float;
    /// Truncates and saturates; NaN gives 0.
    FloatToInt "float_to_int" Pure (Float) -> Int;
    /// From 0 to 255.
    CharToInt "char_to_int" Pure (Char) -> Int;
    /// The low 8 bits.
    IntToChar "int_to_char" Pure (Int) -> Char;
    /// The text of one byte.
    CharToText "char_to_text" Pure (Char) -> Text;
    /// Decimal digits.
    IntToText "int_to_text" Pure (Int) -> Text;
    /// The shortest text that reads back: `1.0`, `1e21`, `NaN`, `inf`.
    FloatToText "float_to_text" Pure (Float) -> Text;
    /// NaN if the text is not a float.
    TextToFloat "text_to_float" Pure (Text) -> Float;
    /// The number of bytes.
    TextLength "text_length" Pure (Text) -> Int;
    /// One byte; raises `Subscript`.
    TextGet "text_get" Pure (Text, Int) -> Char;
    /// The part with a start and a length; raises `Subscript`.
    TextSub "text_sub" Pure (Text, Int, Int) -> Text;
    /// One text after the other.
    TextAppend "text_append" Pure (Text, Text) -> Text;
    /// The same bytes.
    TextEq "text_eq" Pure (Text, Text) -> Bool;
    /// -1, 0 or 1, by bytes.
    TextCompare "text_compare" Pure (Text, Text) -> Int;
    /// That many zeroes; raises `Subscript` if negative.
    BytesMake "bytes_make" Impure (Int) -> Bytes;
    /// The number of bytes.
    BytesLength "bytes_length" Pure (Bytes) -> Int;
    /// Reads a byte; raises `Subscript`.
    BytesGet "bytes_get" Impure (Bytes, Int) -> Char;
    /// Writes a byte; raises `Subscript`.
    BytesSet "bytes_set" Impure (Bytes, Int, Char) -> Unit;
    /// Copies a whole text in; raises `Subscript` if it does not fit.
    BytesWrite "bytes_write" Impure (Bytes, Int, Text) -> Unit;
    /// Copies out the part with a start and a length; raises `Subscript`.
    BytesToText "bytes_to_text" Impure (Bytes, Int, Int) -> Text;
    /// A fresh cell.
    RefNew "ref_new" Impure (A) -> RefA;
    /// Reads a cell.
    RefGet "ref_get" Impure (RefA) -> A;
    /// Writes a cell.
    RefSet "ref_set" Impure (RefA, A) -> Unit;
    /// The very same cell.
    RefSame "ref_same" Pure (RefA, RefA) -> Bool;
    /// That many copies; raises `Subscript` if negative.
    ArrayMake "array_make" Impure (Int, A) -> ArrayA;
    /// An array with no slots.
    ArrayEmpty "array_empty" Pure (Unit) -> ArrayA;
    /// The number of slots.
    ArrayLength "array_length" Pure (ArrayA) -> Int;
    /// Reads a slot; raises `Subscript`.
    ArrayGet "array_get" Impure (ArrayA, Int) -> A;
    /// Writes a slot; raises `Subscript`.
    ArraySet "array_set" Impure (ArrayA, Int, A) -> Unit;
    /// Compares by structure; raises `Fail` on functions and suspensions.
    Equal "equal" Impure (A, A) -> Bool;
    /// A fresh tag with that name.
    Exception "exception" Impure (Text) -> TagA;
    /// An exception, from its tag and payload.
    Exn "exn" Pure (TagA, A) -> Exn;
    /// Raises an exception.
    Raise "raise" Pure (Exn) -> A;
    /// Ends the program with a message and status 2. Nothing catches it.
    Error "error" Pure (Text) -> A;
    /// Writes decimal digits to standard output.
    PrintInt "print_int" Impure (Int) -> Unit;
    /// Writes to standard output.
    PrintText "print_text" Impure (Text) -> Unit;
    /// Flushes standard output, then writes to standard error.
    PrintError "print_error" Impure (Text) -> Unit;
    /// Flushes standard output.
    Flush "flush" Impure (Unit) -> Unit;
    /// A line with its newline, if any; empty at the end of input.
    ReadLine "read_line" Impure (Unit) -> Text;
    /// The rest of standard input.
    ReadAll "read_all" Impure (Unit) -> Text;
    /// The contents of a file; raises `Io`.
    ReadFile "read_file" Impure (Text) -> Text;
    /// Replaces a file, given its path and contents; raises `Io`.
    WriteFile "write_file" Impure (Text, Text) -> Unit;
    /// The number of arguments, without the program's name.
    ArgCount "arg_count" Impure (Unit) -> Int;
    /// An argument, from 0; raises `Subscript`.
    Arg "arg" Impure (Int) -> Text;
    /// Whether an environment variable is set.
    HasEnv "has_env" Impure (Text) -> Bool;
    /// An environment variable; empty if unset.
    GetEnv "get_env" Impure (Text) -> Text;
    /// Seconds on a monotonic clock.
    Clock "clock" Impure (Unit) -> Float;
    /// Flushes and ends the program with a status.
    Exit "exit" Impure (Int) -> A;
    /// Adds to the end of a file, given its path and the text, and creates a missing one; raises `Io`.
    AppendFile "append_file" Impure (Text, Text) -> Unit;

    /// Inverse sine.
    FAsin "fasin" Pure (Float) -> Float;
    /// Inverse cosine.
    FAcos "facos" Pure (Float) -> Float;
    /// Inverse tangent.
    FAtan "fatan" Pure (Float) -> Float;
    /// Hyperbolic sine.
    FSinh "fsinh" Pure (Float) -> Float;
    /// Hyperbolic cosine.
    FCosh "fcosh" Pure (Float) -> Float;
    /// Hyperbolic tangent.
    FTanh "ftanh" Pure (Float) -> Float;
    /// Inverse hyperbolic sine.
    FAsinh "fasinh" Pure (Float) -> Float;
    /// Inverse hyperbolic cosine.
    FAcosh "facosh" Pure (Float) -> Float;
    /// Inverse hyperbolic tangent.
    FAtanh "fatanh" Pure (Float) -> Float;
    /// A power of two.
    FExp2 "fexp2" Pure (Float) -> Float;
    /// The exponential less one, exactly near zero.
    FExpm1 "fexpm1" Pure (Float) -> Float;
    /// Binary logarithm.
    FLog2 "flog2" Pure (Float) -> Float;
    /// Decimal logarithm.
    FLog10 "flog10" Pure (Float) -> Float;
    /// The logarithm of one more, exactly near zero.
    FLog1p "flog1p" Pure (Float) -> Float;
    /// Cube root.
    FCbrt "fcbrt" Pure (Float) -> Float;
    /// The error function.
    FErf "ferf" Pure (Float) -> Float;
    /// One less the error function.
    FErfc "ferfc" Pure (Float) -> Float;
    /// The gamma function.
    FGamma "fgamma" Pure (Float) -> Float;
    /// The logarithm of the gamma function's magnitude.
    FLgamma "flgamma" Pure (Float) -> Float;
    /// Rounds towards zero.
    FTrunc "ftrunc" Pure (Float) -> Float;
    /// Rounds halves away from zero.
    FRound "fround" Pure (Float) -> Float;
    /// Rounds halves to even.
    FNearest "fnearest" Pure (Float) -> Float;
    /// The length of a vector.
    FHypot "fhypot" Pure (Float, Float) -> Float;
    /// Remainder with the dividend's sign.
    FRem "frem" Pure (Float, Float) -> Float;
    /// The first with the sign of the second.
    FCopysign "fcopysign" Pure (Float, Float) -> Float;
    /// A product plus the third, rounded once.
    FMulAdd "fmul_add" Pure (Float, Float, Float) -> Float;
    /// Multiplies by a power of two.
    FScale "fscale" Pure (Float, Int) -> Float;
    /// Its bits.
    FloatToBits "float_to_bits" Pure (Float) -> Word64;
    /// The float with those bits.
    BitsToFloat "bits_to_float" Pure (Word64) -> Float;
    /// Sum.
    Float32Add "float32_add" Pure (Float32, Float32) -> Float32;
    /// Difference.
    Float32Sub "float32_sub" Pure (Float32, Float32) -> Float32;
    /// Product.
    Float32Mul "float32_mul" Pure (Float32, Float32) -> Float32;
    /// Quotient.
    Float32Div "float32_div" Pure (Float32, Float32) -> Float32;
    /// The same number.
    Float32ToFloat "float32_to_float" Pure (Float32) -> Float;
    /// The nearest single float.
    FloatToFloat32 "float_to_float32" Pure (Float) -> Float32;
    /// Its bits.
    Float32ToBits "float32_to_bits" Pure (Float32) -> Word32;
    /// The single float with those bits.
    BitsToFloat32 "bits_to_float32" Pure (Word32) -> Float32;
    /// The shortest text that reads back.
    Float32ToText "float32_to_text" Pure (Float32) -> Text;
    /// Copies to a place, from a place, so many bytes; raises `Subscript`.
    BytesCopy "bytes_copy" Impure (Bytes, Int, Bytes, Int, Int) -> Unit;
    /// Fills the part with a start and a length; raises `Subscript`.
    BytesFill "bytes_fill" Impure (Bytes, Int, Int, Char) -> Unit;
    /// Copies to a place, from a place, so many slots; raises `Subscript`.
    ArrayCopy "array_copy" Impure (ArrayA, Int, ArrayA, Int, Int) -> Unit;
    /// Fills the part with a start and a length; raises `Subscript`.
    ArrayFill "array_fill" Impure (ArrayA, Int, Int, A) -> Unit;

    /// Sum.
    IntegerAdd "integer_add" Pure (Integer, Integer) -> Integer;
    /// Difference.
    IntegerSub "integer_sub" Pure (Integer, Integer) -> Integer;
    /// Product.
    IntegerMul "integer_mul" Pure (Integer, Integer) -> Integer;
    /// Truncating quotient; raises `Div` on 0.
    IntegerDiv "integer_div" Pure (Integer, Integer) -> Integer;
    /// Remainder with the dividend's sign; raises `Div` on 0.
    IntegerRem "integer_rem" Pure (Integer, Integer) -> Integer;
    /// Quotient rounded down; raises `Div` on 0.
    IntegerFloorDiv "integer_floor_div" Pure (Integer, Integer) -> Integer;
    /// Remainder with the divisor's sign; raises `Div` on 0.
    IntegerMod "integer_mod" Pure (Integer, Integer) -> Integer;
    /// Bitwise and, in two's complement.
    IntegerAnd "integer_and" Pure (Integer, Integer) -> Integer;
    /// Bitwise or.
    IntegerOr "integer_or" Pure (Integer, Integer) -> Integer;
    /// Bitwise exclusive or.
    IntegerXor "integer_xor" Pure (Integer, Integer) -> Integer;
    /// The greatest common divisor, which is never negative.
    IntegerGcd "integer_gcd" Pure (Integer, Integer) -> Integer;
    /// Left shift; raises `Subscript` on a negative count.
    IntegerShl "integer_shl" Pure (Integer, Int) -> Integer;
    /// Right shift, rounding down; raises `Subscript` on a negative count.
    IntegerShr "integer_shr" Pure (Integer, Int) -> Integer;
    /// Power; raises `Subscript` on a negative exponent.
    IntegerPow "integer_pow" Pure (Integer, Int) -> Integer;
    /// Equal.
    IntegerEq "integer_eq" Pure (Integer, Integer) -> Bool;
    /// Less.
    IntegerLt "integer_lt" Pure (Integer, Integer) -> Bool;
    /// Less or equal.
    IntegerLe "integer_le" Pure (Integer, Integer) -> Bool;
    /// How many binary digits its magnitude has.
    IntegerBits "integer_bits" Pure (Integer) -> Int;
    /// How many of those are ones.
    IntegerPopcount "integer_popcount" Pure (Integer) -> Int;
    /// The same number.
    IntToInteger "int_to_integer" Pure (Int) -> Integer;
    /// The low 63 bits.
    IntegerToInt "integer_to_int" Pure (Integer) -> Int;
    /// The nearest float.
    IntegerToFloat "integer_to_float" Pure (Integer) -> Float;
    /// Truncates; NaN and the infinities give 0.
    FloatToInteger "float_to_integer" Pure (Float) -> Integer;
    /// Decimal digits.
    IntegerToText "integer_to_text" Pure (Integer) -> Text;
    /// Reads decimal digits, perhaps after a minus; raises `Fail`.
    TextToInteger "text_to_integer" Pure (Text) -> Integer;

    /// Performs an action in a fresh region, and freezes what it gives.
    Run "run" Pure (Computation) -> Outcome;
    /// A fresh cell.
    LocalNew "local_new" Pure (A) -> GivesLocalRefA;
    /// Reads a cell.
    LocalGet "local_get" Pure (LocalRefA) -> GivesA;
    /// Writes a cell.
    LocalSet "local_set" Pure (LocalRefA, A) -> GivesUnit;
    /// The very same cell.
    LocalSame "local_same" Pure (LocalRefA, LocalRefA) -> GivesBool;
    /// That many copies.
    LocalArrayMake "local_array_make" Pure (Int, A) -> GivesLocalArrayA;
    /// An array with no slots.
    LocalArrayEmpty "local_array_empty" Pure (Unit) -> LocalArrayA;
    /// The number of slots.
    LocalArrayLength "local_array_length" Pure (LocalArrayA) -> Int;
    /// Reads a slot.
    LocalArrayGet "local_array_get" Pure (LocalArrayA, Int) -> GivesA;
    /// Writes a slot.
    LocalArraySet "local_array_set" Pure (LocalArrayA, Int, A) -> GivesUnit;
    /// As `#array_copy`.
    LocalArrayCopy "local_array_copy" Pure (LocalArrayA, Int, LocalArrayA, Int, Int) -> GivesUnit;
    /// As `#array_fill`.
    LocalArrayFill "local_array_fill" Pure (LocalArrayA, Int, Int, A) -> GivesUnit;
    /// A copy that never changes.
    Freeze "freeze" Pure (LocalArrayA) -> GivesFrozenArrayA;
    /// A copy that may change.
    Thaw "thaw" Pure (FrozenArrayA) -> GivesLocalArrayA;
    /// Reads a slot; raises `Subscript`.
    FrozenGet "frozen_get" Pure (FrozenArrayA, Int) -> A;
    /// Performs an action of the region `{}`, which no `#run` can touch.
    RunGlobally "run_globally" Impure (GlobalActionA) -> A;
    /// A suspension that calls the function when it is first forced.
    Defer "defer" Impure (EffectA) -> LazyA;
    /// Writes to standard error, whenever it is evaluated.
    Trace "trace" Pure (Text) -> Unit;

    /// Opens a file in a mode, and gives the number of its stream.
    StreamOpen "stream_open" Impure (Text, Int) -> Int;
    /// Opens a fresh file without a name, to write and read.
    StreamTemporary "stream_temporary" Impure (Unit) -> Int;
    /// Flushes and closes a stream.
    StreamClose "stream_close" Impure (Int) -> Unit;
    /// At most so many bytes, and none only at the end.
    StreamRead "stream_read" Impure (Int, Int) -> Text;
    /// A line with its newline, if any; empty at the end.
    StreamReadLine "stream_read_line" Impure (Int) -> Text;
    /// The next byte, which stays unread, or -1 at the end.
    StreamPeek "stream_peek" Impure (Int) -> Int;
    /// Writes a text.
    StreamWrite "stream_write" Impure (Int, Text) -> Unit;
    /// Writes out what is buffered.
    StreamFlush "stream_flush" Impure (Int) -> Unit;
    /// Moves by an offset from an origin, and gives the position.
    StreamSeek "stream_seek" Impure (Int, Int, Int) -> Int;
    /// Its mode of buffering.
    StreamBuffering "stream_buffering" Impure (Int) -> Int;
    /// Sets that mode.
    StreamSetBuffering "stream_set_buffering" Impure (Int, Int) -> Unit;
    /// Whether it is a terminal.
    StreamIsTerminal "stream_is_terminal" Impure (Int) -> Bool;
    /// Sets whether a terminal shows what is typed.
    StreamSetEcho "stream_set_echo" Impure (Int, Bool) -> Unit;
    /// 0 if it is missing, 1 for a file, 2 for a directory, and otherwise 3.
    FileKind "file_kind" Impure (Text) -> Int;
    /// Its size in bytes.
    FileSize "file_size" Impure (Text) -> Int;
    /// The low twelve bits of its mode.
    FilePermissions "file_permissions" Impure (Text) -> Int;
    /// The time of day of its last change.
    FileModified "file_modified" Impure (Text) -> Float;
    /// Removes a file.
    RemoveFile "remove_file" Impure (Text) -> Unit;
    /// Gives a file or a directory the second path.
    RenameFile "rename_file" Impure (Text, Text) -> Unit;
    /// Makes a directory.
    MakeDirectory "make_directory" Impure (Text) -> Unit;
    /// Removes an empty directory.
    RemoveDirectory "remove_directory" Impure (Text) -> Unit;
    /// The names in a directory, in order.
    ListDirectory "list_directory" Impure (Text) -> Texts;
    /// Where relative paths start.
    CurrentDirectory "current_directory" Impure (Unit) -> Text;
    /// Changes that.
    ChangeDirectory "change_directory" Impure (Text) -> Unit;

    /// Quotient rounded down; raises `Div` on 0.
    FloorDiv "floor_div" Pure (Int, Int) -> Int;
    /// Remainder with the divisor's sign; raises `Div` on 0.
    Mod "mod" Pure (Int, Int) -> Int;
    /// Runs a command on three streams, and gives its status.
    RunProcess "run_process" Impure (Texts, Int, Int, Int) -> Int;
    /// Linux's number for the last failure that raised `Io`.
    IoErrno "io_errno" Impure (Unit) -> Int;
    /// Seconds since 1970 began.
    TimeOfDay "time_of_day" Impure (Unit) -> Float;
    /// An integer that cannot be foreseen.
    RandomSeed "random_seed" Impure (Unit) -> Int;

    /// A fresh tag with that name, and with the printer of its exceptions.
    ExceptionWith "exception_with" Impure (Text, PrinterA) -> TagA;
    /// What the program would show if it did not catch the exception.
    ExnToText "exn_to_text" Impure (Exn) -> Text;
}
