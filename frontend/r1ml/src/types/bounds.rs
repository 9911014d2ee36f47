//! Type variables and unknowns that stand for any record with certain fields.
//!
//! This is the form that Ohori gives to row polymorphism in *A Polymorphic Record Calculus and Its
//! Compilation*: a variable stands for the whole record, and its bound lists the fields that are
//! used. Core has no rows, so a function over such a variable also takes an accessor for each field,
//! which the optimiser removes as it does a functor's argument:
//!
//! ```text
//! '(r with {age : int}) => r -> int     is     forall r. {age : {get : r ~> Int, set : ...}} ~> r -> Int
//! ```

use super::{Effect, Head, Label, Shape, Type, TypeVariable, Types, Unknown};
use crate::term::Variable;

/// The fields of an accessor.
pub const GET: &str = "get";
pub const SET: &str = "set";

#[derive(Clone, Copy)]
pub struct Bound<'a> {
    /// A record type with at least one field.
    pub fields: Type<'a>,
    /// The parameter that holds an accessor for each.
    pub accessors: Variable<'a>,
}

impl<'a> Type<'a> {
    /// The fields that this variable or unknown must have, if there are any.
    pub fn bound(self) -> Option<Type<'a>> {
        match self.shape {
            Shape::Unknown(unknown) => unknown.bound.get(),
            Shape::Apply(Head::Free(variable), _) => Some(variable.bound.get()?.fields),
            _ => None,
        }
    }

    /// The type of a field that this record has, or that this variable or unknown is bound to have.
    pub fn known_field(self, label: Label<'a>) -> Option<Type<'a>> {
        self.bound().unwrap_or(self).field(label)
    }

    /// Parts the body of an implicit quantifier from the bounds of its variables.
    pub fn bounds(self) -> (&'a [Type<'a>], Type<'a>) {
        match self.shape {
            Shape::Bounded(bounds, body) => (bounds, body),
            _ => (&[], self),
        }
    }
}

impl<'a> Unknown<'a> {
    /// Takes it to have just the fields of its bound.
    pub fn close(self) {
        self.solution.set(self.solution.get().or(self.bound.get()));
    }

    /// Whether it has been passed as a record type that has all the fields of its bound.
    pub fn is_passed_whole(self) -> bool {
        (self.bound.get()).is_some_and(|bound| bound.fields().len() == self.passed_as.get())
    }
}

impl<'a> Types<'a> {
    pub fn bound_variable(&mut self, variable: TypeVariable<'a>, fields: Type<'a>) {
        let accessors = self.local(" fields", sheer_source::Span::NONE).0;
        let bound = (!fields.fields().is_empty()).then_some(Bound { fields, accessors });
        variable.bound.set(bound);
    }

    pub fn bound_unknown(&mut self, unknown: Unknown<'a>, fields: Type<'a>) {
        match unknown.bound.replace(Some(fields)) {
            Some(earlier) => self.tie_sites(earlier, fields),
            None => self.bounded.push(unknown),
        }
    }

    /// The parameter that comes with `variable` if it is bounded, and the type of that.
    pub fn accessors(&mut self, variable: TypeVariable<'a>) -> Option<(Variable<'a>, Type<'a>)> {
        let (bound, record) = (variable.bound.get()?, self.variable(variable));
        let accessor = |field: &super::Field<'a>| {
            let get = self.arrow(record, Effect::Pure, field.ty);
            let set = self.curried(&[record, field.ty], Effect::Pure, record);
            let accessor = self.record([(Label::value(GET), get), (Label::value(SET), set)]);
            (field.label, accessor)
        };
        let accessors: Vec<_> = bound.fields.fields().iter().map(accessor).collect();
        Some((bound.accessors, self.record(accessors)))
    }

    /// `body` under the bounds of `variables`, if any has one.
    pub(super) fn with_bounds(
        &mut self,
        variables: &[TypeVariable<'a>],
        body: Type<'a>,
    ) -> Type<'a> {
        if variables
            .iter()
            .all(|variable| variable.bound.get().is_none())
        {
            return body;
        }
        let none = self.unit();
        let bounds = variables
            .iter()
            .map(|variable| variable.bound.get().map_or(none, |bound| bound.fields));
        self.make(Shape::Bounded(
            self.arena.alloc_slice_fill_iter(bounds),
            body,
        ))
    }

    /// Closes the unknowns of `ty` whose bounds mention `variables`, which are about to be bound.
    pub(super) fn close_dependent_bounds(&mut self, ty: Type<'a>, variables: &[TypeVariable<'a>]) {
        let Some(oldest) = variables.iter().map(|variable| variable.number).min() else {
            return;
        };
        for unknown in self.unknowns(ty) {
            if let Some(bound) = unknown.bound.get()
                && (self.free_variables(bound, oldest).iter()).any(|it| variables.contains(it))
            {
                unknown.close();
            }
        }
    }
}
