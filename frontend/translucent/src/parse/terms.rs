//! Terms, and the sugar for them.

use sheer_core::tokens::Token;
use sheer_core::{Literal, Primitive};
use sheer_source::{Diagnostic, Span};

use super::Parser;
use crate::Checking;
use crate::syntax::{
    Binding, Constant, Field, Parameter, TYPE_ARGUMENT, Term, TermForm, Type, Word,
};

impl<'a> Parser<'a> {
    fn add(&self, form: TermForm<'a>, start: Span) -> &'a Term<'a> {
        let span = self.tokens.since(start);
        self.arena.alloc(Term { form, span })
    }

    pub(super) fn term(&mut self) -> Checking<&'a Term<'a>> {
        self.nested(Self::term_form)
    }

    fn term_form(&mut self) -> Checking<&'a Term<'a>> {
        let start = self.tokens.here();
        if self.tokens.eat(Token::Fun) {
            self.function(start)
        } else if self.eat_reserved("fix") {
            let (name, ty) = self.typed_name()?;
            self.fix(name, ty, Token::FatArrow)
        } else if self.tokens.eat(Token::If) {
            let (condition, yes) = (self.term()?, self.after(Token::Then)?);
            let form = TermForm::If(condition, yes, self.after(Token::Else)?);
            Ok(self.add(form, start))
        } else if self.tokens.peek() == Token::Let {
            self.lets()
        } else {
            self.application()
        }
    }

    fn after(&mut self, token: Token) -> Checking<&'a Term<'a>> {
        self.tokens.expect(token)?;
        self.term()
    }

    fn function(&mut self, start: Span) -> Checking<&'a Term<'a>> {
        let mut parameters = Vec::new();
        while parameters.is_empty() || self.tokens.peek() != Token::FatArrow {
            if self.tokens.eat(Token::LeftBracket) {
                let binders = self.binders_before(Token::RightBracket)?.into_iter();
                parameters.extend(binders.map(|(name, kind)| Parameter::Type(name, kind)));
            } else {
                let (name, ty) = self.typed_name()?;
                parameters.push(Parameter::Value(name, ty));
            }
        }
        let body = self.after(Token::FatArrow)?;
        Ok(parameters.into_iter().rfold(body, |body, parameter| {
            self.add(TermForm::Fun(parameter, body), start)
        }))
    }

    /// `sign fun ...`, in which `name` stands for the function itself.
    fn fix(&mut self, name: Word<'a>, ty: &'a Type<'a>, sign: Token) -> Checking<&'a Term<'a>> {
        let body = self.after(sign)?;
        match body.form {
            TermForm::Fun(..) => Ok(self.add(TermForm::Fix(name, ty, body), name.span)),
            _ => Err(Diagnostic::error("only a `fun` can be recursive").at(body.span)),
        }
    }

    fn lets(&mut self) -> Checking<&'a Term<'a>> {
        let (start, mut bindings) = (self.tokens.here(), Vec::new());
        while self.tokens.eat(Token::Let) {
            bindings.push(self.let_binding()?);
            self.tokens.expect(Token::In)?;
        }
        let form = TermForm::Let(self.arena.alloc_slice_copy(&bindings), self.term()?);
        Ok(self.add(form, start))
    }

    /// What follows `let`.
    pub(super) fn let_binding(&mut self) -> Checking<(Word<'a>, &'a Term<'a>)> {
        if !self.tokens.eat(Token::Rec) {
            return Ok((self.binder()?, self.right_side()?));
        }
        let name = self.name()?;
        self.tokens.expect(Token::Colon)?;
        let ty = self.ty()?;
        Ok((name, self.fix(name, ty, Token::Equals)?))
    }

    /// `= M`, or `: A = M`, which is `= (M : A)`.
    fn right_side(&mut self) -> Checking<&'a Term<'a>> {
        if !self.tokens.eat(Token::Colon) {
            return self.after(Token::Equals);
        }
        let (ty, value) = (self.ty()?, self.after(Token::Equals)?);
        Ok(self.add(TermForm::Coerce(value, ty), value.span))
    }

    fn application(&mut self) -> Checking<&'a Term<'a>> {
        let start = self.tokens.here();
        let mut function = self.selection()?;
        loop {
            let argument = match self.tokens.peek() {
                Token::LeftBracket => self.type_argument()?,
                Token::LeftParen | Token::LeftBrace | Token::Hash => self.selection()?,
                _ if self.at_name() || self.tokens.at_literal() => self.selection()?,
                _ => return Ok(function),
            };
            function = self.add(TermForm::Apply(function, argument), start);
        }
    }

    /// `[A]`, which is `{type it = A}`.
    fn type_argument(&mut self) -> Checking<&'a Term<'a>> {
        let span = self.tokens.advance().span;
        let content = Binding::Type(None, self.ty()?);
        self.tokens.expect(Token::RightBracket)?;
        let [label, variable] = [TYPE_ARGUMENT, "_"].map(|text| Word { text, span });
        let field = Field {
            label,
            variable,
            content,
        };
        Ok(self.add(TermForm::Sum(self.arena.alloc([field])), span))
    }

    /// An atom and the fields selected from it.
    pub(super) fn selection(&mut self) -> Checking<&'a Term<'a>> {
        let start = self.tokens.here();
        let mut term = self.atom()?;
        while self.tokens.eat(Token::Dot) {
            let label = self.name()?;
            term = self.add(TermForm::Select(term, label), start);
        }
        Ok(term)
    }

    fn atom(&mut self) -> Checking<&'a Term<'a>> {
        let start = self.tokens.here();
        let form = match self.tokens.peek() {
            Token::Hash => TermForm::Primitive(primitive(self.word())?),
            Token::LeftBrace => TermForm::Sum(self.fields(Self::binding)?),
            Token::LeftParen => {
                let term = self.after(Token::LeftParen)?;
                if !self.tokens.eat(Token::Colon) {
                    return self.tokens.expect(Token::RightParen).map(|()| term);
                }
                let ty = self.ty()?;
                self.tokens.expect(Token::RightParen)?;
                TermForm::Coerce(term, ty)
            }
            _ if self.at_name() => TermForm::Variable(self.word()),
            _ if self.tokens.at_literal() => TermForm::Constant(self.constant()?),
            _ => return Err(self.tokens.expected("a term")),
        };
        Ok(self.add(form, start))
    }

    fn binding(&mut self, is_type: bool) -> Checking<Binding<'a>> {
        match is_type {
            true => self.type_binding(),
            false => self.right_side().map(Binding::Value),
        }
    }

    fn constant(&mut self) -> Checking<Constant<'a>> {
        Ok(match self.tokens.literal()? {
            Literal::Int(value) => Constant::Int(value),
            Literal::Float(bits) => Constant::Float(bits),
            Literal::Bool(value) => Constant::Bool(value),
            Literal::Char(byte) => Constant::Char(byte),
            Literal::Text(bytes) => Constant::Text(self.arena.alloc_slice_copy(&bytes)),
            Literal::Integer(_) | Literal::Sized(..) => unreachable!("neither is one token"),
        })
    }
}

fn primitive(word: Word) -> Checking<Primitive> {
    let name = &word.text[1..];
    let is_simple = |primitive: &Primitive| primitive.operands().all(|it| it.is_simple());
    (Primitive::from_name(name).filter(is_simple)).ok_or_else(|| {
        Diagnostic::error(format!("there is no primitive `#{name}`"))
            .at(word.span)
            .with_near_miss(name, Primitive::ALL.iter().map(|known| known.name()))
    })
}
