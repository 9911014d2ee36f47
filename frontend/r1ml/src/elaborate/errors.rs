//! Reporting an error and going on, and the comparisons that report their own failure.

use sheer_source::{Diagnostic, Span};

use super::Elaborator;
use crate::ast::Name;
use crate::explain::Explainer;
use crate::lints::PARENTHESISE;
use crate::subtyping::Matched;
use crate::term::{Term, Typed};
use crate::types::{Type, is_tuple};

impl<'a> Elaborator<'a> {
    pub fn explainer(&mut self) -> Explainer<'a, '_> {
        Explainer {
            recursion_parameters: self.recursion_parameters(),
            types: &mut self.types,
            symbols: &self.symbols,
            files: &self.files,
            provenance: &self.provenance,
            context: self.context,
            is_terse: self.diagnostics.is_saturated(),
        }
    }

    /// Types as they would be written here.
    pub fn show<const N: usize>(&mut self, types: [Type<'a>; N]) -> [String; N] {
        self.explainer().show(types)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.report(diagnostic);
    }

    /// Reports an error, and gives a stand-in for the expression that has it.
    pub fn fail(&mut self, diagnostic: Diagnostic) -> Typed<'a> {
        let span = diagnostic.span();
        self.report(diagnostic);
        self.erroneous(span)
    }

    pub fn erroneous(&mut self, span: Span) -> Typed<'a> {
        Typed {
            term: self.types.unit_term(span),
            ty: self.types.error(),
        }
    }

    pub fn fail_with(
        &mut self,
        word: impl FnOnce(&mut Explainer<'a, '_>) -> Diagnostic,
    ) -> Typed<'a> {
        let error = word(&mut self.explainer());
        self.fail(error)
    }

    pub fn report_unbound(&mut self, name: Name<'a>, constructor: bool) -> Typed<'a> {
        let mut error = self.explainer().unbound(name, constructor);
        if let Some((semicolon, _)) = self.lints.ended_let(name, Span::NONE) {
            error = error.map(|error| Diagnostic {
                hints: Vec::new(),
                ..error
            });
            error = error.map(|it| {
                it.with_label(semicolon, "its `let` ends here")
                    .with_hint(PARENTHESISE)
            });
        }
        self.diagnostics.extend(error);
        self.erroneous(name.span)
    }

    /// `value` as an `expected`, or else an error at `span`.
    pub fn fit(&mut self, value: Typed<'a>, expected: Type<'a>, span: Span) -> Term<'a> {
        let wanted = self.types.resolve(expected).fields();
        if is_tuple(wanted) {
            self.check_width("the expected type", wanted.len(), value.ty, span);
        }
        let coerced = self.subtyping().coerce(value, expected);
        self.or_report(coerced, value, expected, span)
    }

    /// As [`Self::fit`], with a note for the error.
    pub fn fit_or(
        &mut self,
        value: Typed<'a>,
        expected: Type<'a>,
        span: Span,
        note: &str,
    ) -> Term<'a> {
        self.subtyping()
            .coerce(value, expected)
            .unwrap_or_else(|mismatch| {
                let error = self
                    .explainer()
                    .describe(&mismatch, value.ty, expected, "this", span);
                self.fail(error.with_note(note)).term
            })
    }

    pub fn or_report(
        &mut self,
        matched: Matched<'a, Term<'a>>,
        value: Typed<'a>,
        expected: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        matched.unwrap_or_else(|mismatch| {
            let error = self
                .explainer()
                .describe(&mismatch, value.ty, expected, "this", span);
            self.fail(error).term
        })
    }

    /// Requires a pattern whose type is `own` to suit a value of type `matched`.
    pub fn expect_pattern(&mut self, own: Type<'a>, matched: Type<'a>, span: Span) {
        self.expect_same(own, matched, "this pattern", span);
    }

    /// Requires the type `found` of the `subject` at `span` to equal `expected`.
    pub fn expect_same(&mut self, found: Type<'a>, expected: Type<'a>, subject: &str, span: Span) {
        if let Err(mismatch) = self.subtyping().unify(found, expected) {
            let error = self
                .explainer()
                .describe(&mismatch, found, expected, subject, span);
            self.report(error);
        }
    }
}
