//! The one table of primitives, and the built-in exceptions.

use crate::{Builtin, Purity};

/// The type of a primitive's parameter or result. `A` is its type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the type that it spells")]
pub enum Operand {
    Int,
    Float,
    Bool,
    Char,
    Text,
    Bytes,
    Exn,
    Unit,
    A,
    RefA,
    ArrayA,
    TagA,
}

impl Operand {
    /// The built-in type that it is, or that it applies to `A`. `A` and `Unit` have none.
    pub fn builtin(self) -> Option<Builtin> {
        Some(match self {
            Operand::A | Operand::Unit => return None,
            Operand::Int => Builtin::Int,
            Operand::Float => Builtin::Float,
            Operand::Bool => Builtin::Bool,
            Operand::Char => Builtin::Char,
            Operand::Text => Builtin::Text,
            Operand::Bytes => Builtin::Bytes,
            Operand::Exn => Builtin::Exn,
            Operand::RefA => Builtin::Ref,
            Operand::ArrayA => Builtin::Array,
            Operand::TagA => Builtin::Tag,
        })
    }
}

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal $purity:ident ($($param:ident),+) -> $result:ident;)*) => {
        /// An operation that Core does not define in itself, written `#name`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive {
            $($(#[$doc])* $variant,)*
        }

        impl Primitive {
            /// Every primitive.
            pub const ALL: &[Primitive] = &[$(Primitive::$variant),*];

            /// Its name, without the `#`.
            pub fn name(self) -> &'static str {
                match self { $(Primitive::$variant => $name,)* }
            }

            /// The primitive with that name.
            pub fn from_name(name: &str) -> Option<Primitive> {
                match name { $($name => Some(Primitive::$variant),)* _ => None }
            }

            /// Whether applying it directly to all its arguments is pure. It may still raise.
            pub fn purity(self) -> Purity {
                match self { $(Primitive::$variant => Purity::$purity,)* }
            }

            /// The types of its parameters.
            pub fn params(self) -> &'static [Operand] {
                match self { $(Primitive::$variant => &[$(Operand::$param),+],)* }
            }

            /// The type of its result.
            pub fn result(self) -> Operand {
                match self { $(Primitive::$variant => Operand::$result,)* }
            }
        }
    };
}

primitives! {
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
    RefSame "ref_same" Impure (RefA, RefA) -> Bool;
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
}

impl Primitive {
    /// How many arguments it takes, types aside. Always at least one.
    pub fn arity(self) -> usize {
        self.params().len()
    }

    /// Whether it takes a type argument first.
    pub fn is_polymorphic(self) -> bool {
        use Operand::{A, ArrayA, RefA, TagA};
        let generic = |operand: &Operand| matches!(operand, A | RefA | ArrayA | TagA);
        self.params().iter().any(generic) || generic(&self.result())
    }
}

/// The tag of a built-in exception, written `#Fail`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltinTag {
    /// A failure with a message.
    Fail,
    /// A file could not be read or written.
    Io,
    /// Division by zero.
    Div,
    /// An index or a length is out of range.
    Subscript,
    /// No pattern matched.
    Match,
    /// A `let rec` variable was read before its right side had run.
    Undefined,
    /// A search failed.
    NotFound,
}

impl BuiltinTag {
    /// Every built-in tag, in the order of declaration.
    pub const ALL: [BuiltinTag; 7] = {
        use BuiltinTag::*;
        [Fail, Io, Div, Subscript, Match, Undefined, NotFound]
    };

    /// Its name, without the `#`.
    pub fn name(self) -> &'static str {
        [
            "Fail",
            "Io",
            "Div",
            "Subscript",
            "Match",
            "Undefined",
            "NotFound",
        ][self as usize]
    }

    /// The tag with that name.
    pub fn from_name(name: &str) -> Option<BuiltinTag> {
        BuiltinTag::ALL.into_iter().find(|tag| tag.name() == name)
    }

    /// The type of its payload.
    pub fn payload(self) -> Operand {
        match self {
            BuiltinTag::Fail | BuiltinTag::Io => Operand::Text,
            _ => Operand::Unit,
        }
    }
}
