//! Going on after an error, to find those that do not depend on it.
//!
//! The checker resumes after a bound term, a branch, or a term whose type is known beforehand. A
//! variable whose right side is refused has no type, and each use of it fails in silence. One error
//! refuses the program, so nothing here bears on what is accepted.

use cranelift_entity::EntitySet;
use sheer_source::{Diagnostic, Span};

use super::{Checker, Checking};
use crate::Var;

/// How many errors are reported.
pub const MOST_ERRORS: usize = 20;

#[derive(Default)]
pub struct Recovery {
    is_enabled: bool,
    errors: Vec<Diagnostic>,
    /// The variables that have no type.
    pub untyped: EntitySet<Var>,
}

impl Recovery {
    pub fn enabled() -> Recovery {
        Recovery {
            is_enabled: true,
            ..Recovery::default()
        }
    }

    /// Whether some part has been passed over, so that what the whole defines is unknown.
    pub fn has_skipped(&self) -> bool {
        !self.errors.is_empty()
    }

    /// All the errors, given how the check ended.
    pub fn errors(mut self, verdict: Checking<()>) -> Vec<Diagnostic> {
        self.record(verdict.err().unwrap_or_else(consequence));
        self.errors
    }

    /// An error that has the title and the further labels of another has its cause too.
    fn record(&mut self, error: Diagnostic) {
        let causes = error.labels.get(1..).filter(|labels| !labels.is_empty());
        let repeats =
            |known: &Diagnostic| known.title == error.title && known.labels.get(1..) == causes;
        let is_known = causes.is_some() && self.errors.iter().any(repeats);
        if !error.title.is_empty() && !is_known {
            self.errors.push(error);
        }
    }
}

/// A failure that follows from an error that has been recorded.
pub fn consequence() -> Diagnostic {
    Diagnostic::error("")
}

impl Checker {
    /// Runs `check`. If that fails, this records the error and undoes what was left half done.
    pub(super) fn recover<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> Checking<T>,
    ) -> Checking<Option<T>> {
        let (depth, witnesses) = (self.context.depth(), self.context.aliases.depth());
        let (mark, barriers) = (self.definitions.mark(), self.definitions.barriers.len());
        let (effect, region) = (self.effect, self.region);
        let error = match check(self) {
            Ok(result) => return Ok(Some(result)),
            Err(error) => error,
        };
        let is_last = self.recovery.errors.len() + 1 >= MOST_ERRORS;
        if !self.recovery.is_enabled || is_last || self.is_beyond_limits() {
            return Err(error);
        }
        self.recovery.record(error);
        self.context.leave(depth);
        while self.context.aliases.depth() > witnesses {
            self.context.aliases.pop();
            self.context.equations.pop();
        }
        self.definitions.take_path(mark, Span::NONE);
        self.definitions.barriers.truncate(barriers);
        (self.effect, self.region) = (effect, region);
        Ok(None)
    }

    pub(super) fn is_beyond_limits(&self) -> bool {
        self.nesting.is_exceeded() || self.program.types.is_exhausted()
    }
}
