//! Source files, spans and diagnostics, shared by every front end.
//!
//! This crate knows no language and does no I/O: its caller reads the bytes and prints the text.

mod diagnostic;
mod escape;
mod names;
mod sources;

pub use diagnostic::{Diagnostic, Label, Severity, reason};
pub use escape::{BadEscape, escape, unescape};
pub use names::{Name, Names, near_miss};
pub use sources::{File, Location, SourceFile, Sources, Span};

/// Runs `work`, on a fresh piece of stack if this one is nearly used up.
///
/// Call it once in every cycle of functions whose depth follows the nesting of the input.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}
