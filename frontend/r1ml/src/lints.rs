//! Warnings about programs that are legal, but probably do not say what was meant.
//!
//! Most can be judged only once everything is elaborated. They are given only if there is no error,
//! since an error may be why a name is not used.

use rustc_hash::FxHashSet;
use sheer_source::{Diagnostic, Sources, Span};

use crate::ast::Name;

/// Where a name is bound. A `let` of a pattern binds its variables in both ways.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binder {
    Pattern(Span),
    Member(Span),
}

/// A `let` that ends a step of a sequence, while the later steps are elaborated.
pub struct EndedLet<'a> {
    pub names: Vec<Name<'a>>,
    pub semicolon: Span,
    /// The later steps.
    pub rest: Span,
}

#[derive(Default)]
pub struct Lints<'a> {
    used: FxHashSet<Binder>,
    variables: Vec<(Binder, Name<'a>)>,
    /// The fields that are dropped as soon as they are made, each with the name that may be meant.
    dropped: Vec<(Name<'a>, Option<&'a str>)>,
    pub ended: Vec<EndedLet<'a>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Lints<'a> {
    pub fn note_use(&mut self, binder: Binder) {
        self.used.insert(binder);
    }

    pub fn expect_use(&mut self, binder: Binder, name: Name<'a>) {
        if !name.text.starts_with('_') {
            self.variables.push((binder, name));
        }
    }

    pub fn dropped_field(&mut self, name: Name<'a>, meant: Option<&'a str>) {
        if !name.text.starts_with('_') {
            self.dropped.push((name, meant));
        }
    }

    pub fn dropped_components(&mut self, subject: &str, kept: usize, all: usize, span: Span) {
        let title = match all - kept {
            1 => format!("{subject} drops component {all}"),
            _ => format!("{subject} drops components {} to {all}", kept + 1),
        };
        let warning = Diagnostic::warning(title)
            .with_label(span, format!("the tuple has {all} components, not {kept}"));
        self.warnings.push(
            warning.with_hint("write `_` in the pattern for each component that is not needed"),
        );
    }

    pub fn discarded(&mut self, ty: &str, span: Span) {
        let warning = Diagnostic::warning(format!("this result of type `{ty}` is discarded"));
        self.warnings.push(
            warning
                .at(span)
                .with_hint("if that is meant, pass it to `ignore`"),
        );
    }

    pub fn unknown_type(&mut self, span: Span) {
        let warning = Diagnostic::warning(
            "nothing in this file says what is shown here, so it is taken to be `()`",
        );
        self.warnings.push(
            warning
                .at(span)
                .with_hint("annotate the value with its type"),
        );
    }

    pub fn opaque_type(&mut self, name: &str, span: Span) {
        let title =
            format!("`{name}` may be any type here, so its values are shown as `<abstract>`");
        self.warnings.push(
            Diagnostic::warning(title)
                .at(span)
                .with_hint("take a function that shows them as a parameter"),
        );
    }

    /// Warns if `next`, the step after one that ends with a `let`, is laid out as part of that.
    pub fn check_layout(&mut self, sources: &Sources, step: Span, semicolon: Span, next: Span) {
        let (Some(first), Some(end), Some(second)) = (
            sources.locate(step),
            sources.locate(semicolon),
            sources.locate(next),
        ) else {
            return;
        };
        if second.line > end.line && second.column > first.column + 1 {
            let warning =
                Diagnostic::warning("this is indented as if it were in the `let` before it");
            let warning = warning
                .at(next)
                .with_label(semicolon, "the `let` ends here");
            self.warnings.push(warning.with_hint(PARENTHESISE));
        }
    }

    /// The `let` that would have bound `name` if it had not ended, and the name there. The name
    /// now means what is bound at `meant`, if anything.
    pub fn ended_let(&self, name: Name<'a>, meant: Span) -> Option<(Span, Span)> {
        let is_in = |span: Span, rest: Span| rest.start <= span.start && span.end <= rest.end;
        let near = (self.ended.iter().rev())
            .filter(|it| is_in(name.span, it.rest) && !is_in(meant, it.rest));
        near.flat_map(|ended| ended.names.iter().map(|bound| (ended.semicolon, bound)))
            .find_map(|(semicolon, bound)| {
                (bound.text == name.text).then_some((semicolon, bound.span))
            })
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        let unused = self
            .variables
            .iter()
            .filter(|it| !self.used.contains(&it.0));
        let unused = unused.map(|(_, Name { text, span })| {
            Diagnostic::warning(format!("`{text}` is never used"))
                .at(*span)
                .with_hint(format!("if that is meant, call it `_` or `_{text}`"))
        });
        let dropped = self
            .dropped
            .iter()
            .filter(|it| !self.used.contains(&Binder::Member(it.0.span)));
        let dropped = dropped.map(|(Name { text, span }, meant)| {
            let warning = Diagnostic::warning(format!("nothing can read the field `{text}`"))
                .with_label(*span, "the expected type has no such field");
            match meant {
                Some(meant) => warning.with_hint(format!("did you mean `{meant}`?")),
                None => warning,
            }
        });
        unused
            .chain(dropped)
            .chain(self.warnings.iter().cloned())
            .collect()
    }
}

pub const PARENTHESISE: &str =
    "to go on in the `let`, put its body in parentheses: `let ... in (a; b)`";
