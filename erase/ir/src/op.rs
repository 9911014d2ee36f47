//! The operations. None of them checks its operands: erasure puts a test before each that needs one.

use super::{Family, Rep, Shape, Shapes};

/// What may be done with an operation, from the most freedom to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Effect {
    /// It may be shared, dropped or run early.
    None,
    /// It may be shared, dropped or run late, but needs the tests and calls before it.
    Guarded,
    /// It makes an object that can be told from any other. It may be dropped or run late.
    Creates,
    /// It reads mutable state. It may be dropped.
    Reads,
    /// It must run where it stands.
    Writes,
}

/// An operation on two integers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[allow(missing_docs, reason = "each is the Core primitive of that name")]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
}

/// A comparison, which gives 0 or 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Comparison {
    /// The same word: equal integers, or one object.
    Same,
    /// Less, as signed integers.
    Less,
    /// Less or equal, as signed integers.
    AtMost,
    /// Less, as unsigned integers: a bounds check in one test.
    Below,
    /// Equal floats.
    FloatEqual,
    /// Less, as floats.
    FloatLess,
    /// Less or equal, as floats.
    FloatAtMost,
}

/// An operation that gives a raw float from one or two.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[allow(missing_docs, reason = "each is the IEEE operation of that name")]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Abs,
    Sqrt,
    Floor,
    Ceil,
}

/// What an indexed object holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Element {
    /// The words of an array.
    Word,
    /// The raw floats of an array.
    Float,
    /// The mutable contents of bytes.
    Byte,
    /// The immutable contents of text.
    Char,
}

/// An operation.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Op {
    /// Makes an object from its fields.
    Construct(Shape),
    /// Reads a field of an object.
    Field(Shape, u32),
    /// Writes a field of an object.
    SetField(Shape, u32),
    /// The index of a value's constructor.
    Tag(Family),
    /// Whether a value is an object, and not an integer.
    IsObject,
    /// Makes an array from a length and an element.
    MakeArray(Element),
    /// The length of an array, or of text or bytes.
    Length(Element),
    /// Reads an element, given the object and an index.
    Get(Element),
    /// Writes an element, given the object, an index and the element.
    Set(Element),
    /// Computes with integers.
    Int(Arithmetic),
    /// Computes with raw floats.
    Float(FloatOp),
    /// Compares.
    Compare(Comparison),
    /// The raw float nearest to an integer.
    IntToFloat,
    /// Truncates a raw float, and saturates.
    FloatToInt,
    /// Does nothing, but counts as an effect. It marks a failure in impure code, before which no
    /// suspension may be evaluated that the program had not yet asked for.
    SequencePoint,
    /// Calls the runtime.
    Runtime(Service),
    /// Calls C, with integers, raw floats, bytes, and text that ends with a zero.
    Foreign {
        /// Which of the program's declarations it has.
        index: u32,
        /// Whether it gives a raw float, and not an integer.
        gives_float: bool,
    },
}

impl Op {
    /// What may be done with it.
    #[inline]
    pub fn effect(self, shapes: &Shapes) -> Effect {
        match self {
            Op::Construct(shape) if shapes[shape].has_identity() => Effect::Creates,
            Op::Field(shape, index) if shapes[shape].fields[index as usize].mutable => {
                Effect::Reads
            }
            Op::Field(..) | Op::Tag(_) | Op::Length(_) | Op::Get(Element::Char) => Effect::Guarded,
            Op::Int(Arithmetic::Div | Arithmetic::Rem) => Effect::Guarded,
            Op::MakeArray(_) => Effect::Creates,
            Op::Get(_) => Effect::Reads,
            Op::SetField(..) | Op::Set(_) | Op::Foreign { .. } => Effect::Writes,
            Op::SequencePoint => Effect::Writes,
            Op::Runtime(service) => service.effect(),
            Op::Construct(_) | Op::Int(_) | Op::Float(_) | Op::Compare(_) => Effect::None,
            Op::IsObject | Op::IntToFloat | Op::FloatToInt => Effect::None,
        }
    }

