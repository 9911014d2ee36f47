//! What `rename` gives: a tree in which every name is the entity that it means, operators are
//! applications, patterns are told from expressions, and bindings are in dependency order.
//!
//! It has only the forms with a typing rule of their own. `do`, sections, records, lazy patterns
//! and pattern bindings have been translated.

mod build;
mod declarations;

use sheer_source::Span;

pub use build::Builder;
pub use declarations::*;

use crate::symbols::{Global, TyCon, Variable};
use crate::syntax::ast::{Ident, Literal, Quantifier};

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub variable: Variable,
    pub name: Ident<'a>,
}

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub kind: &'a ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ExprKind<'a> {
    Local(Variable),
    Global(Global),
    Constructor(Global),
    Literal(Literal<'a>),
    Apply(Expr<'a>, &'a [Expr<'a>]),
    /// `@Int`, among the arguments of an application.
    TypeArgument(Type<'a>),
    Function(Matches<'a>),
    /// With no scrutinee, it is a right side with guards or a `where`.
    Case(Option<Expr<'a>>, Matches<'a>),
    Let(Block<'a>, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    List(&'a [Expr<'a>]),
    Comprehension(Expr<'a>, &'a [Qualifier<'a>]),
    Annotated(Expr<'a>, Signature<'a>),
    /// What some sugar stands for. The quick look at an argument goes by the sugar.
    Expansion(Sugar, Expr<'a>),
    /// A variable that is not instantiated or opened, unless its context asks for that.
    Unopened(Variable),
    /// What fails at run time with this message. It has any type.
    Failure(&'a str),
    /// A string: these words, and then where this expression is.
    Location(&'a str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sugar {
    Parentheses,
    Section,
    Do,
    RecordUpdate,
}

#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub kind: &'a PatternKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum PatternKind<'a> {
    Wildcard,
    /// `x@p`. A variable alone has a wildcard for `p`.
    As(Binder<'a>, Pattern<'a>),
    Bang(Pattern<'a>),
    /// The implicit variables of the signature name whatever types stand in their places.
    Annotated(Pattern<'a>, Signature<'a>),
    View(Expr<'a>, Pattern<'a>),
    /// With one pattern for each field.
    Constructor(Global, &'a [Pattern<'a>]),
    Char(u32),
    EmptyString,
    /// The low 64 bits of the literal, and the view that tests for it at any other type.
    Number(i64, Pattern<'a>),
}

/// Clauses to try in turn.
#[derive(Clone, Copy)]
pub struct Matches<'a> {
    pub clauses: &'a [Clause<'a>],
    /// What a failed match calls them: "function f", "case", "lambda".
    pub what: &'a str,
    /// Whether the program wrote them, so that their gaps are worth a warning.
    pub is_written: bool,
}

#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub patterns: &'a [Pattern<'a>],
    /// What its lazy patterns bind.
    pub lazy: Block<'a>,
    pub wheres: Block<'a>,
    pub bodies: &'a [Guarded<'a>],
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Guarded<'a> {
    pub guards: &'a [Qualifier<'a>],
    pub body: Expr<'a>,
}

/// A guard, or a part of a comprehension.
#[derive(Clone, Copy)]
pub enum Qualifier<'a> {
    Bind(Pattern<'a>, Expr<'a>),
    Let(Block<'a>),
    Test(Expr<'a>),
}

/// The bindings of a `let` or a `where`.
#[derive(Clone, Copy, Default)]
pub struct Block<'a> {
    /// The strongly connected components, each after those that it uses.
    pub groups: &'a [BindingGroup<'a>],
    /// The variables that bang patterns evaluate before the body.
    pub forced: &'a [Variable],
}

#[derive(Clone, Copy)]
pub struct BindingGroup<'a> {
    pub bindings: &'a [(Variable, Binding<'a>)],
    pub is_recursive: bool,
    /// The places of the bindings without signatures, as the components that are left once those
    /// with signatures are taken out (Haskell 2010, section 4.5.1).
    pub unsigned: &'a [&'a [usize]],
}

#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub name: Ident<'a>,
    pub signature: Option<Signature<'a>>,
    pub value: Expr<'a>,
    /// Whether the monomorphism restriction applies to it.
    pub is_restricted: bool,
}

#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub kind: &'a TypeKind<'a>,
    pub span: Span,
}

/// A type or a kind. In a kind, a variable is a wildcard.
#[derive(Clone, Copy)]
pub enum TypeKind<'a> {
    Variable(Variable),
    Constructor(TyCon),
    Apply(Type<'a>, Type<'a>),
    Arrow(Type<'a>, Type<'a>),
    /// `forall a. C a => T` or `exists a. C a /\ T`. Either half may be empty.
    Quantified(Quantifier, &'a [TypeBinder<'a>], &'a [Type<'a>], Type<'a>),
    Kinded(Type<'a>, Type<'a>),
    Wildcard,
}

#[derive(Clone, Copy)]
pub struct TypeBinder<'a> {
    pub variable: Variable,
    pub name: &'a str,
    pub kind: Option<Type<'a>>,
}

#[derive(Clone, Copy)]
pub struct Signature<'a> {
    /// The variables that it mentions and that were not in scope.
    pub implicit: &'a [TypeBinder<'a>],
    pub ty: Type<'a>,
}

impl<'a> Signature<'a> {
    /// The variables of its outermost `forall`, which are in scope in what it annotates.
    pub fn scoped(self) -> &'a [TypeBinder<'a>] {
        match *self.ty.kind {
            TypeKind::Quantified(Quantifier::Forall, binders, ..) => binders,
            _ => &[],
        }
    }
}

impl<'a> Expr<'a> {
    /// This without the parentheses around it.
    pub fn bare(mut self) -> Expr<'a> {
        while let ExprKind::Expansion(Sugar::Parentheses, inner) = *self.kind {
            self = inner;
        }
        self
    }

    /// This without any sugar around it.
    pub fn expanded(mut self) -> Expr<'a> {
        while let ExprKind::Expansion(_, inner) = *self.kind {
            self = inner;
        }
        self
    }
}

impl<'a> Type<'a> {
    /// The head and the arguments of an application.
    pub fn spine(mut self) -> (Type<'a>, Vec<Type<'a>>) {
        let mut arguments = Vec::new();
        while let TypeKind::Apply(function, argument) = *self.kind {
            arguments.push(argument);
            self = function;
        }
        arguments.reverse();
        (self, arguments)
    }
}
