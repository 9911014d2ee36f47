//! What the checker finds out about each term, for tools that transform typed programs.

use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_source::Diagnostic;

use super::Checker;
use crate::{Program, Term, Type};

/// The facts about each term that a program's body reaches.
#[derive(Clone, Debug, Default)]
pub struct Typing {
    pub(super) types: SecondaryMap<Term, Option<Type>>,
    pub(super) impure: EntitySet<Term>,
    pub(super) projected: EntitySet<Term>,
}

impl Typing {
    /// Checks a program as [`check`](crate::check()) does, but leaves it free to change.
    pub fn of(program: &mut Program) -> Result<Typing, Diagnostic> {
        let mut checker = Checker {
            program: std::mem::take(program),
            typing: Some(Typing::default()),
            ..Checker::default()
        };
        let verdict = checker.whole_program();
        *program = checker.program;
        verdict.map(|()| checker.typing.unwrap_or_default())
    }

    /// The type of a term. It has the external name of each enclosing `witness`.
    pub fn type_of(&self, term: Term) -> Type {
        self.types[term].expect("the program's body reaches the term")
    }

    /// Whether the right side of a `let` is pure.
    pub fn is_pure(&self, value: Term) -> bool {
        !self.impure.contains(value)
    }

    /// Whether the whole of a term becomes part of a type, as `e` does in `open e`.
    pub fn is_projected(&self, term: Term) -> bool {
        self.projected.contains(term)
    }
}

impl Checker {
    /// Adds to the typing, if one is wanted.
    pub(super) fn note<T>(&mut self, fact: impl FnOnce(&mut Typing) -> T) {
        self.typing.as_mut().map(fact);
    }
}
