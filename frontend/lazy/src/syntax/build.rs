//! Makes the nodes of the syntax tree.

use bumpalo::Bump;
use sheer_source::Span;

use super::ast::{Clause, Expr, ExprKind, Guarded, Matches, Path, Type, TypeKind};

/// Gives all that it makes one span.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub span: Span,
}

impl<'a> Builder<'a> {
    pub fn at(arena: &'a Bump, span: Span) -> Builder<'a> {
        Builder { arena, span }
    }

    pub fn expr(self, kind: ExprKind<'a>) -> Expr<'a> {
        let (kind, span) = (self.arena.alloc(kind), self.span);
        Expr { kind, span }
    }

    pub fn ty(self, kind: TypeKind<'a>) -> Type<'a> {
        let (kind, span) = (self.arena.alloc(kind), self.span);
        Type { kind, span }
    }

    pub fn slice<T: Copy>(self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn variable(self, name: &'a str) -> Expr<'a> {
        self.expr(ExprKind::Variable(Path::Plain(name)))
    }

    pub fn apply(self, function: Expr<'a>, arguments: &[Expr<'a>]) -> Expr<'a> {
        match arguments {
            [] => function,
            _ => self.expr(ExprKind::Apply(function, self.slice(arguments))),
        }
    }

    /// A call of one of the library's functions.
    pub fn call(self, function: &'a str, arguments: &[Expr<'a>]) -> Expr<'a> {
        let function = self.expr(ExprKind::Variable(Path::Library(function)));
        self.apply(function, arguments)
    }

    pub fn tuple(self, parts: &[Expr<'a>]) -> Expr<'a> {
        self.apply(
            self.expr(ExprKind::Constructor(Path::Tuple(parts.len()))),
            parts,
        )
    }

    pub fn clause(self, patterns: &[Expr<'a>], body: Expr<'a>) -> Clause<'a> {
        Clause {
            patterns: self.slice(patterns),
            bodies: self.slice(&[Guarded { guards: &[], body }]),
            wheres: &[],
            span: self.span,
        }
    }

    /// Clauses as the program wrote them.
    pub fn written(self, what: &'a str, clauses: &[Clause<'a>]) -> Matches<'a> {
        Matches {
            clauses: self.slice(clauses),
            what,
            is_written: true,
        }
    }

    pub fn lambda(self, patterns: &[Expr<'a>], body: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Function(Matches {
            is_written: false,
            ..self.written("lambda", &[self.clause(patterns, body)])
        }))
    }

    pub fn apply_type(self, function: Type<'a>, arguments: &[Type<'a>]) -> Type<'a> {
        let apply = |function, &argument| self.ty(TypeKind::Apply(function, argument));
        arguments.iter().fold(function, apply)
    }
}

impl<'a> Expr<'a> {
    /// This without the parentheses around it.
    pub fn bare(mut self) -> Expr<'a> {
        while let ExprKind::Parenthesised(inner) = *self.kind {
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
