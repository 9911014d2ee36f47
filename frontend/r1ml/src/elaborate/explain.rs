//! Notes on why a type is abstract, large, or not the one that it looks like.

use super::Elaborator;
use super::unify::Mismatch;
use crate::syntax::ast::{Expression, ExpressionKind};
use crate::types::{Binder, Label, Origin, Shape, Type, is_tuple};
use sheer_core::Builtin;
use sheer_source::{Diagnostic, Span, near_miss};

/// The labels of `ty`, if it is a record and no tuple.
fn named_fields(ty: Type<'_>) -> Option<Vec<Label<'_>>> {
    match ty.shape {
        Shape::Record(fields) if !is_tuple(fields) => {
            Some(fields.iter().map(|field| field.label).collect())
        }
        _ => None,
    }
}

impl<'a> Elaborator<'a> {
    /// Says why two types that may look alike are not the same.
    pub(super) fn explain_difference(
        &mut self,
        error: Diagnostic,
        found: Type<'a>,
        expected: Type<'a>,
    ) -> Diagnostic {
        let origin = |ty: Type<'a>| {
            ty.application()
                .map(|(variable, _)| (variable.origin, variable.name.get()))
        };
        match (origin(found), origin(expected)) {
            (Some((Origin::Applied(first), name)), Some((Origin::Applied(second), _))) if self.callee(first) == self.callee(second) => {
                let note = format!("each application of `{}` makes a new `{name}`", self.callee(first));
                error.with_label(first, "one is made here").with_label(second, "the other is made here").with_note(note)
            }
            (Some((Origin::Data(first), name)), Some((Origin::Data(second), other))) if name == other => error
                .with_label(first, "one is defined here")
                .with_label(second, "the other is defined here")
                .with_note("each `data` definition makes a new type"),
            (Some((Origin::Builtin(Builtin::Int), _)), Some((Origin::Builtin(Builtin::Float), _)))
            | (Some((Origin::Builtin(Builtin::Float), _)), Some((Origin::Builtin(Builtin::Int), _))) => {
                error.with_hint("floats have their own operators, such as `+.`; `Float.fromInt` and `Float.toInt` convert")
            }
            (Some((Origin::Builtin(Builtin::Ref), _)), _) => error.with_hint("a reference is read with `!`"),
_ if matches!(found.shape, Shape::Arrow(..)) && !matches!(expected.shape, Shape::Arrow(..) | Shape::Bind(..)) => {
                error.with_hint("a function may be missing an argument")
            }
            _ => {
                let error = self.explain_abstract(error, found);
                self.explain_abstract(error, expected)
            }
        }
    }

    /// The function in the application at `span`.
    fn callee(&self, span: Span) -> &str {
        let text = self.sources.text(span).trim_start_matches('(');
        text.split([' ', '(', '{', '\n']).next().unwrap_or(text)
    }

    /// If `ty` is abstract, points at what made it so.
    pub(super) fn explain_abstract(&mut self, error: Diagnostic, ty: Type<'a>) -> Diagnostic {
        let Some((variable, _)) = ty.application() else {
            return error;
        };
        let (span, cause) = match variable.origin {
            Origin::Sealed(span) => (span, "outside this seal"),
            Origin::Applied(span) => (span, "and made anew by this application"),
            Origin::Unwrapped(span) => (span, "and made anew by this `unwrap`"),
            _ => return error,
        };
        if self
            .sources
            .file_of(span)
            .is_none_or(|file| self.is_library(file))
        {
            return error;
        }
        let [name] = self.show([ty]);
        error.with_label(span, format!("`{name}` is abstract {cause}"))
    }

    /// Remembers that `record` has only the fields that inference saw used.
    pub(super) fn note_guess(&mut self, record: Type<'a>) {
        self.guessed_records.extend(named_fields(record));
    }

    /// If `record`, which lacks a field, was inferred from the fields used, says what to do.
    pub(super) fn explain_guess(&self, error: Diagnostic, record: Type<'a>) -> Diagnostic {
        match named_fields(record).is_some_and(|labels| self.guessed_records.contains(&labels)) {
            true => error.with_hint("an inferred record type has only the fields that one function uses; annotate the parameter with its whole type"),
            false => error,
        }
    }

    /// Says what makes `ty` large.
    pub(super) fn explain_large(&mut self, error: Diagnostic, ty: Type<'a>) -> Diagnostic {
        let mut cause = None;
        self.types.search(
            ty,
            |summary| summary.large,
            |shape| {
                cause = cause.or(match shape {
                    Shape::Bind(Binder::Exists, ..) => Some("has an abstract type of its own"),
                    Shape::Bind(Binder::Implicit, ..) => Some("is polymorphic"),
                    Shape::Bind(Binder::Functor, ..) => {
                        Some("takes a type or a module with abstract types")
                    }
                    Shape::Constructors { .. } => Some("has constructors"),
                    _ => None,
                });
            },
        );
        let shown = self.printer().message(ty, true);
        error
            .with_note(format!(
                "`{shown}` is large because it {}",
                cause.unwrap_or("has a pure arrow, `=>`")
            ))
            .with_hint("`wrap` makes a large type small")
    }

    pub(super) fn explain_missing(
        &mut self,
        error: Diagnostic,
        mismatch: &Mismatch<'a>,
        label: Label<'a>,
    ) -> Diagnostic {
        let (Shape::Record(own), Some(wanted)) =
            (mismatch.found.shape, mismatch.expected.field(label))
        else {
            return error;
        };
        let signature = self.types.record([(label, wanted)]);
        let [found, declaration] = self.show([mismatch.found, signature]);
        let declaration = declaration
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'))
            .unwrap_or(&declaration);
        let error = error
            .with_note(format!("it needs `{declaration}`"))
            .with_note(format!("it has `{found}`"));
        let spare = own
            .iter()
            .filter(|field| mismatch.expected.field(field.label).is_none());
        match near_miss(label.text, spare.map(|field| field.label.text)) {
            Some(typo) => error.with_hint(format!("should `{typo}` be `{}`?", label.text)),
            None if mismatch.found.summary.unsettled => self.explain_guess(error, mismatch.found),
            None => error,
        }
    }

    /// Whether there have been more than `errors` errors, the last of them at `span`.
    pub(super) fn has_failed_at(&self, span: Span, errors: usize) -> bool {
        self.error_count > errors
            && self
                .diagnostics
                .last()
                .is_some_and(|last| last.span() == span)
    }

    /// Adds `hint` to the last error.
    pub(super) fn amend(&mut self, hint: &str) {
        self.diagnostics
            .last_mut()
            .into_iter()
            .for_each(|last| last.hints.push(hint.into()));
    }

    /// Says more about an `argument` that does not suit `callee`.
    pub(super) fn explain_argument(&mut self, argument: Expression<'a>, callee: Type<'a>) {
        let (domain, _, codomain) = callee.arrow();
        if let (ExpressionKind::Tuple([_, _, ..]), Shape::Arrow(..)) =
            (argument.kind, self.expose(codomain).shape)
            && !matches!(self.expose(domain).shape, Shape::Record(_))
        {
            self.amend("this function takes its arguments one after another: `f a b`");
        }
    }

    /// Says more about the `operands` of a comparison, if one is wrong.
    pub(super) fn explain_operands(
        &mut self,
        operator: &str,
        operands: Expression<'a>,
        errors: usize,
    ) {
        if let ("<" | "<=" | ">" | ">=", ExpressionKind::Tuple(operands)) =
            (operator, operands.kind)
            && operands
                .iter()
                .any(|operand| self.has_failed_at(operand.span, errors))
            && self
                .diagnostics
                .last()
                .is_some_and(|last| last.hints.is_empty())
        {
            self.amend(&format!(
                "`{operator}` takes ints; other types have a function such as `Text.compare`"
            ));
        }
    }
}
