//! Semantic types: figure 7.4 of Jaakkola, *A Type System for First-Class Recursive ML Modules*.
//!
//! Types are hash-consed, so a type that repeats a part is no larger than its text. Bound
//! variables are de Bruijn indices and free ones are names. Every type is β-normal and η-long: a
//! type constructor is always applied to all its arguments, and is passed around as a lambda.

mod bounds;
mod cases;
mod rewrite;
mod roots;
mod sites;
mod store;

use std::borrow::Cow;
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use sheer_source::Span;

pub use crate::ast::Effect;
pub use bounds::{Bound, GET, SET};
pub use cases::{Case, Payload, find_case};
pub use roots::{Projection, Root};
pub use sites::{Site, Sites};
pub use store::Types;

/// A reference that is compared and hashed by its address.
pub struct Identity<'a, T>(pub &'a T);

impl<T> Clone for Identity<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Identity<'_, T> {}

impl<T> PartialEq for Identity<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Identity<'_, T> {}

impl<T> Hash for Identity<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl<T> Deref for Identity<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}

pub type Type<'a> = Identity<'a, Node<'a>>;
pub type TypeVariable<'a> = Identity<'a, Rigid<'a>>;
pub type Unknown<'a> = Identity<'a, Flexible<'a>>;

/// How many binders and bindings enclose something. An unknown may only be solved with
/// variables of its own level or less, and is generalised when its level is left.
pub type Level = u32;

/// The kinds of a type constructor's parameters. Ordinary types have none.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Kind<'a>(pub &'a [Kind<'a>]);

/// A type or type constructor known only by its name.
pub struct Rigid<'a> {
    /// Later variables have greater numbers.
    pub number: u32,
    /// What to call it where no path leads to it.
    pub name: Cell<&'a str>,
    pub kind: Kind<'a>,
    pub level: Cell<Level>,
    pub origin: Origin,
    /// What a [`Origin::Forward`] variable has turned out to be.
    pub definition: Cell<Option<Type<'a>>>,
    pub bound: Cell<Option<Bound<'a>>>,
}

/// Where a type variable comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Builtin(sheer_core::Builtin),
    Data(Span),
    /// It is bound by a function or a quantifier.
    Parameter,
    Sealed(Span),
    /// It is made by applying the generative function written here.
    Applied(Span),
    Unwrapped(Span),
    /// It is hidden in a value that the pattern written here takes apart.
    Hidden(Span),
    /// It stands for a type in a signature that is still being elaborated.
    Forward,
}

/// A small type that inference has yet to find.
pub struct Flexible<'a> {
    pub solution: Cell<Option<Type<'a>>>,
    pub level: Cell<Level>,
    /// In 1ML, the number of the first abstract type that is too new to be in the solution.
    pub horizon: Cell<u32>,
    /// If it is known to be a record, the fields that it must have.
    pub bound: Cell<Option<Type<'a>>>,
    /// The width of the widest record type that a value of this type has been passed as.
    pub passed_as: Cell<usize>,
}

/// The name of a field. Constructors have a namespace of their own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label<'a> {
    pub text: &'a str,
    pub is_constructor: bool,
}

impl<'a> Label<'a> {
    pub fn value(text: &'a str) -> Self {
        Label {
            text,
            is_constructor: false,
        }
    }

    /// Whether this is `_1`, `_2` or the like: a component of a tuple.
    pub fn is_position(self) -> bool {
        self.text
            .strip_prefix('_')
            .is_some_and(|index| index.parse::<u32>().is_ok())
    }

