//! Source files, spans, diagnostics and the token cursor, shared by every front end.
//!
//! This crate knows no language and does no I/O: its caller reads the bytes and prints the text.

mod cursor;
mod diagnostic;
mod escape;
mod names;
mod nesting;
mod sources;

pub use cursor::{Cursor, Lexeme, TokenOf};
pub use diagnostic::{Diagnostic, Label, Severity, reason};
pub use escape::{BadEscape, escape, unescape};
pub use names::{Name, Names, near_miss};
pub use nesting::{Nesting, with_stack};
pub use sources::{File, Location, SourceFile, Sources, Span};
