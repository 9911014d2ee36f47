//! The built-in exceptions.

use super::Operand;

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
