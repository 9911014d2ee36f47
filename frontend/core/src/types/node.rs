//! The shapes of types.

use std::sync::Arc;

use cranelift_entity::entity_impl;
use sheer_source::Name;

use super::Builtin;
use crate::{Data, Form, Quoted, Var};

/// A kind: `Type`, or an arrow made by [`Types::kind_arrow`](crate::Types::kind_arrow) or
/// [`Types::matchable_arrow`](crate::Types::matchable_arrow).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(u32);
entity_impl!(Kind, "kind");

impl Kind {
    /// The kind of the types of values.
    pub const TYPE: Kind = Kind(0);
    /// What a quoted term has in place of a kind.
    pub(crate) const TERM: Kind = Kind(1);
}

/// A type variable. It has one kind for ever.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeVar(u32);
entity_impl!(TypeVar, "tyvar");

/// A type in normal form. Two types are equivalent exactly when they are `==`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(u32);
entity_impl!(Type, "type");

#[allow(missing_docs, reason = "each is the type that it spells")]
impl Type {
    pub const INT: Type = Type::builtin(Builtin::Int);
    pub const FLOAT: Type = Type::builtin(Builtin::Float);
    pub const BOOL: Type = Type::builtin(Builtin::Bool);
    pub const CHAR: Type = Type::builtin(Builtin::Char);
    pub const TEXT: Type = Type::builtin(Builtin::Text);
    pub const BYTES: Type = Type::builtin(Builtin::Bytes);
    pub const EXN: Type = Type::builtin(Builtin::Exn);
    pub const REF: Type = Type::builtin(Builtin::Ref);
    pub const ARRAY: Type = Type::builtin(Builtin::Array);
    pub const LAZY: Type = Type::builtin(Builtin::Lazy);
    pub const TAG: Type = Type::builtin(Builtin::Tag);
    pub const INTEGER: Type = Type::builtin(Builtin::Integer);
    pub const ACTION: Type = Type::builtin(Builtin::Action);
    pub const FROZEN: Type = Type::builtin(Builtin::Frozen);
    pub const UNIT: Type = Type(Builtin::EVERY.len() as u32);

    /// A built-in type or type constructor.
    pub const fn builtin(builtin: Builtin) -> Type {
        Type(builtin as u32)
    }
}

/// Whether a term may touch mutable state, catch, do I/O, compare by structure or make a tag.
/// A pure term may still diverge or raise. `max` gives the purity of two terms together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Purity {
    /// It does none of them. The arrow is `~>`.
    Pure,
    /// It may. The arrow is `->`.
    Impure,
}

/// The inside of a binder. Get at it with [`Types::instantiate`](crate::Types::instantiate).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope(pub(crate) Type);

/// One case of a variant type. Get at it with [`Types::payload`](crate::Types::payload).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    /// Its name.
    pub label: Name,
    /// The kinds of the types that it hides.
    pub hidden: Arc<[Kind]>,
    /// How many equalities it carries.
    pub equalities: usize,
    /// Both sides of each equality and then the fields, under the hidden types.
    pub(crate) parts: Arc<[Type]>,
}

impl Case {
    /// How many fields it has.
    pub fn arity(&self) -> usize {
        self.parts.len() - 2 * self.equalities
    }
}

/// What a [`Case`] holds, at given hidden types.
#[derive(Clone, Debug)]
pub struct Payload {
    /// The equalities.
    pub equalities: Vec<(Type, Type)>,
    /// The types of the fields.
    pub fields: Vec<Type>,
}

