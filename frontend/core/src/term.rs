//! Terms and coercions. Each form's comment gives its concrete syntax.

use std::sync::Arc;

use cranelift_entity::entity_impl;
use sheer_source::{Name, Span};

use crate::{
    BuiltinTag, Data, Evidence, Foreign, Integer, JoinPoint, Primitive, Purity, Type, TypeVar, Var,
    Width,
};

/// The greatest `Int`.
pub const INT_MAX: i64 = i64::MAX >> 1;
/// The least `Int`.
pub const INT_MIN: i64 = i64::MIN >> 1;

/// A term in a [`Program`](crate::Program). Terms form a tree: each has at most one parent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);
entity_impl!(Term, "term");

/// A constant of a base type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    /// From [`INT_MIN`] to [`INT_MAX`].
    Int(i64),
    /// The bits of an IEEE double.
    Float(u64),
    /// `true` or `false`.
    Bool(bool),
    /// One byte.
    Char(u8),
    /// Immutable bytes.
    Text(Arc<[u8]>),
    /// `12#Integer`
    Integer(Integer),
    /// `255#Word8`: the value of that type with these low bits.
    Sized(Width, u64),
}

/// The type that a constructor belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// A declared type, whose parameters are the constructor's first type arguments.
    Data(Data),
    /// A structural variant type.
    Variant(Type),
}

/// One binding of a `let rec`: `var : ty = value`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The variable, which every binding of the group sees.
    pub var: Var,
    /// Its type.
    pub ty: Type,
    /// Its right side.
    pub value: Term,
}

/// One arm of a `match`: `| C [a] <c> x y => body`.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The constructor's name.
    pub label: Name,
    /// One variable for each type that the constructor hides.
    pub hidden: Vec<TypeVar>,
    /// One name for each equality that it carries.
    pub evidence: Vec<Evidence>,
    /// One variable for each field.
    pub fields: Vec<Var>,
    /// What the arm evaluates.
    pub body: Term,
    /// Where the pattern is.
    pub span: Span,
}

/// The definition of a join point: `j [a] (x : T) : result = body`.
#[derive(Clone, Debug)]
pub struct Join {
    /// The name that jumps use.
    pub point: JoinPoint,
    /// Its type parameters.
    pub type_params: Vec<TypeVar>,
    /// Its parameters, of which there may be none.
    pub params: Vec<(Var, Type)>,
    /// The type of `body`, of the term that may jump to it, and of each jump.
    pub result: Type,
    /// What a jump goes on with.
    pub body: Term,
}

/// The forms of terms. Evaluation is strict and goes from left to right.
///
/// Every variable and join point has one binder in the program. A type variable or an evidence
/// name may have several, but not one inside another.
/// A form with a list of types or type variables means that many nested forms, at the cost of one.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each form's comment names its fields")]
pub enum TermKind {
    /// `x`
    Var(Var),
    /// `42`, `1.5`, `true`, `'c'`, `"text"`
    Literal(Literal),
    /// `#add`: a curried function whose arrows are impure. Applying it directly is pure if the
    /// primitive is pure, or if it still lacks arguments.
    Primitive(Primitive),
    /// `#foreign "int abs(int)"`: a C function, curried and impure. With `export` before the
    /// declaration, a function that takes the definition and offers it to C.
    Foreign(Arc<Foreign>),
    /// `#Fail`: the tag of a built-in exception.
    Tag(BuiltinTag),
    /// `label [types] <evidence>`, or `inject [T] label [types] <evidence>` for a variant: a
    /// curried function of the fields, or the value itself if there are none. Its arrows are
    /// impure, but applying it directly is pure. `types` holds the parameters of the `data` and
    /// then the hidden types; the last may be left to a `TypeApply` if there are no equalities.
    Constructor {
        family: Family,
        label: Name,
        types: Vec<Type>,
        evidence: Vec<Coercion>,
    },
    /// `fun (param : ty) => body`, or `pure fun ...`, whose body must be pure.
    Fun {
        purity: Purity,
        param: Var,
        ty: Type,
        body: Term,
    },
    /// `function argument`
    Apply { function: Term, argument: Term },
    /// `{l = e, ...}`, evaluated in the order written. `{}` is the unit.
    Record(Vec<(Name, Term)>),
    /// `record.label`
    Select { record: Term, label: Name },
    /// `let var = value in body`
    Let { var: Var, value: Term, body: Term },
    /// `let rec x : T = e and ... in body`. Right sides that are a `fun` under their erased forms
    /// exist from the start; the rest run in order, and an early read raises `Undefined`.
    LetRec { bindings: Vec<Binding>, body: Term },
    /// `if condition then yes else no`
    If {
        condition: Term,
        yes: Term,
        no: Term,
    },
    /// `match scrutinee with arms | _ => default end`, on data or a variant. It is exhaustive,
    /// has at least one branch, and names no constructor twice.
    Match {
        scrutinee: Term,
        arms: Vec<Arm>,
        default: Option<Term>,
    },
    /// `match scrutinee with | 1 => e | _ => default end`, on distinct `Int`s or `Char`s.
    Switch {
        scrutinee: Term,
        cases: Vec<(Literal, Term)>,
        default: Term,
    },
    /// `join definition in scope`
    Join { definition: Box<Join>, scope: Term },
    /// `join rec definition in scope`, whose body may jump to it again.
    Loop { definition: Box<Join>, scope: Term },
    /// `jump point [types] arguments`. It stands in tail position of the join's scope: under
    /// branches, handlers, join bodies, casts, annotations and the bodies of `let`, `let rec`,
    /// `unpack`, `new` and `axiom`, and under nothing else.
    Jump {
        point: JoinPoint,
        types: Vec<Type>,
        arguments: Vec<Term>,
    },
    /// `try body with exception => handler`, which catches every `Exn`.
    Try {
        body: Term,
        exception: Var,
        handler: Term,
    },
    /// `if exception is tag with payload then yes else no`; only `yes` sees `payload`.
    IfTag {
        exception: Term,
        tag: Term,
        payload: Var,
        yes: Term,
        no: Term,
    },
    /// `delay e`, where `e` is pure.
    Delay(Term),
    /// `force e`
    Force(Term),
    /// `#action [region] body`, where `body` is pure but for the actions of `region` that it performs.
    Action { region: Type, body: Term },
    /// `#perform e`, which stands in the body of an action of the same region.
    Perform(Term),
    /// `unpack [vars] var = package in body`, which erases to a `let`.
    Unpack {
        vars: Vec<TypeVar>,
        var: Var,
        package: Term,
        body: Term,
    },

