//! Notes on why a type is abstract, large, or not the one that it looks like.

use sheer_core::Builtin;
use sheer_source::{Diagnostic, Span, near_miss};

use super::Explainer;
use crate::subtyping::Mismatch;
use crate::types::{Binder, Label, Origin, Shape, Type};

impl<'a> Explainer<'a, '_> {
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
        let text = self.files.sources().text(span).trim_start_matches('(');
        text.split([' ', '(', '{', '\n']).next().unwrap_or(text)
    }

    /// If `ty` is abstract, points at what made it so.
    pub fn explain_abstract(&mut self, error: Diagnostic, ty: Type<'a>) -> Diagnostic {
        let Some((variable, _)) = ty.application() else {
            return error;
        };
        let (span, cause) = match variable.origin {
            Origin::Sealed(span) => (span, "outside this seal"),
            Origin::Applied(span) => (span, "and made anew by this application"),
            Origin::Unwrapped(span) => (span, "and made anew by this `unwrap`"),
            Origin::Hidden(span) => (span, "and known only after this pattern"),
            _ => return error,
        };
        if self
            .files
            .sources()
            .file_of(span)
            .is_none_or(|file| self.files.is_library(file))
        {
            return error;
        }
        let [name] = self.show([ty]);
        error.with_label(span, format!("`{name}` is abstract {cause}"))
    }

    /// If `record`, which lacks a field, was inferred from the fields used, says what to do.
    pub(super) fn explain_guess(&self, error: Diagnostic, record: Type<'a>) -> Diagnostic {
        match self.provenance.is_guess(record) {
            true => error.with_hint("an inferred record type has only the fields that one function uses; annotate the parameter with its whole type"),
            false => error,
        }
    }

    /// Says what makes `ty` large.
    pub fn explain_large(&mut self, error: Diagnostic, ty: Type<'a>) -> Diagnostic {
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
}
