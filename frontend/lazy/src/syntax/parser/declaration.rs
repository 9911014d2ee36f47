//! Bindings, signatures and fixity declarations.

use sheer_source::{Cursor, Span};

use super::{Parser, is_constructor, unqualified};
use crate::syntax::ast::{Binding, Clause, Decl, Expr, ExprKind, Ident, Literal, Path};
use crate::syntax::build::Builder;
use crate::syntax::fixity::{Associativity, Fixity, Link};
use crate::syntax::token::Token;
use crate::{Outcome, error, unsupported};

/// A declaration, before the clauses of each function are gathered.
pub(super) enum Piece<'a> {
    Clause(Ident<'a>, Clause<'a>),
    Whole(Decl<'a>),
}

impl<'a> Parser<'a, '_> {
    pub(super) fn decls(&mut self) -> Outcome<&'a [Decl<'a>]> {
        let pieces = self.block(Self::piece)?;
        let decls = self.gather(pieces)?;
        Ok(self.slice(&decls))
    }

    pub(super) fn where_block(&mut self) -> Outcome<&'a [Decl<'a>]> {
        match self.accept("where") {
            true => self.decls(),
            false => Ok(&[]),
        }
    }

    pub(super) fn gather(&mut self, pieces: Vec<Piece<'a>>) -> Outcome<Vec<Decl<'a>>> {
        let (mut decls, mut pieces) = (Vec::new(), pieces.into_iter().peekable());
        while let Some(piece) = pieces.next() {
            decls.push(match piece {
                Piece::Whole(decl) => decl,
                Piece::Clause(name, first) => {
                    let mut clauses = vec![first];
                    let same =
                        |next: &Piece| matches!(next, Piece::Clause(n, _) if n.name == name.name);
                    while let Some(Piece::Clause(again, next)) = pieces.next_if(same) {
                        self.note_repeat(again, name);
                        clauses.push(next);
                    }
                    Decl::Value(self.function(name, &clauses).or_else(|error| {
                        self.survive(error)?;
                        clauses.retain(|one| one.patterns.len() == first.patterns.len());
                        self.function(name, &clauses)
                    })?)
                }
            });
        }
        Ok(decls)
    }

    pub(super) fn function(&self, name: Ident<'a>, clauses: &[Clause<'a>]) -> Outcome<Binding<'a>> {
        let (first, last) = (clauses[0], clauses[clauses.len() - 1]);
        let differs = |clause: &&Clause| clause.patterns.len() != first.patterns.len();
        if let Some(odd) = clauses.iter().find(differs) {
            let title = format!(
                "the equations for `{}` have different numbers of arguments",
                name.name
            );
            return Err(error(title, odd.span).at(first.span));
        }
        let (arena, span) = (self.arena, first.span.to(last.span));
        let what = arena.alloc_str(&format!("function {}", name.name));
        let build = Builder { arena, span };
        Ok(Binding {
            name,
            value: build.expr(ExprKind::Function(build.written(what, clauses))),
            is_function: true,
        })
    }

    pub(super) fn piece(&mut self) -> Outcome<Piece<'a>> {
        let associativity = match self.peek() {
            Token::Reserved("infixl") => Associativity::Left,
            Token::Reserved("infixr") => Associativity::Right,
            Token::Reserved("infix") => Associativity::Neither,
            Token::Reserved("type" | "data") => {
                return Err(unsupported("type families", self.here()));
            }
            Token::Reserved("default") => {
                self.advance();
                let name = self.ident()?;
                self.expect("::")?;
                return Ok(Piece::Whole(Decl::DefaultSignature(name, self.ty()?)));
            }
            _ => return self.binding_or_signature(),
        };
        self.advance();
        self.fixity(associativity).map(Piece::Whole)
    }

    fn fixity(&mut self, associativity: Associativity) -> Outcome<Decl<'a>> {
        let mut fixity = Fixity {
            associativity,
            ..Fixity::DEFAULT
        };
        if let Token::Literal(Literal::Number(number)) = self.peek() {
            let span = self.advance().span;
            match (number.small(), number.exponent) {
                (Some(precedence @ 0..=9), None) => fixity.precedence = precedence as u8,
                _ => return Err(error("a precedence is from 0 to 9", span)),
            }
        }
        let names = self.separated_by(",", |parser| match parser.operator()? {
            Some((path, span)) => unqualified(path, span),
            None => Err(parser.unexpected("an operator")),
        })?;
        Ok(Decl::Fixity(self.slice(&names), fixity))
    }

    fn binding_or_signature(&mut self) -> Outcome<Piece<'a>> {
        let left = self.chain()?;
        if let ExprKind::Variable(path) = *left.kind
            && (self.is(",") || self.is("::"))
        {
            let mut names = vec![unqualified(path, left.span)?];
            while self.accept(",") {
                names.push(self.ident()?);
            }
            self.expect("::")?;
            let ty = self.ty()?;
            if names.len() > 1 || !self.is("=") {
                return Ok(Piece::Whole(Decl::Signature(self.slice(&names), ty)));
            }
            let pattern = self.builder(left.span).expr(ExprKind::Annotated(left, ty));
            return self.pattern_binding(pattern);
        }
        match self.defined_by(left)? {
            Some((name, patterns)) if name.name == "pattern" && self.is_synonym(&patterns) => {
                let title = "a pattern synonym needs the extension `PatternSynonyms`";
                Err(error(title, left.span))
            }
            Some((name, patterns)) if patterns.is_empty() => {
                Ok(Piece::Whole(Decl::Value(Binding {
                    name,
                    value: self.right_side(left.span, name.name)?,
                    is_function: false,
                })))
            }
            Some((name, patterns)) => {
                Ok(Piece::Clause(name, self.clause(left.span, &patterns, "=")?))
            }
            None => {
                let pattern = self.annotation(left)?;
                self.pattern_binding(pattern)
            }
        }
    }

    fn is_synonym(&self, patterns: &[Expr<'a>]) -> bool {
        !patterns.is_empty() && (self.is("::") || self.is("<-"))
    }

    fn pattern_binding(&mut self, pattern: Expr<'a>) -> Outcome<Piece<'a>> {
        let value = self.right_side(pattern.span, "a pattern binding")?;
        Ok(Piece::Whole(Decl::Pattern(pattern, value)))
    }

    /// The right side of a binding without parameters.
    fn right_side(&mut self, start: Span, what: &'a str) -> Outcome<Expr<'a>> {
        let clause = self.clause(start, &[], "=")?;
        let build = self.builder(start);
        Ok(match (clause.bodies, clause.wheres) {
            ([only], []) if only.guards.is_empty() => only.body,
            _ => build.expr(ExprKind::Case(None, build.written(what, &[clause]))),
        })
    }

    /// The name that a left side defines, and its parameters, unless it is a pattern.
    fn defined_by(&self, left: Expr<'a>) -> Outcome<Option<(Ident<'a>, Vec<Expr<'a>>)>> {
        let (mut head, mut rows) = (left, Vec::new());
        while let ExprKind::Apply(function, arguments) = *head.kind {
            rows.push(arguments);
            head = function.bare();
        }
        let (path, span, mut patterns) = match *head.kind {
            ExprKind::Variable(path) => (path, head.span, Vec::new()),
            ExprKind::Chain(links) => {
                let Some((at, path, span)) = defined_operator(links) else {
                    return Ok(None);
                };
                let sides = [&links[..at], &links[at + 1..]];
                (
                    path,
                    span,
                    sides.map(|side| self.joined(head.span, side)).into(),
                )
            }
            _ => return Ok(None),
        };
        patterns.extend(rows.into_iter().rev().flatten());
        Ok(Some((unqualified(path, span)?, patterns)))
    }
}

fn defined_operator<'a>(links: &[Link<Expr<'a>>]) -> Option<(usize, Path<'a>, Span)> {
    links.iter().enumerate().find_map(|(at, link)| match *link {
        Link::Operator(Expr {
            kind: &ExprKind::Variable(path),
            span,
        }) if !is_constructor(path) => Some((at, path, span)),
        _ => None,
    })
}
