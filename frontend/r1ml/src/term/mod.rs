//! Elaborated terms: Core, but over semantic types whose unknowns may still be unsolved.
//!
//! Unlike in Core, a term may be shared and a variable may have several binders, and recursive
//! scopes are not yet put in order. `emit` mends all three.

mod axioms;
mod build;
mod constants;
mod inspect;

use std::cell::Cell;

use rustc_hash::FxHashMap;
use sheer_core::{self as core, BuiltinTag, Primitive};
use sheer_source::Span;

use crate::ast::Literal;
use crate::types::{Case, Effect, Identity, Label, Origin, Shape, Type, TypeVariable};
pub use axioms::{Axiom, Axioms, Proof, Refinement};

pub type Term<'a> = &'a TermNode<'a>;
/// A term variable or a join point, with its name.
pub type Variable<'a> = Identity<'a, &'a str>;

/// An elaborated expression.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub term: Term<'a>,
    pub ty: Type<'a>,
}

pub struct TermNode<'a> {
    /// A reference to a binding is completed when the binding's type is known.
    pub form: Cell<Form<'a>>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Variable(Variable<'a>),
    Literal(Literal<'a>),
    Tag(BuiltinTag),
    /// A term that may be copied or dropped, because it only reads variables.
    Path(Term<'a>),
    /// An operation and the arguments that it has so far.
    Operation(&'a Partial<'a>),
    Record(&'a [(Label<'a>, Term<'a>)]),
    /// A record whose fields are paths, sorted by label. Selecting from it takes no code.
    Module(&'a [(Label<'a>, Term<'a>)]),
    /// The module of a file, and the variable that holds it where it is needed whole.
    File(&'a [(Label<'a>, Term<'a>)], Variable<'a>),
    Select(Term<'a>, Label<'a>),
    /// A field of a record whose type, which is given, may turn out to be a bounded variable.
    Access(Term<'a>, Type<'a>, Label<'a>),
    /// Such a record with new values for some fields. All the terms are paths.
    Update(Term<'a>, Type<'a>, &'a [(Label<'a>, Term<'a>)]),
    /// Such a record with only the fields of the second type.
    Narrow(Term<'a>, Type<'a>, Type<'a>),
    /// The accessors of such a record type for the fields of a bound.
    Accessors(Type<'a>, Type<'a>),
    /// A module of functions, made of functions that read the path only when they are called.
    Forwarded(Term<'a>, Type<'a>),
    /// The elements of a list, the rest of it if that is not empty, and its type.
    List(&'a [Term<'a>], Option<Term<'a>>, Type<'a>),
    Lambda(Variable<'a>, Type<'a>, Effect, Term<'a>),
    Apply(Term<'a>, Term<'a>),
    TypeLambda(&'a [TypeVariable<'a>], Term<'a>),
    TypeApply(Term<'a>, &'a [Type<'a>]),
    /// Variables bound one after another.
    Let(&'a [(Variable<'a>, Term<'a>)], Term<'a>),
    /// Definitions that all see each other.
    Block(&'a Block<'a>),
    If(Term<'a>, Term<'a>, Term<'a>),
    Case(Term<'a>, &'a [Branch<'a>], Option<Term<'a>>),
    Switch(Term<'a>, &'a [(Literal<'a>, Term<'a>)], Term<'a>),
    IfTag {
        exception: Term<'a>,
        tag: Term<'a>,
        payload: Variable<'a>,
        yes: Term<'a>,
        no: Term<'a>,
    },
    Try(Term<'a>, Variable<'a>, Term<'a>),
    /// Join points, each of which sees those before it, and the type of the whole.
    Join(&'a [JoinPoint<'a>], Term<'a>, Type<'a>),
    Jump(Variable<'a>, &'a [Term<'a>]),
    /// Declares the abstract types that a function's body makes.
    New(&'a [TypeVariable<'a>], Term<'a>),
    Axioms(&'a [Axiom<'a>], Term<'a>),
    /// Defines the variables as the types that a package of the type given hides.
    Open(&'a [TypeVariable<'a>], Term<'a>, Type<'a>),
    Pack(&'a [Type<'a>], Term<'a>, Type<'a>),
    Unpack(&'a [TypeVariable<'a>], Variable<'a>, Term<'a>, Term<'a>),
    /// A change of type that only forgets purity and uses the axioms settled by `time`.
    Convert {
        term: Term<'a>,
        from: Type<'a>,
        to: Type<'a>,
        axioms: Option<&'a Axioms<'a>>,
        time: u32,
    },
    Roll(Term<'a>, Type<'a>),
    Unroll(Term<'a>),
    /// The value of the constructors of a `data` definition, at this type.
    Conversions(Type<'a>),
}

#[derive(Clone, Copy)]
pub enum Operation<'a> {
    /// A curried primitive.
    Primitive(Primitive),
    /// A primitive that takes its operands as a tuple.
    Tupled(Primitive),
    /// A C function, or the export of one, by a declaration that has been read once already.
    Foreign(&'a str),
    Negate,
    /// `fail`, which raises where it is used, so that a trace starts there.
    Fail,
    /// `==` if true, and `<>` if false.
    Equal(bool),
    /// `<` or its like on characters, text or numbers, by the primitive that does it for `int`s.
    Compare(Primitive),
    /// `show`, which is replaced wherever it is used.
    Show,
    /// A constructor of a data type whose definition is known.
    Construct(&'a str, Option<&'a Instance<'a>>),
    /// A constructor of an abstract type: the value of its field, and that field's type.
    Inject(&'a str, Option<&'a Instance<'a>>, Term<'a>, Type<'a>),
    /// An exception's constructor, with its tag and its payload's type.
    Exception(Term<'a>, Type<'a>),
}

/// The types at which a case that is not plain is built, as lambdas over its constructor's.
pub struct Instance<'a> {
    pub arguments: &'a [Type<'a>],
    pub hidden: &'a [Type<'a>],
}

#[derive(Clone, Copy)]
pub struct Partial<'a> {
    pub operation: Operation<'a>,
    pub types: &'a [Type<'a>],
    pub arguments: &'a [Term<'a>],
    /// How many more arguments it takes.
    pub missing: usize,
    /// The type of the operation applied this far.
    pub ty: Type<'a>,
}

#[derive(Clone, Copy)]
pub struct Branch<'a> {
    pub constructor: &'a str,
    pub refinement: Refinement<'a>,
    pub fields: &'a [Variable<'a>],
    pub body: Term<'a>,
}

#[derive(Clone, Copy)]
pub struct JoinPoint<'a> {
    pub name: Variable<'a>,
    pub parameters: &'a [(Variable<'a>, Type<'a>)],
    pub body: Term<'a>,
}

pub struct Block<'a> {
    pub definitions: &'a [Definition<'a>],
    pub body: Term<'a>,
    /// The definitions that are needed, in groups, in the order of evaluation.
    pub groups: Cell<&'a [Group<'a>]>,
}

#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub members: &'a [Definition<'a>],
    pub recursive: bool,
}

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub variable: Variable<'a>,
    pub ty: Type<'a>,
    pub term: Term<'a>,
    pub span: Span,
    /// It has no effect and waits for nothing that has, as a type or a part of the library. So it
    /// may be evaluated out of turn, or not at all.
    pub optional: bool,
    /// It is a pure field, which is evaluated early if an earlier one needs it.
    pub movable: bool,
}

/// A `data` definition. Its parameters start with the type variables in whose scope it stands.
#[derive(Clone, Copy)]
pub struct DataDefinition<'a> {
    pub parameters: &'a [TypeVariable<'a>],
    pub cases: &'a [Case<'a>],
}

/// What a term shares with units in other languages.
#[derive(Default)]
pub struct Linkage<'a> {
    /// The variable of each imported unit, and the types that those mention, as Core knows them.
    pub variables: FxHashMap<Variable<'a>, core::Var>,
    pub types: FxHashMap<TypeVariable<'a>, core::Type>,
    /// If the term is itself imported, the type of the record with which it ends.
    pub exported: Option<Type<'a>>,
}

/// The constructors of the built-in lists.
pub const NIL: &str = "Nil";
pub const CONS: &str = "Cons";

/// The fields of [`Form::Conversions`]: from the variant into the data type, and back out.
pub const INTO: &str = "into";
pub const OUT: &str = "out";

/// Whether these constructors can be built and matched without their conversions.
pub fn is_defined(constructors: Type) -> bool {
    matches!(constructors.shape, Shape::Constructors { ty, defined: true, .. }
        if ty.application().is_some_and(|(head, _)| matches!(head.origin, Origin::Data(_))))
}