    // The rest are erased: see `TermKind::erased`.
    /// `fun [vars] => body`. The body is pure and runs once, where it stands.
    TypeFun { vars: Vec<TypeVar>, body: Term },
    /// `function [arguments]`
    TypeApply {
        function: Term,
        arguments: Vec<Type>,
    },
    /// `pack [witnesses] value as ty`
    Pack {
        witnesses: Vec<Type>,
        value: Term,
        ty: Type,
    },
    /// `new vars in body`. The body may mention each variable anywhere, and must define it
    /// somewhere by `open`, `witness` or `axiom`: once on any path, and not under a `fun`, a
    /// `fun [a]` or a `delay`. The body's type must not mention them.
    New { vars: Vec<TypeVar>, body: Term },
    /// `exists vars => body`: as `new`, but the body's type is closed by `exists`.
    Exists { vars: Vec<TypeVar>, body: Term },
    /// `open [vars] package`, which defines each variable as a type that the package hides.
    Open { vars: Vec<TypeVar>, package: Term },
    /// `witness [external] (internal = ty) in body`, which defines `external`. In the body the
    /// two names are one type, and an annotation converts between it and `ty`.
    Witness {
        external: TypeVar,
        internal: TypeVar,
        ty: Type,
        body: Term,
    },
    /// `axiom evidence : var ~ ty in body`, which defines `var`, of any kind, as any type in scope.
    Axiom {
        evidence: Evidence,
        var: TypeVar,
        ty: Type,
        body: Term,
    },
    /// `open e`, where `e` is pure: its contents, with `[| e |]` for the hidden type.
    StrongOpen(Term),
    /// `cast value by coercion`
    Cast { value: Term, coercion: Coercion },
    /// `(value : ty)`
    Annotate { value: Term, ty: Type },
    /// `roll value as ty`, where `ty` is a `rec` type or a `newtype`, applied to all its arguments.
    Roll { value: Term, ty: Type },
    /// `unroll e`
    Unroll(Term),
    /// `weaken value as ty`, which forgets that arrows are pure, at any depth under arrows,
    /// records, quantifiers and `Lazy`.
    Weaken { value: Term, ty: Type },
}

impl TermKind {
    /// If this form binds names over the rest of a term, that rest.
    pub(crate) fn scope(&self) -> Option<Term> {
        use TermKind::{Axiom, Let, LetRec, New, Unpack};
        match *self {
            Let { body, .. }
            | LetRec { body, .. }
            | Unpack { body, .. }
            | New { body, .. }
            | Axiom { body, .. } => Some(body),
            _ => None,
        }
    }

    /// If this form does nothing at run time, the one subterm that it evaluates to.
    pub fn erased(&self) -> Option<Term> {
        match *self {
            TermKind::TypeFun { body: inner, .. }
            | TermKind::TypeApply {
                function: inner, ..
            }
            | TermKind::Pack { value: inner, .. }
            | TermKind::New { body: inner, .. }
            | TermKind::Exists { body: inner, .. }
            | TermKind::Open { package: inner, .. }
            | TermKind::Witness { body: inner, .. }
            | TermKind::Axiom { body: inner, .. }
            | TermKind::StrongOpen(inner)
            | TermKind::Cast { value: inner, .. }
            | TermKind::Annotate { value: inner, .. }
            | TermKind::Roll { value: inner, .. }
            | TermKind::Unroll(inner)
            | TermKind::Weaken { value: inner, .. } => Some(inner),
            _ => None,
        }
    }
}

/// A proof that two types of one kind are equal. Unlike a term, it may have many parents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Coercion(u32);
entity_impl!(Coercion, "coercion");

/// The forms of coercions.
#[derive(Clone, Debug)]
pub enum CoercionKind {
    /// `c`, bound by an `axiom` or a `match`.
    Evidence(Evidence),
    /// `[T]` proves `T ~ T`.
    Reflexive(Type),
    /// `sym c` proves `B ~ A` from `A ~ B`.
    Symmetric(Coercion),
    /// `c ; d` proves `A ~ C` from `A ~ B` and `B ~ C`.
    Transitive(Coercion, Coercion),
    /// `c d...` proves `F A ~ G B` from `F ~ G` and `A ~ B`. With a reflexive type function for
    /// `c`, it rewrites under any type former: see [`Program::lift`](crate::Program::lift).
    Apply(Coercion, Vec<Coercion>),
    /// `c.0` relates the arguments, counted from 0, of two arrows, or of two applications of one
    /// built-in or `data` type.
    Argument(Coercion, u32),
    /// `c.l` relates a field of two records. Of two applications at one matchable kind, `c.left`
    /// relates the functions and `c.right` the arguments.
    Field(Coercion, Name),
    /// `c @ T` relates the bodies of two `forall` or two `exists` types at `T`.
    Instantiate(Coercion, Type),
}
