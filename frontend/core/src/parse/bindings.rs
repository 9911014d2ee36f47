//! The terms that bind names. Each has the span of its head, so that errors stay short.

use sheer_source::{Name, Span};

use super::shapes::{Binder, BinderSite, Group};
use super::{Parsed, Parser, Token};
use crate::shapes::{Quantifier, Sugar};
use crate::{Binding, Evidence, Purity, Term, TermKind, Type, TypeVar, Var};

/// A form that is an item at the top level, and is followed by `in` elsewhere.
pub enum Prefix {
    /// Without type variables, a `let`.
    Unpack(Vec<Group>, Var, Term),
    LetRec(Vec<Binding>),
    New(Vec<TypeVar>),
    Axiom(Evidence, TypeVar, Type),
}

enum Param {
    Types(Group),
    Value(Var, Type),
}

impl Parser<'_> {
    /// Reads a prefix, if one is next, and leaves its names in scope.
    pub(super) fn prefix(&mut self) -> Parsed<Option<(Prefix, Span)>> {
        let start = self.here();
        let prefix = if self.eat(Token::Let) {
            if !self.eat(Token::Rec) {
                return self.binding(start, &[]).map(Some);
            }
            let head = self.since(start);
            return Ok(Some((Prefix::LetRec(self.recursive_bindings()?), head)));
        } else if self.eat(Token::Unpack) {
            let binders = self.scoped(|parser| parser.bracketed_binders(BinderSite::Unpack))?;
            if binders.is_empty() {
                return Err(self.expected("`[`"));
            }
            return self.binding(start, &binders).map(Some);
        } else if self.eat(Token::New) {
            let groups = self
                .binders(BinderSite::Plain)
                .map(|binders| self.quantifiers(&binders))?;
            Prefix::New(groups.into_iter().flat_map(|group| group.vars).collect())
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
    fn binding(&mut self, start: Span, binders: &[Binder]) -> Parsed<(Prefix, Span)> {
        let name = self.name()?;
        let head = self.since(start);
        self.expect(Token::Equals)?;
        let value = self.term()?;
        binders
            .iter()
            .for_each(|binder| self.show_type_var(binder.var));
        Ok((
            Prefix::Unpack(self.quantifiers(binders), self.bind_var(name), value),
            head,
        ))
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
                matches!(pair[1].token, Equals | Colon | As) || self.follows_selection(position);
            match (pair[0].token, pair[1].token) {
                _ if is_label => {}
                (Let, Rec) => open.push(Some(position + 2)),
                (Let | Unpack | New | Axiom | Witness | Join, _) => open.push(None),
                // The `in` of `(a in shape)` ends nothing.
                (In, _) if position > 1 && self.lexemes[position - 2].token == LeftParen => {}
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
        prefixes
            .into_iter()
            .rfold(last, |body, (prefix, span)| match prefix {
                Prefix::Unpack(groups, var, value) => self.unpack(&groups, var, value, body, span),
                Prefix::LetRec(bindings) => {
                    self.program.term(TermKind::LetRec { bindings, body }, span)
                }
                Prefix::New(vars) => self.program.new_in(&vars, body, span),
                Prefix::Axiom(evidence, var, ty) => self.program.term(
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
            if self.peek() == Token::LeftBracket {
                let binders = self.bracketed_binders(BinderSite::Plain)?;
                params.extend(self.quantifiers(&binders).into_iter().map(Param::Types));
            } else {
                params.push(self.value_param().map(|(var, ty)| Param::Value(var, ty))?);
            }
        }
        let head = self.since(start);
        self.advance();
        let body = self.term()?;
        Ok(params.into_iter().rfold(body, |body, param| match param {
            Param::Types(Group { vars, bound }) => {
                let function = self.program.type_fun(&vars, body, head);
                self.sugared(
                    function,
                    bound.map(|bound| Sugar::Mark(Quantifier::Forall, bound)),
                )
            }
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
}