    /// What its result holds, whatever the operands are.
    pub fn result(self, shapes: &Shapes) -> Rep {
        match self {
            Op::Construct(shape) => Rep::Object(shape),
            Op::Field(shape, index) => shapes[shape].fields[index as usize].rep,
            Op::MakeArray(_) => Rep::Pointer,
            Op::Get(Element::Word) => Rep::Any,
            Op::Get(Element::Float) | Op::Float(_) | Op::IntToFloat => Rep::Float,
            Op::Runtime(service) => service.result(),
            Op::Foreign {
                gives_float: true, ..
            } => Rep::Float,
            Op::Foreign { .. } | Op::SequencePoint => Rep::Int,
            Op::SetField(..) | Op::Set(_) | Op::Tag(_) | Op::Length(_) | Op::Get(_) => Rep::Int,
            Op::IsObject | Op::Int(_) | Op::Compare(_) | Op::FloatToInt => Rep::Int,
        }
    }
}

macro_rules! services {
    ($($(#[$doc:meta])* $variant:ident $name:literal $effect:ident $result:ident;)*) => {
        /// A function of the runtime. Unless a comment says otherwise, it does what the Core
        /// primitive of the same name does once the operands have been checked.
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        #[allow(missing_docs, reason = "the Core primitives say what most of them do")]
        pub enum Service {
            $($(#[$doc])* $variant,)*
        }

        impl Service {
            /// Its name, which is its symbol without `sheer_`.
            pub fn name(self) -> &'static str {
                match self { $(Service::$variant => $name,)* }
            }

            fn effect(self) -> Effect {
                match self { $(Service::$variant => Effect::$effect,)* }
            }

            /// What it gives. One that has nothing to give gives an integer that must not be used.
            pub fn result(self) -> Rep {
                match self { $(Service::$variant => Rep::$result,)* }
            }
        }
    };
}

services! {
    Pow "pow" None Float;
    Atan2 "atan2" None Float;
    Exp "exp" None Float;
    Log "log" None Float;
    Sin "sin" None Float;
    Cos "cos" None Float;
    Tan "tan" None Float;
    CharToText "char_to_text" Guarded Pointer;
    IntToText "int_to_text" Guarded Pointer;
    FloatToText "float_to_text" Guarded Pointer;
    TextToFloat "text_to_float" Guarded Float;
    TextSub "text_sub" Guarded Pointer;
    TextAppend "text_append" Guarded Pointer;
    TextEqual "text_equal" Guarded Int;
    TextCompare "text_compare" Guarded Int;
    BytesMake "bytes_make" Creates Pointer;
    BytesWrite "bytes_write" Writes Int;
    BytesToText "bytes_to_text" Reads Pointer;
    /// Gives 0, 1, or something else if it met two functions.
    Equal "equal" Reads Int;
    PrintInt "print_int" Writes Int;
    PrintText "print_text" Writes Int;
    PrintError "print_error" Writes Int;
    Flush "flush" Writes Int;
    ReadLine "read_line" Writes Pointer;
    ReadAll "read_all" Writes Pointer;
    /// Gives the text, or 0.
    ReadFile "read_file" Writes Value;
    /// Gives whether the file was written.
    WriteFile "write_file" Writes Int;
    /// Gives whether the file was written.
    AppendFile "append_file" Writes Int;
    /// Gives the message for the last failure of an operation on a file.
    FileError "file_error" Reads Pointer;
    ArgCount "arg_count" None Int;
    Arg "arg" Guarded Pointer;
    HasEnv "has_env" Guarded Int;
    GetEnv "get_env" Guarded Pointer;
    Clock "clock" Writes Float;
    Error "error" Writes Int;
    Exit "exit" Writes Int;
    /// Records the calls that are under way, for the report of a failure. It gives nothing.
    Trace "trace" Writes Value;
    /// Copies the C string at an address.
    TextFromC "text_from_c" Writes Pointer;
    /// Copies so many bytes from an address.
    BytesFromC "bytes_from_c" Writes Pointer;
    /// Copies bytes back to an address.
    BytesToC "bytes_to_c" Writes Int;
    /// Waits for C to call an export, and gives the index of its declaration.
    NextCall "next_call" Writes Int;
    /// An argument of that call.
    CallWord "call_word" Reads Int;
    /// An argument that is a float.
    CallFloat "call_float" Reads Float;
    /// Each of these sets what the call gives.
    Answer "answer" Writes Int;
    AnswerFloat "answer_float" Writes Int;
    AnswerText "answer_text" Writes Int;
    AnswerException "answer_exception" Writes Int;
}
