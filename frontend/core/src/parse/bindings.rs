//! The terms that bind names. Each has the span of its head, so that errors stay short.

use sheer_source::{Name, Span};

use super::{Parsed, Parser, Token};
use crate::{Binding, Evidence, Purity, Term, TermKind, Type, TypeVar, Var};

/// A form that is an item at the top level, and is followed by `in` elsewhere.
pub enum Prefix {
    /// Without type variables, a `let`.
    Unpack(Vec<TypeVar>, Var, Term),
    LetRec(Vec<Binding>),
    New(Vec<TypeVar>),
    Axiom(Evidence, TypeVar, Type),
}

enum Param {
    Types(Vec<TypeVar>),
    Value(Var, Type),
}

impl Parser<'_> {
    /// Reads a prefix, if one is next, and leaves its names in scope.
    pub(super) fn prefix(&mut self) -> Parsed<Option<(Prefix, Span)>> {
        let start = self.here();
        let prefix = if self.eat(Token::Let) {
            if !self.eat(Token::Rec) {
                return self.binding(start, Vec::new()).map(Some);
            }
            let head = self.since(start);
            return Ok(Some((Prefix::LetRec(self.recursive_bindings()?), head)));
        } else if self.eat(Token::Unpack) {
            let binds = self.bracketed_binds()?;
            if binds.is_empty() {
                return Err(self.expected("`[`"));
            }
            return self.binding(start, binds).map(Some);
        } else if self.eat(Token::New) {
            Prefix::New(self.some_binds().map(|binds| self.declare(binds))?)
        } else if self.eat(Token::Axiom) {
            let name = self.name()?;
            self.expect(Token::Colon)?;
            let var = self.resolve()?;
            self.expect(Token::Tilde)?;
            let ty = self.of_kind(self.program.types.var_kind(var), Self::any_type)?;
            Prefix::Axiom(self.bind_evidence(name), var, ty)
        } else {
            return Ok(None);
        };
        Ok(Some((prefix, self.since(start))))
    }

    /// `x = term`
    fn binding(&mut self, start: Span, binds: Vec<super::scope::Bind>) -> Parsed<(Prefix, Span)> {
        let name = self.name()?;
        let head = self.since(start);
        self.expect(Token::Equals)?;
        let value = self.term()?;
        let vars = self.declare_hidden(binds);
        Ok((Prefix::Unpack(vars, self.bind_var(name), value), head))
    }

    fn recursive_bindings(&mut self) -> Parsed<Vec<Binding>> {
        let mut names = Vec::new();
        let first = self.position;
        let mut next = Some(first);
        while let Some(position) = next {
            self.position = position;
            let span = self.here();
            names.push((self.name()?, span));
            next = self.next_binding.get(&position).copied();
        }
        self.position = first;
        let wildcard = self.program.names.intern("_");
        self.distinct(
            "variable",
            names.iter().copied().filter(|n| n.0 != wildcard),
        )?;
        let vars: Vec<_> = names.iter().map(|&(name, _)| self.bind_var(name)).collect();
        let mut bindings = Vec::new();
        for var in vars {
            if !bindings.is_empty() {
                self.expect(Token::And)?;
            }
            self.name()?;
            let ty = self.annotation(Token::Colon)?;
            self.expect(Token::Equals)?;
            let value = self.term()?;
            bindings.push(Binding { var, ty, value });
        }
        Ok(bindings)
    }

    /// Finds the group that each `and` belongs to, so that a `let rec` can bind all its names
    /// before it reads any right side. It pairs each `in` with the keyword that it ends.
    pub(super) fn link_recursive_bindings(&mut self) {
        use Token::*;
        // For each open form, the position of the latest name if it is a `let rec`.
        let mut open: Vec<Option<usize>> = Vec::new();
        for (position, pair) in self.tokens.lexemes.windows(2).enumerate() {
            let is_label =
                matches!(pair[1].token, Equals | Colon) || self.follows_selection(position);
            match (pair[0].token, pair[1].token) {
                _ if is_label => {}
                (Let, Rec) => open.push(Some(position + 2)),
                (Let | Unpack | New | Axiom | Witness | Join, _) => open.push(None),
                (In, _) => drop(open.pop()),
                (And, _) => {
                    if let Some(Some(latest)) = open.last_mut() {
                        self.next_binding.insert(*latest, position + 1);
                        *latest = position + 1;
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether the token at `position` comes after a dot, where a keyword is a label.
    pub(super) fn follows_selection(&self, position: usize) -> bool {
        position > 0 && self.lexemes[position - 1].token == Token::Dot
    }

    pub(super) fn finish_prefixes(&mut self, prefixes: Vec<(Prefix, Span)>, last: Term) -> Term {
        let program = &mut self.program;
        prefixes
            .into_iter()
            .rfold(last, |body, (prefix, span)| match prefix {
                Prefix::Unpack(vars, var, value) => program.unpack(&vars, var, value, body, span),
                Prefix::LetRec(bindings) => program.term(TermKind::LetRec { bindings, body }, span),
                Prefix::New(vars) => program.new_in(&vars, body, span),
                Prefix::Axiom(evidence, var, ty) => program.term(
                    TermKind::Axiom {
                        evidence,
                        var,
                        ty,
                        body,
                    },
                    span,
                ),
            })
    }

    /// `pure? fun params => body`
    pub(super) fn function(&mut self) -> Parsed<Term> {
        let start = self.here();
        let purity = if self.eat(Token::Pure) {
            Purity::Pure
        } else {
            Purity::Impure
        };
        self.expect(Token::Fun)?;
        let mut params = Vec::new();
        while params.is_empty() || self.peek() != Token::FatArrow {
            params.push(match self.peek() {
                Token::LeftBracket => {
                    Param::Types(self.bracketed_binds().map(|b| self.declare(b))?)
                }
                _ => self.value_param().map(|(var, ty)| Param::Value(var, ty))?,
            });
        }
        let head = self.since(start);
        self.advance();
        let body = self.term()?;
        Ok(params.into_iter().rfold(body, |body, param| match param {
            Param::Types(vars) => self.program.type_fun(&vars, body, head),
            Param::Value(var, ty) => self.program.fun(purity, var, ty, body, head),
        }))
    }

    /// `(x : type)`, or in a projection just `x`.
    pub(super) fn value_param(&mut self) -> Parsed<(Var, Type)> {
        if self.in_projection && self.at_name() {
            return Ok((self.var_binder()?, Type::UNIT));
        }
        if !self.eat(Token::LeftParen) {
            return Err(self.expected("a parameter such as `(x : Int)`"));
        }
        let (name, ty): (Name, Type) = (self.name()?, self.annotation(Token::Colon)?);
        self.expect(Token::RightParen)?;
        Ok((self.bind_var(name), ty))
    }

    /// `exists binds => body`
    pub(super) fn exists(&mut self) -> Parsed<Term> {
        let start = self.advance().span;
        let vars = self.some_binds().map(|binds| self.declare(binds))?;
        let head = self.since(start);
        self.expect(Token::FatArrow)?;
        let body = self.term()?;
        Ok(self.program.term(TermKind::Exists { vars, body }, head))
    }

    /// `witness [b] (a = type) in body`
    pub(super) fn witness(&mut self) -> Parsed<Term> {
        let start = self.advance().span;
        self.expect(Token::LeftBracket)?;
        let external = self.resolve()?;
        self.expect(Token::RightBracket)?;
        self.expect(Token::LeftParen)?;
        let name = self.name()?;
        self.expect(Token::Equals)?;
        let kind = self.program.types.var_kind(external);
        let ty = self.of_kind(kind, Self::any_type)?;
        self.expect(Token::RightParen)?;
        let head = self.since(start);
        self.expect(Token::In)?;
        let (internal, body) = (self.bind_type_var(name, kind), self.term()?);
        Ok(self.program.term(
            TermKind::Witness {
                external,
                internal,
                ty,
                body,
            },
            head,
        ))
    }
}
