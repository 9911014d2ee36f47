//! The library's functions that are written straight into Core wherever they are called.

use crate::library::UNICODE;

macro_rules! intrinsics {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arity:literal;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Intrinsic {
            $($(#[$doc])* $variant,)*
            /// That one of the tables of `Data.Char`.
            Unicode(usize),
        }

        impl Intrinsic {
            pub fn from_name(name: &str) -> Option<Intrinsic> {
                match name {
                    $($name => Some(Intrinsic::$variant),)*
                    _ => UNICODE.iter().position(|table| table.0 == name).map(Intrinsic::Unicode),
                }
            }

            pub fn arity(self) -> usize {
                match self {
                    $(Intrinsic::$variant => $arity,)*
                    Intrinsic::Unicode(_) => 0,
                }
            }
        }
    };
}

intrinsics! {
    Seq "seq" 2;
    And "&&" 2;
    Or "||" 2;
    Apply "$" 2;
    ApplyStrictly "$!" 2;
    Compose "." 3;
    /// The identity, between two types that Core does not tell apart.
    Convert "convert" 1;
    /// The place of a value's constructor in its declaration.
    ConstructorIndex "constructor_index" 1;
    /// The one cell for input that has been read and not yet taken.
    UnreadInput "unread_input" 0;
    ReturnIo "return" 1;
    BindIo ">>=" 2;
    ThenIo ">>" 2;
    /// Core's `try`, of an action and a handler.
    Try "try" 2;
    /// Core's `if is`, of an exception, a tag, a function of the payload, and the alternative.
    IfTag "if_tag" 4;
    /// The tag of the exceptions that primitives raise for the system.
    IoTag "io_tag" 0;
}
