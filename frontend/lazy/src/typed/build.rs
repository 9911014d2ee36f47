//! Makes typed terms.

use bumpalo::Bump;
use sheer_source::Span;

use super::{Argument, Cast, Local, Match, Param, Row, Term, TermRef};
use crate::symbols::Symbols;
use crate::types::Ty;

#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub arena: &'a Bump,
    pub symbols: &'a Symbols<'a>,
}

impl<'a> Terms<'a> {
    pub fn slice<T: Copy>(self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn term(self, term: Term<'a>) -> TermRef<'a> {
        self.arena.alloc(term)
    }

    pub fn local(self, local: Local) -> TermRef<'a> {
        self.term(Term::Local(local))
    }

    pub fn apply(self, function: TermRef<'a>, arguments: &[Argument<'a>]) -> TermRef<'a> {
        self.apply_at(function, arguments, Span::NONE)
    }

    pub fn apply_at(
        self,
        function: TermRef<'a>,
        arguments: &[Argument<'a>],
        span: Span,
    ) -> TermRef<'a> {
        match arguments {
            [] => function,
            _ => self.term(Term::Apply(function, self.slice(arguments), span)),
        }
    }

    /// One of the base's functions or constructors, at some types, applied to some values.
    pub fn call(self, name: &str, types: &[Ty], values: &[TermRef<'a>]) -> TermRef<'a> {
        let types = types.iter().map(|&ty| Argument::Type(ty));
        let values = values.iter().map(|&value| Argument::Value(value));
        let arguments: Vec<_> = types.chain(values).collect();
        self.apply(
            self.term(Term::Global(self.symbols.library(name))),
            &arguments,
        )
    }

    pub fn tuple_constructor(self, size: usize) -> TermRef<'a> {
        self.term(Term::Global(self.symbols.tuple_constructor(size)))
    }

    pub fn lambdas(self, params: &[Param], body: TermRef<'a>) -> TermRef<'a> {
        let lambda = |body, &param| self.term(Term::Lambda(param, body));
        params.iter().rfold(body, lambda)
    }

    /// `let !local = value in body`
    pub fn strict_let(self, local: Local, value: TermRef<'a>, body: TermRef<'a>) -> TermRef<'a> {
        let forced = Term::Seq(self.local(local), body);
        self.term(Term::Let(local, value, self.term(forced)))
    }

    pub fn conditional(self, test: TermRef<'a>, yes: TermRef<'a>, no: TermRef<'a>) -> TermRef<'a> {
        self.term(Term::If(test, yes, no, Span::NONE))
    }

    pub fn matching(
        self,
        scrutinees: &[TermRef<'a>],
        rows: &[Row<'a>],
        otherwise: TermRef<'a>,
        ty: Ty,
    ) -> TermRef<'a> {
        self.matching_at(scrutinees, rows, otherwise, ty, Span::NONE)
    }

    pub fn matching_at(
        self,
        scrutinees: &[TermRef<'a>],
        rows: &[Row<'a>],
        otherwise: TermRef<'a>,
        ty: Ty,
        span: Span,
    ) -> TermRef<'a> {
        self.term(Term::Match(self.arena.alloc(Match {
            scrutinees: self.slice(scrutinees),
            rows: self.slice(rows),
            otherwise,
            ty,
            span,
        })))
    }

    pub fn casting(self, term: TermRef<'a>, cast: Option<&'a Cast<'a>>) -> TermRef<'a> {
        cast.map_or(term, |cast| self.term(Term::Cast(term, cast)))
    }
}
