//! Kinds and types.

use sheer_core::tokens::Token;
use sheer_source::Span;

use super::Parser;
use crate::Checking;
use crate::syntax::{Binding, Declaration, Kind, Parameter, TermForm, Type, TypeForm, Word};

type Binder<'a> = (Word<'a>, Kind<'a>);

impl<'a> Parser<'a> {
    fn kind(&mut self) -> Checking<Kind<'a>> {
        let from = if self.tokens.eat(Token::LeftParen) {
            let kind = self.nested(Self::kind)?;
            self.tokens.expect(Token::RightParen)?;
            kind
        } else if self.tokens.current().text == "Type" {
            self.tokens.advance();
            Kind::Type
        } else {
            return Err(self.tokens.expected("a kind such as `Type`"));
        };
        if !self.tokens.eat(Token::Arrow) {
            return Ok(from);
        }
        let to = self.nested(Self::kind)?;
        Ok(Kind::Arrow(self.arena.alloc(from), self.arena.alloc(to)))
    }

    /// `a (f : kind) ...`, perhaps none.
    fn binders(&mut self) -> Checking<Vec<Binder<'a>>> {
        let mut binders = Vec::new();
        loop {
            if self.at_name() || self.tokens.peek() == Token::Underscore {
                binders.push((self.word(), Kind::Type));
            } else if self.tokens.eat(Token::LeftParen) {
                let name = self.binder()?;
                self.tokens.expect(Token::Colon)?;
                binders.push((name, self.kind()?));
                self.tokens.expect(Token::RightParen)?;
            } else {
                return Ok(binders);
            }
        }
    }

    /// At least one binder, and then `end`.
    pub(super) fn binders_before(&mut self, end: Token) -> Checking<Vec<Binder<'a>>> {
        let binders = self.binders()?;
        if binders.is_empty() {
            return Err(self.tokens.expected("a type variable"));
        }
        self.tokens.expect(end).map(|()| binders)
    }

    fn add_type(&self, form: TypeForm<'a>, start: Span) -> &'a Type<'a> {
        let span = self.tokens.since(start);
        self.arena.alloc(Type { form, span })
    }

    fn lambdas(&self, binders: &[Binder<'a>], body: &'a Type<'a>, start: Span) -> &'a Type<'a> {
        binders.iter().rfold(body, |body, &(name, kind)| {
            self.add_type(TypeForm::Lambda(name, kind, body), start)
        })
    }

    pub(super) fn ty(&mut self) -> Checking<&'a Type<'a>> {
        self.nested(Self::ty_form)
    }

    fn ty_form(&mut self) -> Checking<&'a Type<'a>> {
        let start = self.tokens.here();
        if self.tokens.eat(Token::Fun) {
            let (binders, body) = (self.binders_before(Token::FatArrow)?, self.ty()?);
            Ok(self.lambdas(&binders, body, start))
        } else if self.tokens.eat(Token::Forall) {
            let (binders, body) = (self.binders_before(Token::Dot)?, self.ty()?);
            Ok(binders.iter().rfold(body, |body, &(name, kind)| {
                self.add_type(TypeForm::Function(Parameter::Type(name, kind), body), start)
            }))
        } else {
            self.function_type()
        }
    }

    fn at_term(&self) -> bool {
        self.selected.contains(&self.tokens.position)
            || self.at_name() && self.tokens.peek_at(1) == Token::Dot
    }

    fn function_type(&mut self) -> Checking<&'a Type<'a>> {
        let span = self.tokens.here();
        let is_dependent = self.tokens.peek() == Token::LeftParen
            && self.tokens.peek_at(2) == Token::Colon
            && !self.at_term();
        let (name, parameter) = match is_dependent {
            true => self.typed_name()?,
            false => (Word { text: "_", span }, self.applied_type()?),
        };
        if !is_dependent && self.tokens.peek() != Token::Arrow {
            return Ok(parameter);
        }
        self.tokens.expect(Token::Arrow)?;
        let form = TypeForm::Function(Parameter::Value(name, parameter), self.ty()?);
        Ok(self.add_type(form, span))
    }

    /// `(x : type)`
    pub(super) fn typed_name(&mut self) -> Checking<(Word<'a>, &'a Type<'a>)> {
        if !self.tokens.eat(Token::LeftParen) {
            return Err(self.tokens.expected("a parameter such as `(x : Int)`"));
        }
        let name = self.binder()?;
        self.tokens.expect(Token::Colon)?;
        let ty = self.ty()?;
        self.tokens.expect(Token::RightParen).map(|()| (name, ty))
    }

    fn applied_type(&mut self) -> Checking<&'a Type<'a>> {
        let start = self.tokens.here();
        let mut ty = self.type_atom()?;
        while self.at_name() || matches!(self.tokens.peek(), Token::LeftParen | Token::LeftBrace) {
            let form = TypeForm::Apply(ty, self.type_atom()?);
            ty = self.add_type(form, start);
        }
        Ok(ty)
    }

    fn type_atom(&mut self) -> Checking<&'a Type<'a>> {
        let start = self.tokens.here();
        let form = if self.at_term() {
            match self.selection()?.form {
                TermForm::Select(sum, label) => TypeForm::Member(sum, label),
                _ => return Err(self.tokens.expected("`.`")),
            }
        } else if self.at_name() {
            TypeForm::Name(self.word())
        } else if self.tokens.peek() == Token::LeftBrace {
            TypeForm::Sum(self.fields(Self::declaration)?)
        } else if self.tokens.eat(Token::LeftParen) {
            let ty = self.ty()?;
            return self.tokens.expect(Token::RightParen).map(|()| ty);
        } else {
            return Err(self.tokens.expected("a type"));
        };
        Ok(self.add_type(form, start))
    }

    fn declaration(&mut self, is_type: bool) -> Checking<Declaration<'a>> {
        if is_type {
            return self.type_declaration();
        }
        self.tokens.expect(Token::Colon)?;
        self.ty().map(Declaration::Value)
    }

    /// What follows the name of a type: `binders (: kind)? (= type)?`
    fn type_declaration(&mut self) -> Checking<Declaration<'a>> {
        let (start, binders) = (self.tokens.here(), self.binders()?);
        let result = match self.tokens.eat(Token::Colon) {
            true => Some(self.kind()?),
            false => None,
        };
        let arena = self.arena;
        let over_binders = |result| {
            binders.iter().rfold(result, |to, &(_, from)| {
                Kind::Arrow(arena.alloc(from), arena.alloc(to))
            })
        };
        if !self.tokens.eat(Token::Equals) {
            return Ok(Declaration::Opaque(over_binders(
                result.unwrap_or(Kind::Type),
            )));
        }
        let body = self.ty()?;
        let definition = self.lambdas(&binders, body, start);
        Ok(Declaration::Transparent(
            result.map(over_binders),
            definition,
        ))
    }

    /// The same, where the definition cannot be left out.
    pub(super) fn type_binding(&mut self) -> Checking<Binding<'a>> {
        match self.type_declaration()? {
            Declaration::Transparent(kind, definition) => Ok(Binding::Type(kind, definition)),
            _ => Err(self.tokens.expected("`=`")),
        }
    }
}
