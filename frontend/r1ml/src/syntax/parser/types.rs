//! Types and signatures.

use super::{Parsed, Parser};
use crate::syntax::ast::{
    Effect, Expression, ExpressionKind, Parameter, PatternKind, TypeExpression, TypeKind as Kind,
};
use crate::syntax::token::Token;

impl<'a> Parser<'a> {
    pub(super) fn type_expression(&mut self) -> Parsed<TypeExpression<'a>> {
        self.nested(|this| {
            let start = this.span();
            let kind = if this.accept("wrap") {
                Kind::Wrap(this.type_expression()?)
            } else if this.accept("rec") {
                let pattern = this.atomic_pattern(false)?;
                this.expect("=>")?;
                let body = this.type_value()?;
                let recursive = ExpressionKind::Recursive(this.type_by_default(pattern), body);
                Kind::Path(this.finish(start, recursive))
            } else if this.accept("let") {
                let local = ExpressionKind::Let(this.bindings("in")?, this.type_value()?);
                Kind::Path(this.finish(start, local))
            } else {
                return this.arrow_type();
            };
            Ok(this.finish(start, kind))
        })
    }

    /// A type, as the expression `type T`.
    pub(super) fn type_value(&mut self) -> Parsed<Expression<'a>> {
        let ty = self.type_expression()?;
        Ok(self.node(ty.span, ExpressionKind::Type(ty)))
    }

    fn arrow_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.span();
        let parameter = if self.at("'") {
            self.implicit_parameter()?
        } else if self.at_named_parameter() {
            Parameter::Explicit(self.atomic_pattern(false)?)
        } else {
            let domain = self.refined_type()?;
            if !self.at("->") && !self.at("=>") {
                return Ok(domain);
            }
            let unnamed = self.node(domain.span, PatternKind::Wildcard);
            Parameter::Explicit(self.annotate(unnamed, domain))
        };
        let effect = match parameter {
            Parameter::Explicit(_) if self.accept("->") => Effect::Impure,
            _ if self.accept("=>") => Effect::Pure,
            Parameter::Explicit(_) => return self.unexpected("`->` or `=>`"),
            Parameter::Implicit(_) => return self.unexpected("`=>` after an implicit parameter"),
        };
        let kind = Kind::Function(parameter, effect, self.type_expression()?);
        Ok(self.finish(start, kind))
    }

    /// Whether `(x : T)` or `(type t)` comes next.
    fn at_named_parameter(&self) -> bool {
        let after = self.token_at(self.closers[self.position] + 1);
        let width = self.name_ahead(1).map_or(1, |(_, width)| width);
        self.at("(")
            && match self.ahead(1) {
                Token::Reserved("type") => {
                    self.name_ahead(2).is_some() && matches!(after, Token::Reserved("->" | "=>"))
                }
                _ => self.ahead(1 + width) == Token::Reserved(":"),
            }
    }

    /// `P1 => ... => Pn => result`
    pub(super) fn pure_arrows(
        &self,
        parameters: &[Parameter<'a>],
        result: TypeExpression<'a>,
    ) -> TypeExpression<'a> {
        parameters.iter().rfold(result, |result, &parameter| {
            self.node(result.span, Kind::Function(parameter, Effect::Pure, result))
        })
    }

    fn refined_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.span();
        let mut ty = self.applied_type()?;
        while self.at("where") || self.at("with") && self.ahead(1) == Token::Reserved("(") {
            self.position += 1;
            let opener = self.span();
            self.expect("(")?;
            let is_type = self.accept("type");
            let path = self.separated(".", Self::name)?;
            let parameters = self.type_parameters()?;
            let refinement = if self.extended && !is_type && self.accept(":") {
                let result = self.type_expression()?;
                self.pure_arrows(&parameters, result)
            } else {
                self.expect("=")?;
                let body = if is_type {
                    self.type_value()?
                } else {
                    self.expression()?
                };
                self.node(
                    body.span,
                    Kind::Singleton(self.function(body.span, &parameters, body)),
                )
            };
            self.close(")", opener)?;
            ty = self.finish(start, Kind::Refine(ty, self.slice(&path), refinement));
        }
        Ok(ty)
    }

    fn applied_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.span();
        if !self.extended && (self.at_name() || self.at("@")) {
            let path = self.infix(0)?;
            return Ok(self.node(path.span, Kind::Path(path)));
        }
        let head = self.selected_type()?;
        let Kind::Path(mut path) = head.kind else {
            return Ok(head);
        };
        while self.extended && self.at_type_argument() {
            let applied = ExpressionKind::Apply(path, self.type_argument()?);
            path = self.finish(start, applied);
        }
        Ok(self.finish(start, Kind::Path(path)))
    }

    pub(super) fn at_type_argument(&self) -> bool {
        matches!(
            self.peek(),
            Token::Name(_) | Token::Literal(_) | Token::Reserved("(" | "{" | "_" | "primitive")
        )
    }

    /// An argument in an R1ML type. It is read as a type, unless it can only be a module.
    fn type_argument(&mut self) -> Parsed<Expression<'a>> {
        let is_value = match self.peek() {
            Token::Literal(_) => true,
            Token::Reserved("(") => self.ahead(1) == Token::Reserved("fun"),
            Token::Reserved("{") => self.at_structure(),
            _ => false,
        };
        if is_value {
            return self.atom();
        }
        let ty = self.selected_type()?;
        Ok(match ty.kind {
            Kind::Path(path) => path,
            _ => self.node(ty.span, ExpressionKind::Type(ty)),
        })
    }

    /// Whether the braces that come next hold bindings: whether the first item has an `=`, or is
    /// a name alone.
    fn at_structure(&self) -> bool {
        if let Some((_, width)) = self.name_ahead(1)
            && let Token::Reserved(";" | "}") = self.ahead(1 + width)
        {
            return true;
        }
        let mut position = self.position + 1;
        while position < self.closers[self.position] {
            match self.token_at(position) {
                Token::Reserved("=") => return true,
                Token::Reserved(";") => return false,
                _ => position = self.closers[position] + 1,
            }
        }
        false
    }

    /// An atomic type, and in R1ML the selections after it, as in `(Set Int).t`.
    pub(super) fn selected_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.span();
        let ty = self.roll_target()?;
        match ty.kind {
            Kind::Path(path) if self.extended => {
                let path = self.selections(start, path)?;
                Ok(self.node(path.span, Kind::Path(path)))
            }
            _ => Ok(ty),
        }
    }

    /// An atomic type, as it follows `@`.
    pub(super) fn roll_target(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.span();
        let kind = if self.at_name() {
            Kind::Path(self.atom()?)
        } else if self.accept("primitive") {
            Kind::Primitive(self.quoted_name()?)
        } else if self.accept("type") {
            Kind::Type
        } else if self.accept("_") {
            Kind::Hole
        } else if self.accept("{") {
            Kind::Signature(self.declarations("}")?)
        } else if self.accept("(") {
            let kind = self.parenthesised_type()?;
            self.close(")", start)?;
            kind
        } else {
            return self.unexpected("a type");
        };
        Ok(self.finish(start, kind))
    }

    fn parenthesised_type(&mut self) -> Parsed<Kind<'a>> {
        if self.at(")") {
            return Ok(Kind::Tuple(&[]));
        }
        if self.accept("=") {
            return Ok(Kind::Singleton(self.expression()?));
        }
        let is_expression = match self.ahead(1) {
            _ if self.at("import") => true,
            Token::Name(_) | Token::Reserved("(" | "{" | "_" | "wrap") => self.at("type"),
            _ => false,
        };
        if self.extended && is_expression {
            return Ok(Kind::Path(self.expression()?));
        }
        let parts = self.separated(",", Self::type_expression)?;
        Ok(match parts[..] {
            [only] => only.kind,
            _ => Kind::Tuple(self.slice(&parts)),
        })
    }
}
