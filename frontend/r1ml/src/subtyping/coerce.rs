//! Subtyping, which builds the code that turns one type into another (figures 7.21 and 7.22).
//!
//! Most uses need no code: the types are equal, or differ only by axioms and purity. The
//! comparison says so by returning `None`, and one erased conversion then covers the whole value.

use sheer_source::with_stack;

use super::mismatch::mismatch;
use super::{Matched, Mismatch, Reason, Subtyping};
use crate::term::{Form, Term, Typed, Variable};
use crate::types::{Binder, Effect, Field, Shape, Type, TypeVariable, Unknown, in_written_order};

/// How many unequal wrapped types one comparison may look into.
const UNWRAPPING_LIMIT: usize = 1000;

/// The adapted term, unless the term serves as it is.
pub type Adapted<'a> = Matched<'a, Option<Term<'a>>>;

impl<'a> Subtyping<'a, '_> {
    /// `value` as a term of type `expected`.
    pub fn coerce(mut self, value: Typed<'a>, expected: Type<'a>) -> Matched<'a, Term<'a>> {
        Ok(match self.adapt(value, expected)? {
            Some(term) => self.types.let_in(&self.coercions.functions, term),
            None => self.convert(value.term, value.ty, expected),
        })
    }

    fn adapted(
        &mut self,
        adapted: Option<Term<'a>>,
        value: Typed<'a>,
        expected: Type<'a>,
    ) -> Term<'a> {
        adapted.unwrap_or_else(|| self.convert(value.term, value.ty, expected))
    }

    fn adapt(&mut self, value: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        let (found, expected) = (self.types.resolve(value.ty), self.types.resolve(expected));
        // In 1ML a type that hides something no field declares does not even match itself.
        let reflexive = self.is_recursive() || !found.summary.large;
        if found == expected && reflexive || self.convertible.contains(&(found, expected)) {
            return Ok(None);
        }
        if let (Shape::Unknown(_), _) | (_, Shape::Unknown(_)) = (found.shape, expected.shape)
            && !found.summary.large
            && !expected.summary.large
            && !may_narrow(found, expected)
        {
            return self.equate(found, expected).map(|()| None);
        }
        self.adapt_shared(Typed { ty: found, ..value }, expected)
    }

    pub(super) fn adapt_afresh(&mut self, value: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        let found = value.ty;
        let (ty, target) = (self.expose(found), self.expose(expected));
        let term = self.convert(value.term, found, ty);
        match with_stack(|| self.adapt_shapes(Typed { term, ty }, target))? {
            Some(term) => Ok(Some(self.convert(term, target, expected))),
            None => {
                self.convertible.insert((found, expected));
                Ok(None)
            }
        }
    }

    fn adapt_shapes(&mut self, value: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        use Shape::*;
        match (value.ty.shape, expected.shape) {
            (Error, _) | (_, Error) => self.equate(value.ty, expected).map(|()| None),
            _ if value.ty.is_bottom() && !expected.is_bottom() => Ok(Some(
                self.types
                    .type_application(value.term, self.types.slice(&[expected]), expected),
            )),
            (Bind(Binder::Exists, ..), _) | (_, Bind(Binder::Exists, ..)) => {
                self.deeper(|this| this.adapt_package(value, expected))
            }
            (Bind(Binder::Implicit, ..), _) | (_, Bind(Binder::Implicit, ..)) => {
                self.deeper(|this| this.adapt_implicit(value, expected))
            }
            (Arrow(..) | Bind(Binder::Functor, ..), Arrow(..) | Bind(Binder::Functor, ..)) => {
                self.deeper(|this| this.adapt_function(value, expected))
            }
            (Record(_), Record(fields)) => self.adapt_record(value, expected, fields),
            (Record(_), Unknown(unknown)) if let Some(bound) = expected.bound() => {
                let expected = self.completed(unknown, bound, value.ty)?;
                self.adapt(value, expected)
            }
            (shape, Record(fields)) if value.ty.bound().is_some() => {
                if let Unknown(unknown) = shape {
                    self.require(
                        unknown,
                        in_written_order(fields).iter().map(|field| field.label),
                    );
                    unknown
                        .passed_as
                        .set(unknown.passed_as.get().max(fields.len()));
                }
                self.adapt_record(value, expected, fields)
            }
            (Unknown(_), Arrow(..)) | (Arrow(..), Unknown(_))
                if value.ty.bound().or(expected.bound()).is_some() =>
            {
                mismatch(value.ty, expected, Reason::Different)
            }
            (Singleton(found), Singleton(wanted)) => self
                .equivalent(found, wanted, value.term)
                .map_err(Mismatch::nest)
                .map(|()| None),
            (Wrap(ty), Wrap(wanted)) if !self.is_recursive() => {
                self.adapt_wrapped(Typed { ty, ..value }, wanted)
            }
            (Unknown(unknown), Arrow(..) | Record(_)) => {
                let ty = self.imitate(unknown, expected);
                self.adapt(Typed { ty, ..value }, expected)
            }
            (Arrow(domain, ..), Unknown(_)) if domain.summary.polymorphic => {
                mismatch(value.ty, expected, Reason::Large)
            }
            (Arrow(..) | Record(_), Unknown(unknown)) => {
                let expected = self.imitate(unknown, value.ty);
                self.adapt(value, expected)
            }
            _ => self.equate(value.ty, expected).map(|()| None),
        }
    }

    /// In R1ML wrapped types must be equal, which keeps subtyping decidable. 1ML's reference
    /// interpreter compares their contents by subtyping, which may never end, so we give up in time.
    fn adapt_wrapped(&mut self, contents: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        if self.equate(contents.ty, expected).is_ok() {
            return Ok(None);
        }
        self.unwrappings += 1;
        if self.unwrappings > UNWRAPPING_LIMIT {
            return mismatch(contents.ty, expected, Reason::Endless);
        }
        let adapted = self.adapt(contents, expected).map_err(Mismatch::nest)?;
        Ok(Some(self.adapted(adapted, contents, expected)))
    }

    /// Solves `unknown` with the small type that has the outermost layer of `model` (SSOLVE).
    fn imitate(&mut self, unknown: Unknown<'a>, model: Type<'a>) -> Type<'a> {
        let Shape::Record(fields) = model.shape else {
            return self.articulate_function(unknown);
        };
        let arena = self.types.arena;
        let fields = fields.iter().map(|&field| Field {
            ty: self.unknown(),
            ..field
        });
        let record = Shape::Record(arena.alloc_slice_fill_iter(fields));
        let record = self.types.make(record);
        self.articulate(unknown, record)
    }

    pub fn articulate_function(&mut self, unknown: Unknown<'a>) -> Type<'a> {
        let (domain, codomain) = (self.unknown(), self.unknown());
        let function = self.types.arrow(domain, Effect::Impure, codomain);
        self.articulate(unknown, function)
    }

    /// Types as values are the same if they are equal (STYPE), or signatures that match each other.
    fn equivalent(
        &mut self,
        found: Type<'a>,
        expected: Type<'a>,
        term: Term<'a>,
    ) -> Matched<'a, ()> {
        let equal = self.equate(found, expected);
        if equal.is_ok() || !found.summary.large || !expected.summary.large {
            return equal;
        }
        self.adapt(Typed { term, ty: found }, expected)?;
        self.adapt(Typed { term, ty: expected }, found).map(|_| ())
    }

    /// Whether `types` are exactly `variables`, so that passing them on changes nothing.
    fn are_variables(&mut self, types: &[Type<'a>], variables: &[TypeVariable<'a>]) -> bool {
        types.len() == variables.len()
            && types
                .iter()
                .zip(variables)
                .all(|(&ty, &variable)| self.types.settle(ty) == self.types.variable(variable))
    }

    /// A term for `term` that may be evaluated later than here, or under a type abstraction.
    fn postponable(&self, term: Term<'a>, before: &mut Vec<(Variable<'a>, Term<'a>)>) -> Term<'a> {
        if term.arity() > 0 {
            term
        } else {
            self.types.share(term, before)
        }
    }

    /// SEXISTS
    fn adapt_package(&mut self, package: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        let span = package.term.span;
        let (hidden, ty) = self.open_if(Binder::Exists, package.ty);
        let (variable, opened) = self.types.local(" contents", span);
        let contents = Typed {
            term: if hidden.is_empty() {
                package.term
            } else {
                opened
            },
            ty,
        };
        let (wanted, body) = self.open_if(Binder::Exists, expected);
        let witnesses = self.witnesses(wanted, ty, body)?;
        let body = self.types.substitute(body, wanted, witnesses);
        let adapted = self.adapt(contents, body)?;
        if adapted.is_none() && self.are_variables(witnesses, hidden) {
            return Ok(None);
        }
        let mut term = self.adapted(adapted, contents, body);
        if !wanted.is_empty() {
            term = self.types.term(span, Form::Pack(witnesses, term, expected));
        }
        if !hidden.is_empty() {
            term = self
                .types
                .term(span, Form::Unpack(hidden, variable, package.term, term));
        }
        Ok(Some(term))
    }

    /// SFORALL, SIMPLICITL and SIMPLICITR
    fn adapt_implicit(&mut self, value: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        let (variables, body) = self.open_if(Binder::Implicit, expected);
        let mut before = Vec::new();
        let term = match variables {
            [] => value.term,
            _ => self.postponable(value.term, &mut before),
        };
        // Every variable on the right must be in scope before any on the left is guessed.
        let (arguments, instance) = match body.under_implicit() {
            ([], _) => self.instance(Typed { term, ..value }),
            _ => (&[][..], Typed { term, ..value }),
        };
        let adapted = self.adapt(instance, body)?;
        let has_bounds = variables
            .iter()
            .any(|variable| variable.bound.get().is_some());
        if adapted.is_none() && !has_bounds && self.are_variables(arguments, variables) {
            return Ok(None);
        }
        let term = self.adapted(adapted, instance, body);
        let term = self.types.type_lambda(variables, term);
        Ok(Some(self.types.let_in(&before, term)))
    }

    /// SFORALL and SARROW
    fn adapt_function(&mut self, function: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        let span = function.term.span;
        let (variables, arrow) = self.open_if(Binder::Functor, expected);
        let (given, allowed, wanted) = arrow.arrow();
        let (arguments, instance) = self
            .instantiate_functor(function.ty, given)
            .map_err(Mismatch::nest)?;
        let (domain, effect, codomain) = instance.arrow();
        if effect > allowed {
            return mismatch(function.ty, expected, Reason::Impure);
        }
        let (parameter, term) = self.types.local(" argument", span);
        let argument = Typed { term, ty: given };
        let inward = self.adapt(argument, domain).map_err(Mismatch::nest)?;

        let mut before = Vec::new();
        let callee = self.postponable(function.term, &mut before);
        let callee = self.types.type_application(callee, arguments, instance);
        let argument = self.adapted(inward, argument, domain);
        let result = Typed {
            term: self.types.application(callee, argument, codomain, span),
            ty: codomain,
        };
        let outward = self
            .adapt(result, wanted)
            .map_err(|error| self.in_result(error, variables, arrow))?;
        if inward.is_none() && outward.is_none() && self.are_variables(arguments, variables) {
            return Ok(None);
        }
        let body = self.adapted(outward, result, wanted);
        let lambda = self
            .types
            .term(span, Form::Lambda(parameter, given, allowed, body));
        let term = self.types.type_lambda(variables, lambda);
        Ok(Some(self.types.let_in(&before, term)))
    }

    /// SRECORD and SEMPTY
    fn adapt_record(
        &mut self,
        record: Typed<'a>,

        expected: Type<'a>,
        fields: &[Field<'a>],
    ) -> Adapted<'a> {
        self.types.tie_sites(record.ty, expected);
        let span = record.term.span;
        let mut before = Vec::new();
        let whole = self.types.share(record.term, &mut before);
        let mut parts = Vec::with_capacity(fields.len());
        for field in in_written_order(fields) {
            let Some(ty) = record.ty.known_field(field.label) else {
                return mismatch(record.ty, expected, Reason::Missing(field.label));
            };
            let part = Typed {
                term: self.types.access(
                    Typed {
                        term: whole,
                        ..record
                    },
                    field.label,
                    span,
                ),
                ty,
            };
            let adapted = self
                .adapt(part, field.ty)
                .map_err(|error| error.in_field(field.label, ty, field.ty))?;
            parts.push((field, part, adapted));
        }
        match record.ty.shape {
            _ if parts.iter().any(|part| part.2.is_some()) => {}
            Shape::Record(own) if own.len() == fields.len() => return Ok(None),
            // It may turn out to be just as wide, and need no copy.
            Shape::Unknown(_) => {
                let ty = (self.types)
                    .record(parts.iter().map(|(field, part, _)| (field.label, part.ty)));
                let narrowed = self
                    .types
                    .term(span, Form::Narrow(record.term, record.ty, ty));
                return Ok(Some(self.convert(narrowed, ty, expected)));
            }
            _ => {}
        }
        let arena = self.types.arena;
        let parts = parts
            .into_iter()
            .map(|(field, part, adapted)| (field.label, self.adapted(adapted, part, field.ty)));
        let narrowed = Form::Record(arena.alloc_slice_fill_iter(parts));
        Ok(Some(
            self.types.let_in(&before, self.types.term(span, narrowed)),
        ))
    }
}

/// Whether one type is a record and the other an unknown with a bound, which it need not equal.
fn may_narrow<'a>(found: Type<'a>, expected: Type<'a>) -> bool {
    match (found.shape, expected.shape) {
        (Shape::Record(_), _) => expected.bound().is_some(),
        (_, Shape::Record(_)) => found.bound().is_some(),
        _ => false,
    }
}
