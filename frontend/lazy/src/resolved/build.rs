//! Makes resolved trees, for the forms that are defined by translation and for derived instances.

use bumpalo::Bump;
use sheer_source::Span;

use super::{
    Binder, Block, Clause, Expr, ExprKind, Guarded, Matches, Pattern, PatternKind, Sugar, Type,
    TypeKind,
};
use crate::symbols::{Global, Role, Symbols};
use crate::syntax::ast::{Ident, Literal, Number};

/// Gives all that it makes one span.
#[derive(Clone, Copy)]
pub struct Builder<'s, 'a> {
    pub arena: &'a Bump,
    pub symbols: &'s Symbols<'a>,
    pub span: Span,
}

impl<'a> Builder<'_, 'a> {
    pub fn slice<T: Copy>(self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn ty(self, kind: TypeKind<'a>) -> Type<'a> {
        let (kind, span) = (self.arena.alloc(kind), self.span);
        Type { kind, span }
    }

    /// A new variable. Its name starts with a space, so that no message shows it.
    pub fn fresh(self, name: &'a str) -> Binder<'a> {
        let (variable, span) = (self.symbols.fresh_variable(), self.span);
        let name = Ident { name, span };
        Binder { variable, name }
    }

    pub fn several_fresh(self, name: &'a str, count: usize) -> Vec<Binder<'a>> {
        (0..count).map(|_| self.fresh(name)).collect()
    }

    pub fn expr(self, kind: ExprKind<'a>) -> Expr<'a> {
        let (kind, span) = (self.arena.alloc(kind), self.span);
        Expr { kind, span }
    }

    pub fn variable(self, binder: Binder) -> Expr<'a> {
        self.expr(ExprKind::Local(binder.variable))
    }

    pub fn variables(self, binders: &[Binder]) -> Vec<Expr<'a>> {
        binders.iter().map(|&one| self.variable(one)).collect()
    }

    pub fn global(self, global: Global) -> Expr<'a> {
        self.expr(match self.symbols[global].role {
            Role::Constructor(..) => ExprKind::Constructor(global),
            _ => ExprKind::Global(global),
        })
    }

    pub fn apply(self, function: Expr<'a>, arguments: &[Expr<'a>]) -> Expr<'a> {
        match arguments {
            [] => function,
            _ => self.expr(ExprKind::Apply(function, self.slice(arguments))),
        }
    }

    pub fn construct(self, constructor: Global, fields: &[Expr<'a>]) -> Expr<'a> {
        self.apply(self.global(constructor), fields)
    }

    /// A call of one of the base's functions or constructors.
    pub fn call(self, function: &str, arguments: &[Expr<'a>]) -> Expr<'a> {
        self.apply(self.global(self.symbols.library(function)), arguments)
    }

    pub fn tuple(self, parts: &[Expr<'a>]) -> Expr<'a> {
        self.construct(self.symbols.tuple_constructor(parts.len()), parts)
    }

    pub fn number(self, value: usize) -> Expr<'a> {
        self.expr(ExprKind::Literal(Literal::Number(Number {
            digits: self.arena.alloc_str(&value.to_string()),
            radix: 10,
            exponent: None,
        })))
    }

    pub fn string(self, text: &str) -> Expr<'a> {
        let codes: Vec<_> = text.chars().map(u32::from).collect();
        self.expr(ExprKind::Literal(Literal::String(self.slice(&codes))))
    }

    pub fn failure(self, message: &str) -> Expr<'a> {
        self.expr(ExprKind::Failure(self.arena.alloc_str(message)))
    }

    pub fn conditional(self, test: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::If(test, yes, no))
    }

    pub fn expansion(self, sugar: Sugar, meaning: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Expansion(sugar, meaning))
    }

    pub fn pattern(self, kind: PatternKind<'a>) -> Pattern<'a> {
        let (kind, span) = (self.arena.alloc(kind), self.span);
        Pattern { kind, span }
    }

    pub fn wildcard(self) -> Pattern<'a> {
        let (kind, span) = (&PatternKind::Wildcard, self.span);
        Pattern { kind, span }
    }

    pub fn bind(self, binder: Binder<'a>) -> Pattern<'a> {
        self.pattern(PatternKind::As(binder, self.wildcard()))
    }

    pub fn bind_all(self, binders: &[Binder<'a>]) -> Vec<Pattern<'a>> {
        binders.iter().map(|&one| self.bind(one)).collect()
    }

    pub fn deconstruct(self, constructor: Global, fields: &[Pattern<'a>]) -> Pattern<'a> {
        self.pattern(PatternKind::Constructor(constructor, self.slice(fields)))
    }

    pub fn tuple_pattern(self, parts: &[Pattern<'a>]) -> Pattern<'a> {
        self.deconstruct(self.symbols.tuple_constructor(parts.len()), parts)
    }

    /// The view `((== literal) -> True)`.
    pub fn equal_to(self, literal: Expr<'a>) -> Pattern<'a> {
        let candidate = self.fresh(" candidate");
        let test = self.call("==", &[self.variable(candidate), literal]);
        let truth = self.deconstruct(self.symbols.library("True"), &[]);
        self.pattern(PatternKind::View(self.lambda(&[candidate], test), truth))
    }

    /// The view `(function -> Just inner)`.
    pub fn view_of_just(self, function: Expr<'a>, inner: Pattern<'a>) -> PatternKind<'a> {
        PatternKind::View(
            function,
            self.deconstruct(self.symbols.library("Just"), &[inner]),
        )
    }

    /// The pattern for a numeric literal, which as an `Int` is `value`.
    pub fn number_pattern(self, literal: Expr<'a>, value: i64) -> Pattern<'a> {
        self.pattern(PatternKind::Number(value, self.equal_to(literal)))
    }

    pub fn clause(self, patterns: &[Pattern<'a>], body: Expr<'a>) -> Clause<'a> {
        Clause {
            patterns: self.slice(patterns),
            lazy: Block::default(),
            wheres: Block::default(),
            bodies: self.slice(&[Guarded { guards: &[], body }]),
            span: self.span,
        }
    }

    pub fn matches(self, what: &'a str, clauses: &[Clause<'a>]) -> Matches<'a> {
        Matches {
            clauses: self.slice(clauses),
            what,
            is_written: false,
        }
    }

    pub fn function(self, what: &'a str, clauses: &[Clause<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Function(self.matches(what, clauses)))
    }

    pub fn lambda(self, params: &[Binder<'a>], body: Expr<'a>) -> Expr<'a> {
        self.function("lambda", &[self.clause(&self.bind_all(params), body)])
    }

    pub fn case(self, what: &'a str, scrutinee: Expr<'a>, clauses: &[Clause<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Case(Some(scrutinee), self.matches(what, clauses)))
    }
}