    /// Its spelling in Core, which has one namespace.
    pub fn in_core(self) -> Cow<'a, str> {
        match self.is_constructor {
            true => format!("|{}", self.text).into(),
            false => self.text.into(),
        }
    }

    pub fn constructor(text: &'a str) -> Self {
        Label {
            text,
            is_constructor: true,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Field<'a> {
    pub label: Label<'a>,
    /// Its place in the source, which does not affect the type's meaning.
    pub position: u32,
    /// Which record first had it, if an editor is to know. That does not affect the meaning either.
    pub site: Site,
    pub ty: Type<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head<'a> {
    Free(TypeVariable<'a>),
    /// The variable at `index` in the binder that is `depth` binders out.
    Bound {
        depth: u32,
        index: u32,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binder {
    /// `'a => T`: a universal whose arguments are inferred.
    Implicit,
    /// A universal around an arrow, whose arguments are read off the function's argument.
    Functor,
    Exists,
    Lambda,
    /// 1ML's `rec t => T`.
    Recursive,
}

/// The outermost layer of a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape<'a> {
    Apply(Head<'a>, &'a [Type<'a>]),
    Unknown(Unknown<'a>),
    Arrow(Type<'a>, Effect, Type<'a>),
    /// The fields are sorted by label.
    Record(&'a [Field<'a>]),
    /// `[= T]`, the type of the type `T`.
    Singleton(Type<'a>),
    Wrap(Type<'a>),
    Bind(Binder, &'a [Kind<'a>], Type<'a>),
    /// The body of an implicit quantifier, with the fields that each of its variables must have.
    Bounded(&'a [Type<'a>], Type<'a>),
    /// The type of the field that each constructor of `ty` adds to its module. The value converts
    /// between `ty` and a variant, and is not needed if this comes straight from the definition.
    Constructors {
        ty: Type<'a>,
        cases: &'a [Case<'a>],
        defined: bool,
    },
    /// The type of an exception's tag.
    Exception(&'a [Type<'a>]),
    /// The type of something whose error has been reported. It matches everything.
    Error,
}

/// A type, with what is known of it without walking it.
pub struct Node<'a> {
    pub shape: Shape<'a>,
    /// What the user called the variables or the parameter that this type binds.
    pub hint: Cell<&'a str>,
    pub summary: Summary,
}

#[derive(Clone, Copy, Default)]
pub struct Summary {
    /// It mentions an unknown or a forward variable, solved or not.
    pub unsettled: bool,
    /// It has a quantifier or a pure arrow outside any `wrap`, so no variable may stand for it.
    pub large: bool,
    /// It has an implicit quantifier outside any `wrap`.
    pub polymorphic: bool,
    /// Its values are types, or hold or return types.
    pub holds_types: bool,
    pub erroneous: bool,
    /// How many nodes it has when written out, or the greatest such number.
    pub size: u16,
    /// How many binders around it are referred to.
    pub loose: u32,
    /// The greatest number of a free variable.
    pub newest: u32,
    /// At least the greatest level of a free variable.
    pub level: Level,
}

impl<'a> Shape<'a> {
    /// Calls `visit` on each type directly inside this one.
    pub fn for_each_child(self, mut visit: impl FnMut(Type<'a>)) {
        match self {
            Shape::Unknown(_) | Shape::Error => {}
            Shape::Apply(_, types) | Shape::Exception(types) => {
                types.iter().copied().for_each(visit)
            }
            Shape::Arrow(domain, _, codomain) => [domain, codomain].into_iter().for_each(visit),
            Shape::Record(fields) => fields.iter().for_each(|field| visit(field.ty)),
            Shape::Singleton(inner) | Shape::Wrap(inner) | Shape::Bind(_, _, inner) => visit(inner),
            Shape::Bounded(bounds, body) => bounds.iter().copied().chain([body]).for_each(visit),
            Shape::Constructors { ty, cases, .. } => {
                visit(ty);
                cases.iter().flat_map(Case::parts).for_each(visit);
            }
        }
    }
}

impl<'a> Type<'a> {
    /// The type of a field, if this is a record that has it.
    pub fn field(self, label: Label<'a>) -> Option<Type<'a>> {
        let Shape::Record(fields) = self.shape else {
            return None;
        };
        let index = fields
            .binary_search_by_key(&label, |field| field.label)
            .ok()?;
        Some(fields[index].ty)
    }

    /// The fields of this type, if it is a record, sorted by label.
    pub fn fields(self) -> &'a [Field<'a>] {
        match self.shape {
            Shape::Record(fields) => fields,
            _ => &[],
        }
    }

    pub fn is_error(self) -> bool {
        self.shape == Shape::Error
    }

    /// Whether this is `'a => a`, which has no values and so may pass for any type, even a large one.
    pub fn is_bottom(self) -> bool {
        matches!(self.shape, Shape::Bind(Binder::Implicit, [_], body)
            if matches!(body.shape, Shape::Apply(Head::Bound { depth: 0, .. }, _)))
    }

    /// Whether instantiating this type and forgetting its purity gives a small one.
    pub fn can_be_small(self) -> bool {
        !self.summary.large
            || sheer_source::with_stack(|| match self.shape {
                Shape::Bind(Binder::Implicit, _, body) | Shape::Bounded(_, body) => {
                    body.can_be_small()
                }
                Shape::Record(fields) => fields.iter().all(|field| field.ty.can_be_small()),
                Shape::Arrow(domain, _, codomain) => {
                    !domain.summary.large && codomain.can_be_small()
                }
                _ => false,
            })
    }

    /// The parts of an arrow. The erroneous type is one too, made of itself.
    pub fn arrow(self) -> (Type<'a>, Effect, Type<'a>) {
        match self.shape {
            Shape::Arrow(domain, effect, codomain) => (domain, effect, codomain),
            _ => (self, Effect::Pure, self),
        }
    }

    /// The cases of the data type, if this is the type of its constructors.
    pub fn cases(self) -> &'a [Case<'a>] {
        match self.under_implicit().1.shape {
            Shape::Constructors { cases, .. } => cases,
            _ => &[],
        }
    }

    /// The free variable that this type applies, and its arguments.
    pub fn application(self) -> Option<(TypeVariable<'a>, &'a [Type<'a>])> {
        match self.shape {
            Shape::Apply(Head::Free(variable), arguments) => Some((variable, arguments)),
            _ => None,
        }
    }

    /// The kinds that this type binds implicitly, and what is under them and their bounds.
    pub fn under_implicit(self) -> (&'a [Kind<'a>], Type<'a>) {
        match self.shape {
            Shape::Bind(Binder::Implicit, kinds, body) => (kinds, body.bounds().1),
            _ => (&[], self),
        }
    }
}

/// A record's fields in the order in which they were written.
pub fn in_written_order<'a>(fields: &[Field<'a>]) -> Vec<Field<'a>> {
    let mut fields = fields.to_vec();
    fields.sort_by_key(|field| field.position);
    fields
}

/// Whether `fields` are `_1` to `_n`, and not just one.
pub fn is_tuple(fields: &[Field]) -> bool {
    let index = |field: &Field| field.label.text.strip_prefix('_')?.parse::<usize>().ok();
    fields.len() != 1
        && fields
            .iter()
            .all(|field| index(field) == Some(field.position as usize + 1))
}
