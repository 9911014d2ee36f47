//! Bindings and declarations.

use sheer_source::Diagnostic;

use super::{Parsed, Parser};
use crate::syntax::ast::{
    Constructor, Data, ExpressionKind, Item, ItemKind as Kind, Name, Node, Sealing, TypeKind,
};
use crate::syntax::is_capitalised;
use crate::syntax::token::Token;

impl<'a> Parser<'a> {
    pub(super) fn bindings(&mut self, closer: &str) -> Parsed<&'a [Item<'a>]> {
        self.nested(|this| this.until(";", closer, Self::binding))
    }

    pub(super) fn declarations(&mut self, closer: &str) -> Parsed<&'a [Item<'a>]> {
        self.nested(|this| this.until(";", closer, Self::declaration))
    }

    pub(super) fn binding(&mut self, first: bool) -> Parsed<Item<'a>> {
        let start = self.span();
        let kind = if self.accept("type") {
            let name = self.head()?;
            let parameters = self.type_parameters()?;
            self.expect("=")?;
            let body = self.type_value()?;
            Kind::Alias(name, self.function(self.since(start), &parameters, body))
        } else if self.accept_include(first)? {
            Kind::Include(self.expression()?)
        } else if self.accept("do") {
            Kind::Do(self.expression()?)
        } else if self.accept("local") {
            let hidden = self.bindings("in")?;
            let shown = ExpressionKind::Structure(self.bindings("end")?);
            let local = ExpressionKind::Let(hidden, self.finish(start, shown));
            Kind::Include(self.finish(start, local))
        } else if let Some(definition) = self.constructors()? {
            definition
        } else if self.at_named_binding() {
            let name = self.name()?;
            self.named_binding(name)?
        } else if self.at_name() || self.at_pattern_binding() {
            let pattern = self.pattern(false)?;
            self.expect("=")?;
            Kind::Destructure(pattern, self.expression()?)
        } else {
            return self.unexpected("a binding");
        };
        Ok(Node {
            kind,
            span: self.since(start),
        })
    }

    fn at_named_binding(&self) -> bool {
        self.name_ahead(0).is_some_and(|(_, width)| {
            !matches!(
                self.ahead(width),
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
            let error = Diagnostic::error("`extends` must come first").at(self.span());
            return Err(error.with_hint("`include` may stand anywhere"));
        }
        Ok(self.accept("include") || self.accept("extends"))
    }

    fn named_binding(&mut self, name: Name<'a>) -> Parsed<Kind<'a>> {
        if let Token::End | Token::Reserved(";" | "}" | "in" | "end") = self.peek() {
            return Ok(Kind::Bind(name, self.variable(name)));
        }
        let parameters = self.parameters()?;
        let annotation = if self.accept(":>") {
            Some((self.type_expression()?, self.seal()))
        } else if self.accept(":") {
            let sealing = if self.extended {
                Sealing::Opaque
            } else {
                Sealing::Transparent
            };
            Some((self.type_expression()?, sealing))
        } else {
            None
        };
        self.expect("=").map_err(|error| match self.peek() {
            Token::Reserved(";") | Token::End | Token::Literal(_) if annotation.is_none() => {
                error.with_hint("to evaluate an expression for its effect, write `do` before it")
            }
            _ => error,
        })?;
        let mut body = self.expression()?;
        if let Some((ty, sealing)) = annotation {
            if self.extended && parameters.is_empty() {
                return Ok(Kind::Seal(name, ty, body));
            }
            body = self.node(body.span, ExpressionKind::Annotate(body, ty, sealing));
        }
        Ok(Kind::Bind(
            name,
            self.function(self.since(name.span), &parameters, body),
        ))
    }

    fn declaration(&mut self, first: bool) -> Parsed<Item<'a>> {
        let start = self.span();
        let kind = if self.accept_include(first)? {
            Kind::Extend(self.type_expression()?)
        } else if self.accept("local") {
            let hidden = self.bindings("in")?;
            let shown = TypeKind::Signature(self.declarations("end")?);
            let shown = ExpressionKind::Type(self.finish(start, shown));
            let local = ExpressionKind::Let(hidden, self.finish(start, shown));
            Kind::Extend(self.finish(start, TypeKind::Path(self.finish(start, local))))
        } else if let Some(definition) = self.constructors()? {
            definition
        } else {
            self.named_declaration()?
        };
        Ok(Node {
            kind,
            span: self.since(start),
        })
    }

    fn named_declaration(&mut self) -> Parsed<Kind<'a>> {
        let is_type = self.accept("type");
        let name = self.head()?;
        let parameters = self.type_parameters()?;
        let result = if self.accept("=") {
            let value = if is_type {
                self.type_value()?
            } else {
                self.expression()?
            };
            self.node(value.span, TypeKind::Singleton(value))
        } else if is_type {
            self.node(name.span, TypeKind::Type)
        } else {
            self.expect(":")?;
            self.type_expression()?
        };
        Ok(Kind::Declare(name, self.pure_arrows(&parameters, result)))
    }

    /// `data` or `exception`, which read the same as bindings and as declarations.
    fn constructors(&mut self) -> Parsed<Option<Kind<'a>>> {
        if self.accept("exception") {
            return Ok(Some(Kind::Exception(self.constructor()?)));
        }
        if !self.accept("data") {
            return Ok(None);
        }
        let name = self.name()?;
        let parameters = self.type_parameters()?;
        self.expect("=")?;
        self.accept("|");
        let constructors = self.separated("|", Self::constructor)?;
        Ok(Some(Kind::Data(Data {
            name,
            parameters: self.slice(&parameters),
            constructors: self.slice(&constructors),
        })))
    }

    fn constructor(&mut self) -> Parsed<Constructor<'a>> {
        if !matches!(self.peek(), Token::Name(name) if is_capitalised(name)) {
            return self.unexpected("a constructor, which starts with a capital letter");
        }
        let name = self.name()?;
        let mut fields = Vec::new();
        while self.at_type_argument() {
            fields.push(self.selected_type()?);
        }
        Ok(Constructor {
            name,
            fields: self.slice(&fields),
        })
    }
}
