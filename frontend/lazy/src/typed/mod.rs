//! What inference gives: lazy terms with every type, dictionary, cast and package written out.
//!
//! Suspensions are not written yet, and patterns are still nested. A term is immutable and may be
//! shared. What inference found after it made a term is in the [`Tables`] and the store of types.

mod atoms;
mod build;
mod calls;
mod numbers;
mod program;
mod spine;

use cranelift_entity::entity_impl;
use sheer_source::Span;

pub use self::atoms::Atom;
pub use self::build::Terms;
pub use self::calls::Specialisations;
pub use self::program::{Definition, Item, PackageInfo, Program, SUPPORT, Tables, Written};
pub use self::spine::Spine;

use crate::declare::Instance;
use crate::symbols::{Global, Intrinsic, Role, Symbols, TyCon};
use crate::syntax::ast::{Literal, Number};
use crate::types::{Level, Package, Ty, TyVar};

/// A variable that is not at the top level. It holds a value or a dictionary.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Local(u32);
entity_impl!(Local, "local");

/// A hole for a dictionary, which solving fills with [`Evidence`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dict(u32);
entity_impl!(Dict, "dict");

/// The reach of some binders.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope(u32);
entity_impl!(Scope, "scope");

impl Scope {
    pub const TOP: Scope = Scope(0);
}

/// Bindings without signatures that are generalised together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Group(u32);
entity_impl!(Group, "group");

/// An equality that matching a constructor gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Assumption(pub u32);

pub type TermRef<'a> = &'a Term<'a>;

