//! The syntax tree. It lives in an arena, so every node is `Copy`.
//!
//! A pattern is an [`Expr`] too, since nothing tells them apart until an `=` or an arrow follows.
//! Operators stay in flat chains until their fixities are known.

use std::fmt;

use bumpalo::Bump;
use sheer_source::Span;

pub use super::build::Builder;
use super::fixity::{Fixity, Link};
pub use super::top_level::*;

/// A name where it is bound.
#[derive(Clone, Copy, Debug)]
pub struct Ident<'a> {
    pub name: &'a str,
    pub span: Span,
}

impl<'a> Ident<'a> {
    pub fn at(name: &'a str, span: Span) -> Ident<'a> {
        Ident { name, span }
    }
}

/// One of a family of names that start with a space, and so capture nothing that a program writes.
pub fn invent<'a>(arena: &'a Bump, family: &str, number: usize) -> &'a str {
    arena.alloc_str(&format!(" {family}{number}"))
}

pub fn is_invented(name: &str) -> bool {
    name.starts_with(' ')
}

pub fn is_operator(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '(')
}

/// A name as it is written before its arguments.
pub fn prefix(name: &str) -> String {
    match is_operator(name) {
        true => format!("({name})"),
        false => name.into(),
    }
}

/// A name where it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path<'a> {
    Plain(&'a str),
    Qualified(&'a str, &'a str),
    /// What the library calls so, whatever the program has hidden.
    Library(&'a str),
    /// The tuple, or its type, of this size. The unit has size 0.
    Tuple(usize),
}

impl<'a> Path<'a> {
    /// The name without its module.
    pub fn name(self) -> &'a str {
        match self {
            Path::Plain(name) | Path::Qualified(_, name) | Path::Library(name) => name,
            Path::Tuple(_) => "",
        }
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Path::Qualified(module, name) => write!(f, "{module}.{name}"),
            Path::Tuple(size) => write!(f, "({})", ",".repeat(size.saturating_sub(1))),
            _ => f.write_str(self.name()),
        }
    }
}

/// `digits` times ten to the `exponent`, which only a fractional literal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number<'a> {
    pub digits: &'a str,
    pub radix: u32,
    pub exponent: Option<i64>,
}

