//! The relations between types: equality, subtyping and the matching of signatures.
//!
//! A [`Subtyping`] answers one query. It sees the types and the [`Assumptions`] of one place, and
//! nothing of syntax, names or messages. It may solve unknowns and settle axioms.
//!
//! | Query | Asks |
//! |---|---|
//! | [`unify`](Subtyping::unify) | that two types be equal |
//! | [`coerce`](Subtyping::coerce) | for the code from a subtype to a supertype |
//! | [`witnesses`](Subtyping::witnesses) | what a module makes of a signature's abstract types |
//! | [`require`](Subtyping::require) | that a record whose type is not known have some fields |
//! | [`refine`](Subtyping::refine) | what follows from the equalities of a constructor |
//! | [`expose`](Subtyping::expose), [`focus`](Subtyping::focus) | for a type's outermost layer |

mod axioms;
mod coerce;
mod givens;
mod mismatch;
mod rows;
mod sharing;
mod unify;
mod witness;

use rustc_hash::FxHashSet;
use sheer_source::with_stack;

use crate::syntax::{Dialect, Edition};
use crate::term::{Axioms, Typed};
use crate::types::{Binder, Level, Origin, Shape, Type, TypeVariable, Types};
pub use mismatch::{Matched, Mismatch, Reason};
use sharing::Coercions;

/// What a query may assume of the place where it is made.
#[derive(Clone, Copy)]
pub struct Assumptions<'a> {
    pub level: Level,
    pub axioms: Option<&'a Axioms<'a>>,
    pub dialect: Dialect,
    pub edition: Edition,
}

impl Assumptions<'_> {
    /// Whether an inferred record may have more fields than are used.
    pub fn has_rows(self) -> bool {
        self.dialect == Dialect::Recursive && self.edition == Edition::Current
    }
}

pub struct Subtyping<'a, 't> {
    types: &'t mut Types<'a>,
    assumptions: Assumptions<'a>,
    /// The pairs of types that have been found equal.
    equal: FxHashSet<(Type<'a>, Type<'a>)>,
    /// The pairs of types that have been found to need no code between them.
    convertible: FxHashSet<(Type<'a>, Type<'a>)>,
    /// The code that has been built between large types.
    coercions: Coercions<'a>,
    /// How many wrapped types have been looked into.
    unwrappings: usize,
    /// How many recursive axioms have been unfolded on the way to the types being compared.
    unfoldings: usize,
}

impl<'a, 't> Subtyping<'a, 't> {
    pub fn new(types: &'t mut Types<'a>, assumptions: Assumptions<'a>) -> Self {
        Subtyping {
            coercions: Coercions::new(types.next_number()),
            types,
            assumptions,
            equal: FxHashSet::default(),
            convertible: FxHashSet::default(),
            unwrappings: 0,
            unfoldings: 0,
        }
    }

    fn is_recursive(&self) -> bool {
        self.assumptions.dialect == Dialect::Recursive
    }

    /// Runs `work` one level deeper.
    fn deeper<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.assumptions.level += 1;
        let result = with_stack(|| work(self));
        self.assumptions.level -= 1;
        result
    }

    fn unknown(&mut self) -> Type<'a> {
        self.types.unknown(self.assumptions.level)
    }

    /// Applies `value` to unknowns for as long as it is an implicit function, and looks through
    /// the axioms in scope, so that its type shows what kind of thing it is (FTOP, FFORALL).
    pub fn focus(&mut self, mut value: Typed<'a>) -> Typed<'a> {
        loop {
            let ty = self.expose(value.ty);
            let term = self.convert(value.term, value.ty, ty);
            if ty.under_implicit().0.is_empty() {
                return Typed { term, ty };
            }
            value = self.instance(Typed { term, ty }).1;
        }
    }

    /// `value` applied to an unknown for each variable of its outermost implicit quantifier.
    fn instance(&mut self, value: Typed<'a>) -> (&'a [Type<'a>], Typed<'a>) {
        let (arguments, bounds, ty) = self.instantiate(value.ty);
        let term = self.types.type_application(value.term, arguments, ty);
        let term = self.types.pass_accessors(term, arguments, bounds);
        (arguments, Typed { term, ty })
    }

    /// Those unknowns, their bounds, and the body of `ty` at them.
    fn instantiate(&mut self, ty: Type<'a>) -> (&'a [Type<'a>], &'a [Type<'a>], Type<'a>) {
        let Shape::Bind(Binder::Implicit, kinds, body) = ty.shape else {
            return (&[], &[], ty);
        };
        let arguments = self.unknowns(kinds.len());
        let (bounds, body) = self.types.instantiate(body, arguments).bounds();
        for (argument, &bound) in arguments.iter().zip(bounds) {
            if let (Shape::Unknown(unknown), [_, ..]) = (argument.shape, bound.fields()) {
                self.bound(unknown, bound);
            }
        }
        (arguments, bounds, body)
    }

    pub fn unknowns(&mut self, count: usize) -> &'a [Type<'a>] {
        self.types
            .arena
            .alloc_slice_fill_with(count, |_| self.unknown())
    }

    /// [`Self::focus`] for a type alone.
    pub fn focus_type(&mut self, mut ty: Type<'a>) -> Type<'a> {
        loop {
            ty = self.expose(ty);
            if ty.under_implicit().0.is_empty() {
                return ty;
            }
            ty = self.instantiate(ty).2;
        }
    }

    /// Opens `ty` with variables of the current level if `binder` is at its top.
    pub fn open_if(&mut self, binder: Binder, ty: Type<'a>) -> (&'a [TypeVariable<'a>], Type<'a>) {
        match ty.shape {
            Shape::Bind(found, ..) if found == binder => {
                self.types
                    .open(ty, self.assumptions.level, Origin::Parameter)
            }
            _ => (&[], ty),
        }
    }

    /// The data type that `constructors` build, at fresh unknowns, and those unknowns.
    pub fn data_instance(&mut self, constructors: Type<'a>) -> (Type<'a>, &'a [Type<'a>]) {
        let (kinds, body) = constructors.under_implicit();
        let types = self.unknowns(kinds.len());
        let Shape::Constructors { ty, .. } = body.shape else {
            return (self.types.error(), types);
        };
        (self.types.instantiate(ty, types), types)
    }
}
