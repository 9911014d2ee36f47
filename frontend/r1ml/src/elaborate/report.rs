//! Says, in the user's own words, why two types do not match.

use rustc_hash::FxHashSet;
use sheer_core::Builtin;
use sheer_source::{Diagnostic, Span};

use super::binding::State;
use super::context::Names;
use super::unify::{Matched, Mismatch, Reason};
use super::{Elaborator, Typed};
use crate::show::Printer;
use crate::term::Term;
use crate::types::{Binder, Label, Origin, Shape, Type};

/// After this many messages, the costly parts of a message are left out.
const PATIENCE: usize = 100;

/// How a message refers to a field.
pub fn field_name(label: Label) -> String {
    match label
        .text
        .strip_prefix('_')
        .filter(|index| index.parse::<u32>().is_ok())
    {
        Some(index) => format!("component {index}"),
        None if label.is_constructor => format!("constructor `{}`", label.text),
        None => format!("field `{}`", label.text),
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn has_said_enough(&self) -> bool {
        self.diagnostics.len() > PATIENCE
    }

    /// The names in scope that lead to types, outermost first.
    fn known_names(&self) -> Vec<(&'a str, Type<'a>)> {
        let mut names = Vec::new();
        for frame in self
            .context
            .frames()
            .take_while(|_| !self.has_said_enough())
        {
            match frame.names {
                Names::Local(label, value) => names.push((label.text, value.ty)),
                Names::Scope(scope, _) => {
                    let members = self.scopes[scope.0].members().into_iter().rev();
                    names.extend(members.filter_map(|(label, member)| {
                        let binding = &self.bindings[member.binding.0];
                        let known = (binding.state == State::Done).then_some(binding.ty);
                        Some((label.text, member.included.or(known).or(binding.declared)?))
                    }));
                }
            }
        }
        let mut seen = FxHashSet::default();
        names.retain(|(name, ty)| ty.summary.holds_types && seen.insert(*name));
        names.reverse();
        names
    }

    fn printer(&mut self) -> Printer<'a, '_> {
        let mut names = self.known_names();
        let patient = !self.has_said_enough();
        for &(span, ty) in self.applications.iter().take_while(|_| patient) {
            let written = self.sources.text(span);
            if written.len() < 60 && !written.contains('\n') {
                names.push((self.types.arena.alloc_str(&format!("({written})")), ty));
            }
        }
        let mut printer = Printer::new(&mut self.types);
        names
            .into_iter()
            .for_each(|(name, ty)| printer.learn(name, ty));
        printer
    }

    /// Types as they would be written here.
    pub(super) fn show<const N: usize>(&mut self, types: [Type<'a>; N]) -> [String; N] {
        let mut printer = self.printer();
        types.map(|ty| printer.message(ty, false))
    }

    pub(super) fn show_declarations(&mut self, ty: Type<'a>) -> String {
        self.printer().signature(ty)
    }

    /// How a message refers to the expression at `span`.
    pub(super) fn subject(&self, span: Span) -> String {
        let text = self.sources.text(span);
        let balanced = text.matches('(').count() == text.matches(')').count();
        if (1..=40).contains(&text.len()) && !text.contains('\n') && balanced {
            format!("`{text}`")
        } else {
            "this".into()
        }
    }

    /// `value` as an `expected`, or else an error at `span`.
    pub(super) fn fit(&mut self, value: Typed<'a>, expected: Type<'a>, span: Span) -> Term<'a> {
        let coerced = self.coerce(value, expected);
        self.or_report(coerced, value, expected, span)
    }

    /// As [`Self::fit`], with a note for the error.
    pub(super) fn fit_or(
        &mut self,
        value: Typed<'a>,
        expected: Type<'a>,
        span: Span,
        note: &str,
    ) -> Term<'a> {
        self.coerce(value, expected).unwrap_or_else(|mismatch| {
            let error = self.describe(&mismatch, value.ty, expected, "this", span);
            self.fail(error.with_note(note)).term
        })
    }

    pub(super) fn or_report(
        &mut self,
        matched: Matched<'a, Term<'a>>,
        value: Typed<'a>,
        expected: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        matched.unwrap_or_else(|mismatch| {
            let error = self.describe(&mismatch, value.ty, expected, "this", span);
            self.fail(error).term
        })
    }

    /// Requires a pattern whose type is `own` to suit a value of type `matched`.
    pub(super) fn expect_pattern(&mut self, own: Type<'a>, matched: Type<'a>, span: Span) {
        let Err(mismatch) = self.unify(own, matched) else {
            return;
        };
        let error = match (mismatch.reason, mismatch.expected.shape) {
            (Reason::Surplus(label), Shape::Record(fields)) if !label.text.starts_with('_') => {
                let [ty] = self.show([mismatch.expected]);
                Diagnostic::error(format!(
                    "a value of type `{ty}` has no {}",
                    field_name(label)
                ))
                .at(span)
                .with_near_miss(label.text, fields.iter().map(|field| field.label.text))
            }
            _ => self.describe(&mismatch, own, matched, "this pattern", span),
        };
        self.report(error);
    }

    fn describe(
        &mut self,
        mismatch: &Mismatch<'a>,
        found: Type<'a>,
        expected: Type<'a>,
        subject: &str,
        span: Span,
    ) -> Diagnostic {
        let Mismatch {
            reason,
            ref path,
            nested,
            ..
        } = *mismatch;
        let is_named = |label: Label| !label.text.starts_with('_');
        let field = path
            .first()
            .filter(|_| path.iter().all(|step| is_named(step.0)));
        let (left, right) = field.map_or((found, expected), |&(_, left, right)| (left, right));
        let exact = matches!(reason, Reason::Impure | Reason::Large);
        let mut printer = self.printer();
        let denoted = |ty: Type<'a>| {
            if let Shape::Singleton(inner) = ty.shape {
                inner
            } else {
                ty
            }
        };
        let are_types = matches!(
            (left.shape, right.shape),
            (Shape::Singleton(_), Shape::Singleton(_))
        );
        let (left, right) = if are_types {
            (denoted(left), denoted(right))
        } else {
            (left, right)
        };
        let [left, right, whole, inner_left, inner_right] =
            [left, right, expected, mismatch.found, mismatch.expected]
                .map(|ty| printer.message(ty, exact));
        let labels: Vec<_> = path.iter().rev().map(|step| step.0.text).collect();
        let place = field.map(|field| {
            field_name(Label {
                text: self.types.arena.alloc_str(&labels.join(".")),
                ..field.0
            })
        });
        let verb = if are_types { "is" } else { "has type" };

        let mut error = match (reason, &place) {
            (Reason::Missing(label), _)
                if !nested && is_named(label) && field.is_some() != path.is_empty() =>
            {
                let holder = place.map_or(subject.into(), |place| format!("the {place}"));
                let asker = if right.starts_with('{') {
                    "the expected type".into()
                } else {
                    format!("`{right}`")
                };
                let error = Diagnostic::error(format!(
                    "{holder} has no {}, which {asker} asks for",
                    field_name(label)
                ));
                return self.explain_missing(error.at(span), mismatch, label);
            }
            (Reason::Large, Some(place)) if !nested => Diagnostic::error(format!(
                "the {place} is a large type, and an abstract type stands only for small ones"
            ))
            .at(span),
            (Reason::Large, None) if !nested && path.is_empty() => Diagnostic::error(format!(
                "`{inner_left}` is a large type, and only a small one can stand here"
            ))
            .at(span),
            (_, Some(place)) => Diagnostic::error(format!(
                "the {place} {verb} `{left}`, but `{right}` is expected"
            ))
            .with_label(span, format!("so this does not match `{whole}`")),
            (_, None) => Diagnostic::error(format!(
                "{subject} {verb} `{left}`, but `{right}` is expected"
            ))
            .at(span),
        };
        let deep = [&inner_left, &inner_right]
            .iter()
            .all(|inner| ![&left, &right].contains(inner));
        error = match reason {
            Reason::Different if deep => {
                error.with_note(format!("`{inner_left}` and `{inner_right}` differ"))
            }
            Reason::Different => error,
            Reason::Missing(label) => {
                error.with_note(format!("`{inner_left}` has no {}", field_name(label)))
            }
            Reason::Surplus(label) => error.with_note(format!(
                "`{inner_right}` has no {}, and here the types must be equal",
                field_name(label)
            )),
            Reason::Impure => error
                .with_note("`=>` asks for a pure function, which has no effect and seals nothing"),
            Reason::Large => self.explain_large(error, mismatch.found),
            Reason::Infinite => error.with_note(format!(
                "`{inner_right}` would have to be `{inner_left}`, which contains it"
            )),
            Reason::Unrooted => {
                error.with_note("the expected type hides a type that none of its fields declares")
            }
            Reason::Escape(variable) => {
                let escaping = self.types.variable(variable);
                let [name] = self.show([escaping]);
                error
                    .with_note(format!("`{name}` would be used outside the scope in which it is known"))
                    .with_hint("a type annotation may be missing, or a binding may not be polymorphic because it is impure")
            }
        };
        match reason {
            Reason::Different => self.explain_difference(error, mismatch.found, mismatch.expected),
            _ => error,
        }
    }

    fn explain_missing(
        &mut self,
        error: Diagnostic,
        mismatch: &Mismatch<'a>,
        label: Label<'a>,
    ) -> Diagnostic {
        let record = self.types.make(Shape::Record(&[]));
        let (Shape::Record(own), wanted) = (mismatch.found.shape, mismatch.expected) else {
            return error;
        };
        let signature = wanted
            .field(label)
            .map_or(record, |ty| self.types.record([(label, ty)]));
        let [found, declaration] = self.show([mismatch.found, signature]);
        let spare = own
            .iter()
            .filter(|field| wanted.field(field.label).is_none())
            .map(|field| field.label.text);
        error
            .with_note(format!(
                "it needs `{}`",
                &declaration[1..declaration.len() - 1]
            ))
            .with_note(format!("it has `{found}`"))
            .with_near_miss(label.text, spare)
    }

    /// Says why two types that may look alike are not the same.
    fn explain_difference(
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
}
