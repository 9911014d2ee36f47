//! Bindings and declarations.

use sheer_source::{Cursor, Diagnostic};

use super::{Parsed, Parser};
use crate::syntax::is_capitalised;
use crate::syntax::token::Token;
use crate::syntax::tree::{
    Binding, BindingKind, Bound, Constructor, Data, Declaration, DeclarationKind, Name, Node,
    Specification, TypeExpression,
};

impl<'a> Parser<'a> {
    pub(super) fn bindings(&mut self, closer: &'static str) -> Parsed<&'a [Binding<'a>]> {
        self.items(closer, Self::binding, BindingKind::Error)
    }

    pub(super) fn declarations(&mut self, closer: &'static str) -> Parsed<&'a [Declaration<'a>]> {
        self.items(closer, Self::declaration, DeclarationKind::Error)
    }

    pub(super) fn binding(&mut self, first: bool) -> Parsed<Binding<'a>> {
        let start = self.here();
        let kind = if self.accept("type") {
            let (name, parameters) = (self.binder()?, self.parameters()?);
            self.expect("=")?;
            BindingKind::Type(name, parameters, self.type_expression()?)
        } else if self.accept_include(first)? {
            BindingKind::Include(self.expression()?)
        } else if self.accept("do") {
            BindingKind::Do(self.expression()?)
        } else if self.accept("local") {
            BindingKind::Local(self.bindings("in")?, self.bindings("end")?)
        } else if self.accept("data") {
            BindingKind::Data(self.data()?)
        } else if self.accept("exception") {
            BindingKind::Exception(self.exception()?)
        } else if self.at_named_binding() {
            self.named_binding()?
        } else if self.at_name() || self.at_pattern_binding() {
            let pattern = self.pattern(false)?;
            self.expect("=")?;
            BindingKind::Destructure(pattern, self.expression()?)
        } else {
            return self.unexpected("a binding");
        };
        let span = self.since(start);
        Ok(Node { kind, span })
    }

    fn at_named_binding(&self) -> bool {
        if self.at("_") {
            return matches!(
                self.peek_at(1),
                Token::Name(_) | Token::Reserved(":>" | "'" | "_" | "(" | "{")
            );
        }
        self.name_ahead(0).is_some_and(|(_, width)| {
            !matches!(
                self.peek_at(width),
                Token::Reserved("as") | Token::Operator("::")
            )
        })
    }

    fn at_pattern_binding(&self) -> bool {
        matches!(
            self.peek(),
            Token::Reserved("_" | "(" | "{" | "[" | "@" | "wrap")
        )
    }

    fn accept_include(&mut self, first: bool) -> Parsed<bool> {
        if self.at("extends") && !first {
            let error = Diagnostic::error("`extends` must come first").at(self.here());
            return Err(error.with_hint("`include` may stand anywhere"));
        }
        Ok(self.accept("include") || self.accept("extends"))
    }

    fn named_binding(&mut self) -> Parsed<BindingKind<'a>> {
        let name = self.binder()?;
        if let Token::End | Token::Reserved(";" | "}" | "in" | "end") = self.peek() {
            return Ok(BindingKind::Pun(name));
        }
        let (parameters, annotation) = (self.parameters()?, self.annotation()?);
        self.expect("=").map_err(|error| match self.peek() {
            Token::Reserved(";" | "do" | "in")
            | Token::End
            | Token::Literal(_)
            | Token::Fragment(_)
                if annotation.is_none() =>
            {
                error.with_hint("to evaluate an expression for its effect, write `do` before it")
            }
            _ => error,
        })?;
        Ok(BindingKind::Value {
            name,
            parameters,
            annotation,
            body: self.expression()?,
        })
    }

    fn declaration(&mut self, first: bool) -> Parsed<Declaration<'a>> {
        let start = self.here();
        let kind = if self.accept_include(first)? {
            DeclarationKind::Include(self.type_expression()?)
        } else if self.accept("local") {
            DeclarationKind::Local(self.bindings("in")?, self.declarations("end")?)
        } else if self.accept("data") {
            DeclarationKind::Data(self.data()?)
        } else if self.accept("exception") {
            DeclarationKind::Exception(self.exception()?)
        } else {
            self.named_declaration()?
        };
        let span = self.since(start);
        Ok(Node { kind, span })
    }

    fn named_declaration(&mut self) -> Parsed<DeclarationKind<'a>> {
        let is_type = self.accept("type");
        let (name, parameters) = (self.binder()?, self.parameters()?);
        let bound = if self.accept("=") {
            self.definition(is_type)?
        } else if is_type {
            Bound::AnyType
        } else {
            self.expect(":")?;
            Bound::Has(self.type_expression()?)
        };
        Ok(DeclarationKind::Named(
            name,
            Specification { parameters, bound },
        ))
    }

    /// What follows `=` in a declaration or a `where`.
    pub(super) fn definition(&mut self, is_type: bool) -> Parsed<Bound<'a>> {
        match is_type {
            true => self.type_expression().map(Bound::IsType),
            false => self.expression().map(Bound::Is),
        }
    }

    fn data(&mut self) -> Parsed<Data<'a>> {
        let (name, parameters) = (self.name()?, self.parameters()?);
        self.expect("=")?;
        self.accept("|");
        Ok(Data {
            name,
            parameters,
            constructors: self.several("|", Self::constructor)?,
        })
    }

    fn constructor(&mut self) -> Parsed<Constructor<'a>> {
        let (name, mut parameters) = (self.constructor_name()?, Vec::new());
        while self.at("'") {
            parameters.push(self.implicit_parameter()?);
        }
        let signature = self
            .accept(":")
            .then(|| self.type_expression())
            .transpose()?;
        Ok(Constructor {
            name,
            parameters: self.slice(&parameters),
            fields: if signature.is_some() {
                &[]
            } else {
                self.fields()?
            },
            signature,
        })
    }

    fn exception(&mut self) -> Parsed<Constructor<'a>> {
        Ok(Constructor {
            name: self.constructor_name()?,
            parameters: &[],
            fields: self.fields()?,
            signature: None,
        })
    }

    fn constructor_name(&mut self) -> Parsed<Name<'a>> {
        match self.peek() {
            Token::Name(name) if is_capitalised(name) => self.name(),
            _ => self.unexpected("a constructor, which starts with a capital letter"),
        }
    }

    fn fields(&mut self) -> Parsed<&'a [TypeExpression<'a>]> {
        let mut fields = Vec::new();
        while self.at_type_argument() {
            fields.push(self.selected_type()?);
        }
        Ok(self.slice(&fields))
    }
}
