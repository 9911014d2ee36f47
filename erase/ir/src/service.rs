//! The functions of the runtime that a program may call.

use super::{Effect, Rep};

macro_rules! services {
    ($($(#[$doc:meta])* $variant:ident $name:literal $effect:ident ($($param:ident),*) -> $result:ident;)*) => {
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

            pub(super) fn effect(self) -> Effect {
                match self { $(Service::$variant => Effect::$effect,)* }
            }

            /// What it takes.
            pub fn params(self) -> &'static [Rep] {
                match self { $(Service::$variant => &[$(Rep::$param),*],)* }
            }

            /// What it gives. One that has nothing to give gives an integer that must not be used.
            pub fn result(self) -> Rep {
                match self { $(Service::$variant => Rep::$result,)* }
            }
        }
    };
}

services! {
    Pow "pow" None (Float, Float) -> Float;
    Atan2 "atan2" None (Float, Float) -> Float;
    Exp "exp" None (Float) -> Float;
    Log "log" None (Float) -> Float;
    Sin "sin" None (Float) -> Float;
    Cos "cos" None (Float) -> Float;
    Tan "tan" None (Float) -> Float;
    Asin "asin" None (Float) -> Float;
    Acos "acos" None (Float) -> Float;
    Atan "atan" None (Float) -> Float;
    Sinh "sinh" None (Float) -> Float;
    Cosh "cosh" None (Float) -> Float;
    Tanh "tanh" None (Float) -> Float;
    Asinh "asinh" None (Float) -> Float;
    Acosh "acosh" None (Float) -> Float;
    Atanh "atanh" None (Float) -> Float;
    Exp2 "exp2" None (Float) -> Float;
    Expm1 "expm1" None (Float) -> Float;
    Log2 "log2" None (Float) -> Float;
    Log10 "log10" None (Float) -> Float;
    Log1p "log1p" None (Float) -> Float;
    Cbrt "cbrt" None (Float) -> Float;
    Erf "erf" None (Float) -> Float;
    Erfc "erfc" None (Float) -> Float;
    Gamma "gamma" None (Float) -> Float;
    Lgamma "lgamma" None (Float) -> Float;
    Round "round" None (Float) -> Float;
    Hypot "hypot" None (Float, Float) -> Float;
    Fmod "fmod" None (Float, Float) -> Float;
    MulAdd "mul_add" None (Float, Float, Float) -> Float;
    Scale "scale" None (Float, Any) -> Float;
    CharToText "char_to_text" Guarded (Any) -> Pointer;
    IntToText "int_to_text" Guarded (Any) -> Pointer;
    FloatToText "float_to_text" Guarded (Float) -> Pointer;
    TextToFloat "text_to_float" Guarded (Any) -> Float;
    TextSub "text_sub" Guarded (Any, Any, Any) -> Pointer;
    TextAppend "text_append" Guarded (Any, Any) -> Pointer;
    TextEqual "text_equal" Guarded (Any, Any) -> Int;
    TextCompare "text_compare" Guarded (Any, Any) -> Int;
    BytesMake "bytes_make" Creates (Any) -> Pointer;
    BytesWrite "bytes_write" Writes (Any, Any, Any) -> Int;
    BytesToText "bytes_to_text" Reads (Any, Any, Any) -> Pointer;
    /// Gives 0, 1, or something else if it met two functions.
    Equal "equal" Reads (Any, Any) -> Int;
    SingleToText "single_to_text" Guarded (Any) -> Pointer;
    SignedToText "signed_to_text" Guarded (Bits) -> Pointer;
    UnsignedToText "unsigned_to_text" Guarded (Bits) -> Pointer;
    BytesFill "bytes_fill" Writes (Any, Any, Any, Any) -> Int;
    IntegerGcd "integer_gcd" Guarded (Any, Any) -> Value;
    IntegerShl "integer_shl" Guarded (Any, Any) -> Value;
    IntegerShr "integer_shr" Guarded (Any, Any) -> Value;
    IntegerPow "integer_pow" Guarded (Any, Any) -> Value;
    IntegerBits "integer_bits" Guarded (Any) -> Int;
    IntegerPopcount "integer_popcount" Guarded (Any) -> Int;
    IntegerToFloat "integer_to_float" Guarded (Any) -> Float;
    IntegerToBits "integer_to_bits" Guarded (Any) -> Bits;
    IntegerToText "integer_to_text" Guarded (Any) -> Pointer;
    FloatToInteger "float_to_integer" Guarded (Float) -> Value;
    SignedToInteger "signed_to_integer" Guarded (Bits) -> Value;
    UnsignedToInteger "unsigned_to_integer" Guarded (Bits) -> Value;
    TextIsInteger "text_is_integer" Guarded (Any) -> Int;
    TextToInteger "text_to_integer" Guarded (Any) -> Value;
    PrintInt "print_int" Writes (Any) -> Int;
    PrintText "print_text" Writes (Any) -> Int;
    PrintError "print_error" Writes (Any) -> Int;
    Flush "flush" Writes () -> Int;
    ReadLine "read_line" Writes () -> Pointer;
    ReadAll "read_all" Writes () -> Pointer;
    ReadFile "read_file" Writes (Any) -> Pointer;
    WriteFile "write_file" Writes (Any, Any) -> Int;
    AppendFile "append_file" Writes (Any, Any) -> Int;
    StreamOpen "stream_open" Writes (Any, Any) -> Int;
    StreamTemporary "stream_temporary" Writes () -> Int;
    StreamClose "stream_close" Writes (Any) -> Int;
    StreamRead "stream_read" Writes (Any, Any) -> Pointer;
    StreamReadLine "stream_read_line" Writes (Any) -> Pointer;
    StreamPeek "stream_peek" Writes (Any) -> Int;
    StreamWrite "stream_write" Writes (Any, Any) -> Int;
    StreamFlush "stream_flush" Writes (Any) -> Int;
    StreamSeek "stream_seek" Writes (Any, Any, Any) -> Int;
    StreamBuffering "stream_buffering" Writes (Any) -> Int;
    StreamSetBuffering "stream_set_buffering" Writes (Any, Any) -> Int;
    StreamIsTerminal "stream_is_terminal" Writes (Any) -> Int;
    StreamSetEcho "stream_set_echo" Writes (Any, Any) -> Int;
    FileKind "file_kind" Writes (Any) -> Int;
    FileSize "file_size" Writes (Any) -> Int;
    FilePermissions "file_permissions" Writes (Any) -> Int;
    FileModified "file_modified" Writes (Any) -> Float;
    RemoveFile "remove_file" Writes (Any) -> Int;
    RenameFile "rename_file" Writes (Any, Any) -> Int;
    MakeDirectory "make_directory" Writes (Any) -> Int;
    RemoveDirectory "remove_directory" Writes (Any) -> Int;
    ListDirectory "list_directory" Writes (Any) -> Pointer;
    CurrentDirectory "current_directory" Writes () -> Pointer;
    ChangeDirectory "change_directory" Writes (Any) -> Int;
    RunProcess "run_process" Writes (Any, Any, Any, Any) -> Int;
    /// Whether the operation on a file that has just run has failed. If so, its result means nothing.
    IoFailed "io_failed" Writes () -> Int;
    IoErrno "io_errno" Reads () -> Int;
    TimeOfDay "time_of_day" Writes () -> Float;
    RandomSeed "random_seed" Writes () -> Int;
    /// Gives the message for the last failure of an operation on a file.
    FileError "file_error" Reads () -> Pointer;
    ArgCount "arg_count" None () -> Int;
    Arg "arg" Guarded (Any) -> Pointer;
    HasEnv "has_env" Guarded (Any) -> Int;
    GetEnv "get_env" Guarded (Any) -> Pointer;
    Clock "clock" Writes () -> Float;
    Error "error" Writes (Any) -> Int;
    Exit "exit" Writes (Any) -> Int;
    /// Ends the program, given the text of the exception that it did not catch.
    Uncaught "uncaught" Writes (Any) -> Int;
    /// Has such an exception postponed, and a closure run.
    OnUncaught "on_uncaught" Writes (Any) -> Int;
    /// An exception's name, and as much of its payload as can be shown without its type.
    ExnToText "exn_to_text" Reads (Any) -> Pointer;
    /// Records the calls that are under way, for the report of a failure. It gives nothing.
    Trace "trace" Writes () -> Value;
    /// Copies the C string at an address.
    TextFromC "text_from_c" Writes (Any) -> Pointer;
    /// Fills bytes from an address.
    BytesFromC "bytes_from_c" Writes (Any, Any) -> Int;
    /// Copies bytes back to an address.
    BytesToC "bytes_to_c" Writes (Any, Any) -> Int;
    /// Makes so many bytes, which will never move.
    PinnedBytes "pinned_bytes" Creates (Any) -> Pointer;
    /// Makes such bytes of a text and a zero.
    PinnedString "pinned_string" Creates (Any) -> Pointer;
    /// Has the export with the index of a declaration run a closure.
    Export "export" Writes (Any, Any) -> Int;
    /// Gives a new address that C may call, which leads to an entry point and runs a closure.
    Callback "callback" Writes (Any, Any) -> Int;
    /// The closure that the innermost call from C is to run.
    CallClosure "call_closure" Reads () -> Any;
    /// Each of these gives an argument of that call.
    CallWord "call_word" Reads (Any) -> Int;
    CallFloat "call_float" Reads (Any) -> Float;
    CallBits "call_bits" Reads (Any) -> Bits;
    /// Each of these sets what the call gives.
    Answer "answer" Writes (Any) -> Int;
    AnswerFloat "answer_float" Writes (Float) -> Int;
    AnswerBits "answer_bits" Writes (Bits) -> Int;
    AnswerText "answer_text" Writes (Any) -> Int;
    AnswerException "answer_exception" Writes (Any) -> Int;
    /// Whether a callback has raised an exception during the call of C that has just returned.
    HasPostponed "has_postponed" Writes () -> Int;
    /// Gives that exception, and forgets it.
    TakePostponed "take_postponed" Writes () -> Value;
}
