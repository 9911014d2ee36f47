//! Subtyping (appendix A.7 and A.8), and the coercion that witnesses it.
//!
//! The left side is always a path, so the VALUE rules come for free, and the right side's opaque
//! fields are found by narrowing it to that path.
//!
//! # Coercions keep types
//!
//! Wherever the supertype has an opaque field, the coercion is a nest of `pack`s, records and
//! paths, with no `let` and no call. Core's equations see through those, so the coerced value
//! projects to the same types as the original:
//!
//! ```text
//! x : {type t, type u, a : u}  ≤  {type u, a : u}     pack [[| open x |]] {a = (open open x).a}
//! ```
//!
//! # Undecidability
//!
//! Narrowing puts the left side's types into the right side, which may make the query larger.
//! The paper's appendix B shows that no algorithm always ends, so each query has a limit.

use sheer_core::{Purity, Term};
use sheer_source::{Diagnostic, Name, Span, with_stack};

use super::{Elaborator, Value};
use crate::Checking;
use crate::types::{Field, Node, Path, Type};

struct Query {
    comparisons: u64,
    span: Span,
}

enum Failure {
    /// The cause, and the way to it from the inside out.
    Mismatch(Cause, Vec<Descent>),
    GaveUp,
    Error(Diagnostic),
}

#[derive(Clone, Copy)]
enum Cause {
    Types {
        found: Type,
        expected: Type,
    },
    Equation {
        label: Name,
        found: Type,
        expected: Type,
    },
    Kinds(Name, [sheer_core::Kind; 2]),
    Missing(&'static str, Name),
}

enum Descent {
    Field(Name),
    Parameter,
    Result,
}

type Subtyping<T> = Result<T, Failure>;

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Error(error)
    }
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Failure {
        Failure::Mismatch(cause, Vec::new())
    }
}

fn within<T>(step: Descent, result: Subtyping<T>) -> Subtyping<T> {
    result.map_err(|mut failure| {
        if let Failure::Mismatch(_, steps) = &mut failure {
            steps.push(step);
        }
        failure
    })
}