/// The outermost layer of a type. Records and variants are sorted by [`Name`], not by alphabet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeNode {
    /// A free variable.
    Var(TypeVar),
    /// `Int`, `Ref`, ...
    Builtin(Builtin),
    /// A declared type, without its arguments.
    Data(Data),
    /// `F A`, where `F` is not a `fun`.
    Apply(Type, Type),
    /// `A -> B` or `A ~> B`
    Arrow(Purity, Type, Type),
    /// `{l : A, ...}`
    Record(Arc<[(Name, Type)]>),
    /// `<C A B | D [a] (a ~ A) a>`
    Variant(Arc<[Case]>),
    /// `fun a => T`
    Lambda(Kind, Scope),
    /// `forall a. T`
    Forall(Kind, Scope),
    /// `exists a. T`
    Exists(Kind, Scope),
    /// `rec a. T`, an iso-recursive type of the same kind as `a`.
    Rec(Kind, Scope),
    /// `(x : A) -> B`, where `B` mentions `x`.
    DependentArrow(Purity, Type, Scope),
    /// `{self => l : A, ...}`, where some field mentions `self`. The scope is a record type.
    DependentRecord(Scope),
    /// `[| e |]`, the type of that kind which the package `e` hides.
    Projection(Kind, Quoted),
    /// Only inside a [`Scope`]: a de Bruijn index. Type and term binders count alike.
    Bound(u32, Kind),
    /// Only inside a [`Quoted`]: a free term variable.
    Value(Var),
    /// Only inside a [`Quoted`]: any other term.
    Quoted(Form, Arc<[Type]>),
}

impl TypeNode {
    /// Calls `visit` with each child and the number of binders that it is under.
    pub(crate) fn for_each_child(&self, mut visit: impl FnMut(Type, u32)) {
        use TypeNode::*;
        match self {
            Var(_) | Builtin(_) | Data(_) | Bound(..) | Value(_) => {}
            Apply(left, right) | Arrow(_, left, right) => {
                visit(*left, 0);
                visit(*right, 0);
            }
            Record(fields) => fields.iter().for_each(|&(_, ty)| visit(ty, 0)),
            Variant(cases) => {
                for case in cases.iter() {
                    let binders = case.hidden.len() as u32;
                    case.parts.iter().for_each(|&ty| visit(ty, binders));
                }
            }
            Lambda(_, body)
            | Forall(_, body)
            | Exists(_, body)
            | Rec(_, body)
            | DependentRecord(body) => visit(body.0, 1),
            DependentArrow(_, param, result) => {
                visit(*param, 0);
                visit(result.0, 1);
            }
            Projection(_, term) => visit(term.0, 0),
            Quoted(form, parts) => {
                for (index, &part) in parts.iter().enumerate() {
                    visit(part, form.binders(index));
                }
            }
        }
    }

    /// This node with each child changed, given the number of binders that it is under.
    pub(crate) fn map(&self, mut change: impl FnMut(Type, u32) -> Type) -> TypeNode {
        use TypeNode::*;
        match *self {
            Var(_) | Builtin(_) | Data(_) | Bound(..) | Value(_) => self.clone(),
            Apply(function, argument) => Apply(change(function, 0), change(argument, 0)),
            Arrow(purity, param, result) => Arrow(purity, change(param, 0), change(result, 0)),
            Record(ref fields) => {
                Record(fields.iter().map(|&(l, ty)| (l, change(ty, 0))).collect())
            }
            Variant(ref cases) => Variant(cases.iter().map(|case| case.map(&mut change)).collect()),
            Lambda(kind, body) => Lambda(kind, Scope(change(body.0, 1))),
            Forall(kind, body) => Forall(kind, Scope(change(body.0, 1))),
            Exists(kind, body) => Exists(kind, Scope(change(body.0, 1))),
            Rec(kind, body) => Rec(kind, Scope(change(body.0, 1))),
            DependentArrow(purity, param, result) => {
                DependentArrow(purity, change(param, 0), Scope(change(result.0, 1)))
            }
            DependentRecord(fields) => DependentRecord(Scope(change(fields.0, 1))),
            Projection(kind, term) => Projection(kind, crate::Quoted(change(term.0, 0))),
            Quoted(ref form, ref parts) => {
                let parts = parts.iter().enumerate();
                let parts = parts.map(|(index, &part)| change(part, form.binders(index)));
                Quoted(form.clone(), parts.collect())
            }
        }
    }
}

impl Case {
    fn map(&self, change: &mut impl FnMut(Type, u32) -> Type) -> Case {
        let binders = self.hidden.len() as u32;
        Case {
            parts: self.parts.iter().map(|&ty| change(ty, binders)).collect(),
            ..self.clone()
        }
    }
}