#[derive(Clone, Copy)]
pub enum Term<'a> {
    Local(Local),
    Global(Global),
    /// That method of an instance, as a function of the instance's types and dictionaries.
    Implementation(Instance, usize),
    /// A member of the group being defined, at the group's own types and dictionaries.
    Recursive(Group, TermRef<'a>),
    /// A character or a string.
    Literal(Literal<'a>),
    /// With the dictionary of `Num` or `Fractional` for its type.
    Number(Number<'a>, Ty, Dict),
    Int(i64),
    Text(&'a [u8]),
    /// The C function with this declaration, at that type.
    Foreign(&'a str, Ty),
    Apply(TermRef<'a>, &'a [Argument<'a>], Span),
    Lambda(Param, TermRef<'a>),
    Let(Local, TermRef<'a>, TermRef<'a>),
    LetRec(&'a [(Local, TermRef<'a>)], TermRef<'a>),
    /// Evaluates the first, and is the second.
    Seq(TermRef<'a>, TermRef<'a>),
    If(TermRef<'a>, TermRef<'a>, TermRef<'a>, Span),
    Match(&'a Match<'a>),
    /// In tail position of a row, goes on to the next row.
    FallThrough,
    /// Ends the program with a message about that place.
    Fail(Ty, &'a str, Span),
    /// A string: these words, and then that place.
    Location(&'a str, Span),
    /// With the type of its elements.
    List(Ty, &'a [TermRef<'a>]),
    Generate(&'a Generator<'a>),
    Pack(&'a Packing<'a>),
    Open(Package),
    Cast(TermRef<'a>, &'a Cast<'a>),
    /// The contents of a newtype's constructor.
    Unwrap(TermRef<'a>),
    /// Where the packages and variables that have floated to that scope are bound.
    Scoped(Scope, TermRef<'a>),
}

impl<'a> Term<'a> {
    /// The action of `unsafePerformIO action`.
    pub fn performed_once(&self, symbols: &Symbols) -> Option<TermRef<'a>> {
        match *self {
            Term::Apply(&Term::Global(head), &[_, Argument::Value(action)], _) => {
                (symbols[head].role == Role::Intrinsic(Intrinsic::Once)).then_some(action)
            }
            _ => None,
        }
    }

    /// Where a call or a choice was written. Any other term has no span.
    pub fn span(&self) -> Span {
        match *self {
            Term::Apply(.., span) | Term::If(.., span) => span,
            Term::Match(matching) => matching.span,
            _ => Span::NONE,
        }
    }

    /// How many dictionaries and values it takes before it does any work.
    pub fn arity(mut self: &Self) -> usize {
        let mut count = 0;
        loop {
            self = match *self {
                Term::Lambda(Param::Type(_), body) | Term::Scoped(_, body) => body,
                Term::Lambda(_, body) => {
                    count += 1;
                    body
                }
                _ => return count,
            };
        }
    }
}

#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Type(Ty),
    Dict(Dict),
    Value(TermRef<'a>),
    /// For a parameter that is [`Param::Strict`].
    Strict(TermRef<'a>),
}

#[derive(Clone, Copy)]
pub enum Param {
    Type(TyVar),
    /// One that is passed evaluated, as a dictionary is.
    Strict(Local),
    Value(Local),
}

#[derive(Clone, Copy)]
pub struct Match<'a> {
    pub scrutinees: &'a [TermRef<'a>],
    pub rows: &'a [Row<'a>],
    /// What it is if no row matches.
    pub otherwise: TermRef<'a>,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub patterns: &'a [Pattern<'a>],
    pub body: TermRef<'a>,
}

/// `pattern <- source` in a comprehension: the lists that `body` gives, joined.
pub struct Generator<'a> {
    pub source: TermRef<'a>,
    /// The type of the elements of `source`, and of those of `body`.
    pub from: Ty,
    pub to: Ty,
    pub pattern: Pattern<'a>,
    pub body: TermRef<'a>,
}

pub struct Packing<'a> {
    pub ty: Ty,
    pub witnesses: &'a [Ty],
    pub dicts: &'a [Dict],
    pub value: TermRef<'a>,
}

#[derive(Clone, Copy)]
pub enum Pattern<'a> {
    Any,
    Bind(Local, &'a Pattern<'a>),
    /// Evaluates the value first.
    Force(&'a Pattern<'a>),
    Constructor(&'a Deconstruction<'a>),
    /// This number or character if the type is `Int` or `Char`, and otherwise the general test.
    Literal(i64, Ty, &'a Pattern<'a>),
    /// Ignores the value, which the term may name, and matches the term instead.
    View(TermRef<'a>, &'a Pattern<'a>),
}

#[derive(Clone, Copy)]
pub struct Deconstruction<'a> {
    pub tycon: TyCon,
    pub index: usize,
    pub skolems: &'a [TyVar],
    pub assumptions: &'a [Assumption],
    pub dicts: &'a [Local],
    pub fields: &'a [Pattern<'a>],
}

/// How often a type is rewritten before the equations are taken to be circular. They are not when
/// they are made, but a meta inside one may be solved afterwards.
pub const REWRITE_LIMIT: usize = 256;

/// Two types that the equations rewrite to one.
pub struct Cast<'a> {
    pub from: Ty,
    pub to: Ty,
    pub equations: Chain<'a, Equation<'a>>,
}

/// A skolem or a projection, and the type that a match has shown it to be.
#[derive(Clone, Copy)]
pub struct Equation<'a> {
    pub atom: Ty,
    pub ty: Ty,
    pub proof: &'a Proof<'a>,
    pub level: Level,
}

pub enum Proof<'a> {
    Assumed(Assumption),
    /// By the dictionary of an equality constraint.
    Given(Dict),
    Symmetric(&'a Proof<'a>),
    Transitive(&'a Proof<'a>, &'a Proof<'a>),
    /// Relates one argument of two applications of that constructor.
    Argument(&'a Proof<'a>, TyCon, usize),
    /// Relate the functions, and the arguments, of any two applications.
    Left(&'a Proof<'a>),
    Right(&'a Proof<'a>),
}

#[derive(Clone, Copy)]
pub enum Evidence<'a> {
    Unsolved,
    Same(Dict),
    Local(Local),
    /// At types for the instance's variables, with dictionaries for its context.
    Instance(Instance, &'a [Ty], &'a [Dict]),
    /// From a dictionary of that class.
    Superclass(Dict, TyCon, usize),
    Packed(Package, usize),
    Cast(Dict, &'a Cast<'a>),
    /// Of `t ~ t`.
    Reflexivity(Ty),
    /// Of `Typeable t`, where `t` is ground.
    Typeable(Ty),
    /// A recursive dictionary, which is suspended in that variable.
    Fixpoint(Local, Dict),
    /// The variable of a fixpoint around it.
    Recursion(Local),
}

/// A list that shares its tail, with the newest item first.
pub struct Chain<'a, T>(Option<&'a (T, Chain<'a, T>)>);

impl<T> Clone for Chain<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Chain<'_, T> {}

impl<T> Default for Chain<'_, T> {
    fn default() -> Self {
        Chain(None)
    }
}

impl<'a, T: Copy> Chain<'a, T> {
    pub fn with(self, arena: &'a bumpalo::Bump, item: T) -> Self {
        Chain(Some(arena.alloc((item, self))))
    }

    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

impl<T: Copy> Iterator for Chain<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let &(item, rest) = self.0?;
        *self = rest;
        Some(item)
    }
}
