//! The part of elaborating shapes that needs types. See "Marks" in `shapes.rs`.
//!
//! None of this runs in [`check`](super::check()), where the table of sugar is empty.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::recovery::Recovery;
use super::{Checker, Checking};
use crate::shapes::{Bound, Quantifier, Sugar};
use crate::{Program, Term, TermKind, Type, TypeNode};

/// Replaces each term of `sugar` by plain Core.
pub fn elaborate(
    program: &mut Program,
    sugar: FxHashMap<Term, Sugar>,
) -> Result<(), Vec<Diagnostic>> {
    let mut checker = Checker {
        program: std::mem::take(program),
        sugar,
        recovery: Recovery::enabled(),
        ..Checker::default()
    };
    let (marks, node) = (checker.program.marks.clone(), checker.dependencies.node());
    let marked = checker.bind_type_vars(&marks, node, Span::NONE);
    let verdict = marked.and_then(|()| checker.whole_program());
    let errors = checker.recovery.errors(verdict);
    *program = checker.program;
    program.drop_marks();
    errors.is_empty().then_some(()).ok_or(errors)
}

impl Checker {
    pub(super) fn desugar(&mut self, term: Term, value: Term, sugar: Sugar) -> Checking<Type> {
        let (span, mut ty, mut arguments) =
            (self.program.span(term), self.infer(value)?, Vec::new());
        match sugar {
            Sugar::Mark(quantifier, bound) => {
                let bound = Bound(self.written(bound.0, span)?);
                ty = self.program.mark(quantifier, bound, ty);
            }
            Sugar::Unmark(bound) => {
                let bound = Bound(self.written(bound.0, span)?);
                ty = self.shaped_package(value, ty, bound)?;
            }
            Sugar::Instantiate(given) => {
                for argument in self.all_written(&given, span)? {
                    let (types, quantified) = self.spell_out(value, ty, argument, span)?;
                    ty = self.instantiate(quantified, &types, span)?;
                    arguments.extend(types);
                }
            }
        }
        let function = value;
        self.program.replace(
            term,
            TermKind::TypeApply {
                function,
                arguments,
            },
        );
        Ok(ty)
    }

    /// Rule OPEN of the paper's Fig. 24: the variable and the package have equivalent shapes.
    fn shaped_package(&self, package: Term, ty: Type, expected: Bound) -> Checking<Type> {
        match self.program.unmark(Quantifier::Exists, ty) {
            Some((bound, quantified)) if bound == expected => Ok(quantified),
            _ => {
                let what = format!("a package of shape `{}`", self.program.show_shape(expected));
                Err(self.wrong_shape(package, &what, ty))
            }
        }
    }

    /// Rule INST: the plain arguments that one written argument stands for, and what takes them.
    fn spell_out(
        &mut self,
        function: Term,
        ty: Type,
        argument: Type,
        span: Span,
    ) -> Checking<(Vec<Type>, Type)> {
        match self.program.unmark(Quantifier::Forall, ty) {
            Some((bound, quantified)) => Ok((self.program.fit(argument, bound, span)?, quantified)),
            None if matches!(self.program.types[ty], TypeNode::Forall(..)) => {
                Ok((vec![argument], ty))
            }
            None => Err(self.wrong_shape(function, "a `forall` type", ty)),
        }
    }
}
