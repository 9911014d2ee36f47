//! Guards for recursion whose depth follows the input.

use crate::{Diagnostic, Span};

/// How deep terms, types, kinds and coercions may nest. A chain of bindings counts once.
const MOST_NESTING: u32 = 350_000;

/// Runs `work`, on a fresh piece of stack if this one is nearly used up.
///
/// Call it once in every cycle of functions whose depth follows the nesting of the input.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}

/// How many calls of a recursive function are under way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Nesting {
    depth: u32,
    exceeded: bool,
}

impl Nesting {
    /// The title of the error that [`enter`](Self::enter) gives.
    pub const TOO_DEEP: &str = "this is nested too deeply";

    /// Counts one more, for the phrase at `span`, unless that is too many.
    pub fn enter(&mut self, span: Span) -> Result<(), Diagnostic> {
        if self.depth < MOST_NESTING {
            self.depth += 1;
            return Ok(());
        }
        self.exceeded = true;
        Err(Diagnostic::error(Self::TOO_DEEP)
            .at(span)
            .with_note(format!("the limit is {MOST_NESTING} levels")))
    }

    /// Counts one less.
    pub fn leave(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    /// Whether [`enter`](Self::enter) has ever refused.
    pub fn is_exceeded(&self) -> bool {
        self.exceeded
    }
}
