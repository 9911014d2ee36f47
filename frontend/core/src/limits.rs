//! The limits that keep absurd input from taking all the memory. Those on types are in `types`.

use sheer_source::{Diagnostic, Span};

/// How deep terms, types, kinds and coercions may nest. A chain of bindings counts once.
const MOST_NESTING: u32 = 350_000;

pub const TOO_LARGE: &str = "the types here grow too large";
const TOO_DEEP: &str = "this is nested too deeply";

/// Whether an error says only that a program is beyond Core's limits. A front end may cause that
/// without being at fault.
pub fn is_beyond_limits(error: &Diagnostic) -> bool {
    error.title == TOO_LARGE || error.title == TOO_DEEP
}

/// How many calls of a recursive function are under way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Nesting(u32);

impl Nesting {
    /// Counts one more, for the phrase at `span`, unless that is too many.
    pub fn enter(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.0 += 1;
        if self.0 <= MOST_NESTING {
            return Ok(());
        }
        Err(Diagnostic::error(TOO_DEEP)
            .at(span)
            .with_note(format!("the limit is {MOST_NESTING} levels")))
    }

    /// Counts one less.
    pub fn leave(&mut self) {
        self.0 -= 1;
    }
}