impl Elaborator<'_> {
    /// Rule SUBS.
    pub(super) fn subsume(&mut self, value: Value, expected: Type, span: Span) -> Checking<Term> {
        self.try_subsume(value, expected, span)?
    }

    /// The same, where the inner error says only that the answer is no.
    pub(super) fn try_subsume(
        &mut self,
        value: Value,
        expected: Type,
        span: Span,
    ) -> Checking<Checking<Term>> {
        let mut query = Query {
            comparisons: 0,
            span,
        };
        let found = self.type_of(value);
        match self.coerce(value, expected, &mut query) {
            Ok(term) => Ok(Ok(term)),
            Err(Failure::Mismatch(cause, steps)) => {
                Ok(Err(self.mismatch(found, expected, cause, &steps).at(span)))
            }
            Err(Failure::GaveUp) => Err(self.gave_up(found, expected).at(span)),
            Err(Failure::Error(error)) => Err(error),
        }
    }

    fn coerce(&mut self, value: Value, expected: Type, query: &mut Query) -> Subtyping<Term> {
        let (found, span) = (self.type_of(value), query.span);
        if found == expected {
            return Ok(self.core(value, span));
        }
        query.comparisons += 1;
        if query.comparisons > self.options.subtyping_limit {
            return Err(Failure::GaveUp);
        }
        self.types.refuel();
        self.types.spend()?;
        let mut locals = self.locals();
        let path = self.path_to(value, "it", span, &mut locals);
        let coerced = with_stack(|| match (&self.types[found], &self.types[expected]) {
            (Node::Sum(_), Node::Sum(_)) => self.coerce_sum(path, expected, query),
            (&Node::Function(a, b), &Node::Function(c, d)) => {
                self.coerce_function(path, (a, b), (c, d), query)
            }
            _ => Err(Cause::Types { found, expected }.into()),
        })?;
        Ok(self.bind_locals(locals, coerced))
    }

    /// Rule S-DFUN.
    fn coerce_function(
        &mut self,
        function: Path,
        (takes, gives): (Type, Type),
        (is_given, must_give): (Type, Type),
        query: &mut Query,
    ) -> Subtyping<Term> {
        let (parameter, var) = self.declare("x", is_given);
        let argument = self.coerce(Value::Path(parameter), takes, query);
        let argument = within(Descent::Parameter, argument)?;
        let function = self.path_term(function, query.span);
        let call = self.program.apply(function, &[argument], query.span);
        let result = Value::Computed(call, self.types.narrow(gives, parameter)?);
        let must_give = self.types.open(must_give, parameter.0)?;
        let body = within(Descent::Result, self.coerce(result, must_give, query))?;
        let ty = self.lower(is_given)?;
        Ok(self.program.fun(Purity::Impure, var, ty, body, query.span))
    }

    /// Rules S-TSUM and S-THIN, with S-FORGET, EQ-T and S-VALUE for the three sorts of field.
    fn coerce_sum(&mut self, sum: Path, expected: Type, query: &mut Query) -> Subtyping<Term> {
        self.has_opaque_fields(sum, expected)?;
        let (mut witnesses, mut values) = (Vec::new(), Vec::new());
        for &(label, field) in self.types.fields(expected).iter() {
            match field.try_map(|ty| self.types.narrow(ty, sum))? {
                Field::Opaque(kind) => {
                    let witness = self.type_field(sum, label, kind)?;
                    witnesses.push(self.lower(witness)?);
                }
                Field::Transparent(kind, expected) => {
                    let found = self.type_field(sum, label, kind)?;
                    if found != expected {
                        return Err(Cause::Equation {
                            label,
                            found,
                            expected,
                        }
                        .into());
                    }
                }
                Field::Value(ty) => {
                    let value = Value::Path(self.value_field(sum, label)?);
                    let value = within(Descent::Field(label), self.coerce(value, ty, query))?;
                    values.push((label, value));
                }
            }
        }
        Ok(self.package(expected, &witnesses, values, query.span)?)
    }

    /// Checks that `sum` has every type that `expected` hides, so that narrowing finds them.
    fn has_opaque_fields(&mut self, sum: Path, expected: Type) -> Subtyping<()> {
        if self.types.type_of(sum) == expected {
            return Ok(());
        }
        self.types.spend()?;
        for &(label, field) in self.types.fields(expected).iter() {
            match field {
                Field::Opaque(kind) => _ = self.type_field(sum, label, kind)?,
                Field::Value(ty) if self.types.has_opaque(ty) => {
                    let inner = self.value_field(sum, label)?;
                    let checked = with_stack(|| self.has_opaque_fields(inner, ty));
                    within(Descent::Field(label), checked)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn type_field(&mut self, sum: Path, label: Name, kind: sheer_core::Kind) -> Subtyping<Type> {
        match self.types.member(sum, label)? {
            Some((ty, found)) if found == kind => Ok(ty),
            Some((_, found)) => Err(Cause::Kinds(label, [found, kind]).into()),
            None => Err(Cause::Missing("type", label).into()),
        }
    }

    fn value_field(&mut self, sum: Path, label: Name) -> Subtyping<Path> {
        let field = self.types.select(sum, label)?;
        field.ok_or(Cause::Missing("value", label).into())
    }

    fn mismatch(&self, found: Type, expected: Type, cause: Cause, steps: &[Descent]) -> Diagnostic {
        let (mut show, names) = (self.show(), &self.program.names);
        let (expected, found) = (show.ty(expected), show.ty(found));
        let error = match expected.len() + found.len() <= 60 {
            true => Diagnostic::error(format!("expected `{expected}`, but found `{found}`")),
            false => Diagnostic::error("this does not have the expected type")
                .with_note(format!("expected `{expected}`"))
                .with_note(format!("   found `{found}`")),
        };
        let cause = match cause {
            Cause::Types { .. } if steps.is_empty() => return error,
            Cause::Types { found, expected } => {
                format!(
                    "`{}` is not a subtype of `{}`",
                    show.ty(found),
                    show.ty(expected)
                )
            }
            Cause::Equation {
                label,
                found,
                expected,
            } => {
                let (label, found, expected) = (&names[label], show.ty(found), show.ty(expected));
                format!("the type `{label}` is `{found}`, but must be `{expected}`")
            }
            Cause::Kinds(label, kinds) => {
                let [found, expected] = kinds.map(|kind| self.program.show_kind(kind));
                let label = &names[label];
                format!("the type `{label}` has kind `{found}`, but must have kind `{expected}`")
            }
            Cause::Missing(sort, label) => format!("the {sort} `{}` is missing", &names[label]),
        };
        let places = steps.iter().take(6).map(|step| match *step {
            Descent::Field(label) => format!("the field `{}`", &names[label]),
            Descent::Parameter => "the parameter".to_owned(),
            Descent::Result => "the result".to_owned(),
        });
        match places.collect::<Vec<_>>().join(" of ") {
            place if place.is_empty() => error.with_note(cause),
            place => error.with_note(format!("in {place}, {cause}")),
        }
    }

    fn gave_up(&self, found: Type, expected: Type) -> Diagnostic {
        let (mut show, limit) = (self.show(), self.options.subtyping_limit);
        let (found, expected) = (show.ty(found), show.ty(expected));
        Diagnostic::error(format!("subtyping has no answer after {limit} comparisons"))
            .with_note(format!("is `{found}` a subtype of `{expected}`?"))
            .with_note("subtyping of translucent sums is undecidable, and this query may never end")
            .with_hint("`--subtyping-limit N` allows more")
    }
}
