//! The library's functions that are written straight into Core wherever they are called.

use sheer_core::{Operand, Primitive, SizedOp, Width};

use crate::library::UNICODE;

/// A primitive of Core, as the library imports it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    /// `"add"`, which evaluates all its arguments.
    Strict(Primitive),
    /// `"lazy ref_set"`, which stores and gives suspensions.
    Lazy(Primitive),
    /// `"boxed frozen_get"`, which gives a suspension in a `Box`.
    Boxed(Primitive),
    /// `"%_add"`, for the integer type that it is used at.
    Sized(SizedOp),
}

impl Operation {
    pub fn from_name(name: &str) -> Option<Operation> {
        match name.split_once(' ') {
            Some(("lazy", name)) => Primitive::from_name(name).map(Operation::Lazy),
            Some(("boxed", name)) => Primitive::from_name(name).map(Operation::Boxed),
            _ if name.contains('%') => {
                let (_, operation) =
                    Primitive::from_name(&name.replace('%', "int8"))?.as_sized()?;
                Some(Operation::Sized(operation))
            }
            _ => Primitive::from_name(name).map(Operation::Strict),
        }
    }

    /// It takes no argument for a parameter of type `{}`.
    pub fn arity(self) -> usize {
        let primitive = match self {
            Operation::Strict(one) | Operation::Lazy(one) | Operation::Boxed(one) => one,
            Operation::Sized(operation) => Primitive::sized(Width::Int8, operation),
        };
        primitive
            .params()
            .iter()
            .filter(|&&param| param != Operand::Unit)
            .count()
    }
}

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
    /// From a character or a machine's integer to another, which wraps, or to a `Double`.
    Convert "convert" 1;
    /// The place of a value's constructor in its declaration.
    ConstructorIndex "constructor_index" 1;
    /// This and the next two are for both `IO` and `ST`.
    Return "return" 1;
    Bind ">>=" 2;
    Then ">>" 2;
    Run "run" 1;
    RunGlobally "run_globally" 1;
    Defer "defer" 1;
    /// As the whole right side of a top-level binding, performs an action when that is first needed.
    Once "once" 1;
    /// Core's `try`, of an action and a handler.
    Try "try" 2;
    /// Core's `if is`, of an exception, a tag, a function of the payload, and the alternative.
    IfTag "if_tag" 4;
    /// The tag of the exceptions that primitives raise for the system.
    IoTag "io_tag" 0;
}
