//! Going on after an error.
//!
//! A term that was checked against a type is taken to have it. A binding with no type to fall back
//! on is broken, and whatever uses it fails in silence.

use sheer_source::Diagnostic;

use super::Elaborator;
use super::scope::Level;
use crate::Checking;
use crate::syntax::Word;

/// The failure of a phrase whose cause has been reported.
pub fn already_reported() -> Diagnostic {
    Diagnostic::error("")
}

impl<'a> Elaborator<'a> {
    /// The result of a phrase, unless it failed.
    pub(super) fn recover<T>(&mut self, result: Checking<T>) -> Option<T> {
        let error = match result {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        if !error.title.is_empty() && !self.is_out_of_room {
            self.is_out_of_room = self.types.is_full();
            self.errors.push(error);
        }
        None
    }

    /// The same for a binding of `name`, which is broken if it failed.
    pub(super) fn recover_binding<T>(
        &mut self,
        name: Word<'a>,
        level: Level,
        result: Checking<T>,
    ) -> Option<T> {
        let result = self.recover(super::located(result, name.span));
        if result.is_none() {
            self.scope.bind_broken(name.text, level);
        }
        result
    }
}