impl Number<'_> {
    /// The low 64 bits of the digits.
    pub fn wrapped(self) -> i64 {
        let digits = self.digits.chars().filter_map(|c| c.to_digit(self.radix));
        let step = |n: i64, d: u32| n.wrapping_mul(self.radix.into()).wrapping_add(d.into());
        digits.fold(0, step)
    }

    pub fn wide(self) -> Option<i128> {
        i128::from_str_radix(self.digits, self.radix).ok()
    }

    /// The digits, if an `Int` holds them.
    pub fn small(self) -> Option<i64> {
        let value = i64::from_str_radix(self.digits, self.radix).ok();
        value.filter(|&value| value <= sheer_core::INT_MAX)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal<'a> {
    Number(Number<'a>),
    Char(u32),
    String(&'a [u32]),
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: &'a ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Variable(Path<'a>),
    Constructor(Path<'a>),
    Literal(Literal<'a>),
    Apply(Expr<'a>, &'a [Expr<'a>]),
    /// `@Int`, among the arguments of an application.
    TypeArgument(Type<'a>),
    /// `a + b * - c`
    Chain(&'a [Link<Expr<'a>>]),
    /// `- a`, once its chain is resolved.
    Negate(Expr<'a>),
    /// `(a + b +)` or `(+ a * b)`: a chain that lacks its last or its first operand.
    Section(&'a [Link<Expr<'a>>]),
    Parenthesised(Expr<'a>),
    /// A lambda, a `\case`, or the clauses of a named function.
    Function(Matches<'a>),
    /// A `case`. With no scrutinee, it is a right side with guards or a `where`.
    Case(Option<Expr<'a>>, Matches<'a>),
    Let(&'a [Decl<'a>], Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    Do(&'a [Statement<'a>]),
    List(&'a [Expr<'a>]),
    Comprehension(Expr<'a>, &'a [Statement<'a>]),
    Annotated(Expr<'a>, Type<'a>),
    /// `C {f = e, ..}` or `r {f = e}`. The flag says that it ends with `..`.
    Record(Expr<'a>, &'a [Field<'a>], bool),

    // Only in patterns.
    Wildcard,
    As(Ident<'a>, Expr<'a>),
    Lazy(Expr<'a>),
    Bang(Expr<'a>),
    View(Expr<'a>, Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub label: Path<'a>,
    pub span: Span,
    pub value: Expr<'a>,
}

/// Clauses to try in turn.
#[derive(Clone, Copy, Debug)]
pub struct Matches<'a> {
    pub clauses: &'a [Clause<'a>],
    /// What a failed match calls them: "function f", "case", "lambda".
    pub what: &'a str,
    /// Whether the program wrote them, so that their gaps are worth a warning.
    pub is_written: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Clause<'a> {
    pub patterns: &'a [Expr<'a>],
    pub bodies: &'a [Guarded<'a>],
    pub wheres: &'a [Decl<'a>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Guarded<'a> {
    pub guards: &'a [Statement<'a>],
    pub body: Expr<'a>,
}

/// A statement of a `do`, a qualifier of a comprehension, or a guard.
#[derive(Clone, Copy, Debug)]
pub enum Statement<'a> {
    Bind(Expr<'a>, Expr<'a>),
    Let(&'a [Decl<'a>], Span),
    Plain(Expr<'a>),
}

impl Statement<'_> {
    pub fn span(&self) -> Span {
        match *self {
            Statement::Bind(pattern, value) => pattern.span.to(value.span),
            Statement::Let(_, span) => span,
            Statement::Plain(expr) => expr.span,
        }
    }
}

/// A declaration that may stand in a `let`, a class or an instance, or at the top level.
#[derive(Clone, Copy, Debug)]
pub enum Decl<'a> {
    Signature(&'a [Ident<'a>], Type<'a>),
    /// The type of a method's default.
    DefaultSignature(Ident<'a>, Type<'a>),
    Fixity(&'a [Ident<'a>], Fixity),
    Value(Binding<'a>),
    Pattern(Expr<'a>, Expr<'a>),
}

/// Each name that has a signature among `decls`, with its type.
pub fn signatures<'a>(decls: &[Decl<'a>]) -> impl Iterator<Item = (Ident<'a>, Type<'a>)> {
    let declared = decls.iter().filter_map(|decl| match *decl {
        Decl::Signature(names, ty) => Some(names.iter().map(move |&name| (name, ty))),
        _ => None,
    });
    declared.flatten()
}

pub fn fixities<'a>(decls: &[Decl<'a>]) -> impl Iterator<Item = (Ident<'a>, Fixity)> {
    let declared = decls.iter().filter_map(|decl| match *decl {
        Decl::Fixity(names, fixity) => Some(names.iter().map(move |&name| (name, fixity))),
        _ => None,
    });
    declared.flatten()
}

#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    pub name: Ident<'a>,
    pub value: Expr<'a>,
    /// Whether it has parameters, which free it from the monomorphism restriction.
    pub is_function: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub kind: &'a TypeKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    Variable(&'a str),
    Constructor(Path<'a>),
    /// `'Zero`
    Promoted(Path<'a>),
    Apply(Type<'a>, Type<'a>),
    Arrow(Type<'a>, Type<'a>),
    Chain(&'a [Link<Type<'a>>]),
    /// `forall a. C a => T` or `exists a. C a /\ T`. Either half may be empty.
    Quantified(Quantifier, &'a [Binder<'a>], &'a [Type<'a>], Type<'a>),
    Kinded(Type<'a>, Type<'a>),
    /// `!T` or `~T`, as a field, with whether it is strict.
    Marked(bool, Type<'a>),
    Wildcard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Copy, Debug)]
pub struct Binder<'a> {
    pub name: Ident<'a>,
    pub kind: Option<Type<'a>>,
}
