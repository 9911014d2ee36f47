//! The messages that several rules share.

use sheer_source::{Diagnostic, Name, Span};

use super::{Checker, Checking};
use crate::{INT_MAX, INT_MIN, Kind, Program, Term, TermKind, Type};

impl Program {
    pub(crate) fn expect_kind(&self, ty: Type, expected: Kind, span: Span) -> Checking<()> {
        let found = self.types.kind_of(ty);
        if found == Some(expected) {
            return Ok(());
        }
        let found = found.map_or("no kind".to_owned(), |kind| {
            format!("kind `{}`", self.show_kind(kind))
        });
        let (ty, expected) = (self.show_type(ty), self.show_kind(expected));
        let title = format!("expected a type of kind `{expected}`, but `{ty}` has {found}");
        Err(Diagnostic::error(title).at(span))
    }
}

impl Checker {
    /// Refuses `term`, whose type is `found`, unless that is `expected`.
    pub(super) fn same_type(&self, term: Term, expected: Type, found: Type) -> Checking<()> {
        match expected == found {
            true => Ok(()),
            false => Err(self.mismatch(self.result_span(term), expected, found)),
        }
    }

    pub(super) fn mismatch(&self, span: Span, expected: Type, found: Type) -> Diagnostic {
        let (left, right) = self.difference(expected, found);
        let [expected, found, left, right] =
            self.program.show_types([expected, found, left, right]);
        if expected.len() + found.len() <= 60 {
            return Diagnostic::error(format!("expected `{expected}`, but found `{found}`"))
                .at(span);
        }
        let error = Diagnostic::error("this does not have the expected type")
            .at(span)
            .with_note(format!("expected `{expected}`"))
            .with_note(format!("   found `{found}`"));
        match left == expected && right == found {
            true => error,
            false => error.with_note(format!(
                "where the first has `{left}`, the second has `{right}`"
            )),
        }
    }

    /// The first parts in which two unequal types differ.
    fn difference(&self, mut left: Type, mut right: Type) -> (Type, Type) {
        while let Some(pairs) = self.program.types.paired_children(left, right)
            && let Some(pair) = pairs.into_iter().find(|pair| pair.0 != pair.1)
        {
            (left, right) = pair;
        }
        (left, right)
    }

    /// Where the value of a checked term comes from: the end of its chain of bindings.
    pub(super) fn result_span(&self, term: Term) -> Span {
        self.program.span(self.program.after_bindings(term))
    }

    pub(super) fn wrong_shape(&self, term: Term, what: &str, found: Type) -> Diagnostic {
        let found = self.program.show_type(found);
        Diagnostic::error(format!("expected {what}, but this has type `{found}`"))
            .at(self.result_span(term))
    }

    /// `ty` has no field or constructor `label`.
    pub(super) fn no_such(
        &self,
        what: &str,
        label: Name,
        ty: Type,
        known: impl Iterator<Item = Name>,
        span: Span,
    ) -> Diagnostic {
        let names = &self.program.names;
        let ty = self.program.show_type(ty);
        Diagnostic::error(format!("`{ty}` has no {what} `{}`", &names[label]))
            .at(span)
            .with_near_miss(&names[label], known.map(|name| &names[name]))
    }
}

/// Refuses a term at `span` that must be pure, if it has an `effect`.
pub fn require_pure(effect: Option<Span>, what: &str, span: Span) -> Checking<()> {
    let Some(effect) = effect else { return Ok(()) };
    let error =
        Diagnostic::error(format!("{what} must be pure")).with_label(effect, "this is impure");
    Err(if span == effect {
        error
    } else {
        error.at(span)
    })
}

/// Refuses a number of things that is not the number that `owner` has.
pub fn require_count(
    owner: &str,
    noun: &str,
    expected: usize,
    given: usize,
    span: Span,
) -> Checking<()> {
    if expected == given {
        return Ok(());
    }
    let plural = if expected == 1 { "" } else { "s" };
    let title = format!("`{owner}` takes {expected} {noun}{plural}, not {given}");
    Err(Diagnostic::error(title).at(span))
}

pub fn unquotable(program: &Program, part: Term) -> Diagnostic {
    let forms = match program[part] {
        TermKind::Loop { .. } | TermKind::Action { .. } | TermKind::Perform(_) => {
            "`join rec`, `#action` or `#perform`"
        }
        _ => "`try`, `is`, `new`, `exists`, `open [a]`, `witness` or `axiom`",
    };
    Diagnostic::error("this term cannot be part of a type")
        .at(program.span(part))
        .with_note(format!("a projection holds no {forms}"))
}

pub fn int_out_of_range(span: Span) -> Diagnostic {
    Diagnostic::error("this number does not fit in an `Int`")
        .at(span)
        .with_note(format!("an `Int` is from {INT_MIN} to {INT_MAX}"))
}
