//! Types and signatures.

use sheer_source::Cursor;

use super::{Parsed, Parser};
use crate::syntax::token::Token;
use crate::syntax::tree::{
    Bound, Effect, Expression, ExpressionKind, Node, Parameter, Specification, TypeExpression,
    TypeKind as Kind,
};

impl<'a> Parser<'a> {
    pub(super) fn type_expression(&mut self) -> Parsed<TypeExpression<'a>> {
        self.nested(|this| {
            let start = this.here();
            let kind = if this.accept("wrap") {
                Kind::Wrap(this.type_expression()?)
            } else if this.accept("rec") {
                let pattern = this.atomic_pattern(false)?;
                this.expect("=>")?;
                Kind::Recursive(pattern, this.type_expression()?)
            } else if this.accept("let") {
                Kind::Let(this.bindings("in")?, this.type_expression()?)
            } else {
                return this.arrow_type();
            };
            Ok(this.finish(start, kind))
        })
    }

    fn arrow_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.here();
        let kind = if self.at("'") {
            let parameter = self.implicit_parameter()?;
            if !self.accept("=>") {
                return self.unexpected("`=>` after an implicit parameter");
            }
            Kind::Dependent(parameter, Effect::Pure, self.type_expression()?)
        } else if self.at_named_parameter() {
            let parameter = Parameter::Explicit(self.atomic_pattern(false)?);
            let Some(effect) = self.arrow() else {
                return self.unexpected("`->` or `=>`");
            };
            Kind::Dependent(parameter, effect, self.type_expression()?)
        } else {
            let domain = self.refined_type()?;
            let Some(effect) = self.arrow() else {
                return Ok(domain);
            };
            Kind::Arrow(domain, effect, self.type_expression()?)
        };
        Ok(self.finish(start, kind))
    }

    fn arrow(&mut self) -> Option<Effect> {
        match self.accept("->") {
            true => Some(Effect::Impure),
            false => self.accept("=>").then_some(Effect::Pure),
        }
    }

    /// Whether `(x : T)` or `(type t)` comes next.
    fn at_named_parameter(&self) -> bool {
        let after = self.token_at(self.brackets.closer(self.position) + 1);
        let width = self.name_ahead(1).map_or(1, |(_, width)| width);
        self.at("(")
            && match self.peek_at(1) {
                Token::Reserved("type") => {
                    self.name_ahead(2).is_some() && matches!(after, Token::Reserved("->" | "=>"))
                }
                _ => self.peek_at(1 + width) == Token::Reserved(":"),
            }
    }

    fn refined_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.here();
        let mut ty = self.applied_type()?;
        while self.at("where") || self.at("with") && self.peek_at(1) == Token::Reserved("(") {
            self.advance();
            let opener = self.here();
            self.expect("(")?;
            let is_type = self.accept("type");
            let path = self.several(".", Self::name)?;
            let parameters = self.parameters()?;
            let bound = if self.extended && !is_type && self.accept(":") {
                Bound::Has(self.type_expression()?)
            } else {
                self.expect("=")?;
                self.definition(is_type)?
            };
            self.close(")", opener)?;
            let specification = self.arena.alloc(Specification { parameters, bound });
            ty = self.finish(start, Kind::Refine(ty, path, specification));
        }
        Ok(ty)
    }

    fn applied_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.here();
        if !self.extended && (self.at_name() || self.at("@")) {
            let path = self.infix(0)?;
            return Ok(self.finish(start, Kind::Path(path)));
        }
        let head = self.selected_type()?;
        if !self.extended || !self.at_type_argument() || !is_path(head) {
            return Ok(head);
        }
        let mut path = self.as_expression(head);
        while self.at_type_argument() {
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
            Token::Reserved("(") => self.peek_at(1) == Token::Reserved("fun"),
            Token::Reserved("{") => self.at_structure(),
            _ => false,
        };
        if is_value {
            return self.atom();
        }
        let ty = self.selected_type()?;
        Ok(self.as_expression(ty))
    }

    fn as_expression(&self, ty: TypeExpression<'a>) -> Expression<'a> {
        match ty.kind {
            Kind::Path(path) => path,
            _ => self.arena.alloc(Node {
                kind: ExpressionKind::BareType(ty),
                span: ty.span,
            }),
        }
    }

    /// Whether the braces that come next hold bindings: whether the first item has an `=`, or is
    /// a name alone.
    fn at_structure(&self) -> bool {
        if let Some((_, width)) = self.name_ahead(1)
            && let Token::Reserved(";" | "}") = self.peek_at(1 + width)
        {
            return true;
        }
        let mut position = self.position + 1;
        while position < self.brackets.closer(self.position) {
            match self.token_at(position) {
                Token::Reserved("=") => return true,
                Token::Reserved(";") => return false,
                _ => position = self.brackets.closer(position) + 1,
            }
        }
        false
    }

    /// An atomic type, and in R1ML the selections after it, as in `(Set Int).t`.
    pub(super) fn selected_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.here();
        let ty = self.atomic_type()?;
        if !self.extended || !self.at(".") || !is_path(ty) {
            return Ok(ty);
        }
        let path = self.selections(start, self.as_expression(ty))?;
        Ok(self.finish(start, Kind::Path(path)))
    }

    pub(super) fn atomic_type(&mut self) -> Parsed<TypeExpression<'a>> {
        let start = self.here();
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
        let is_expression = match self.peek_at(1) {
            _ if self.at("import") => true,
            Token::Name(_) | Token::Reserved("(" | "{" | "_" | "wrap") => self.at("type"),
            _ => false,
        };
        if self.extended && is_expression {
            let path = self.expression()?;
            return Ok(Kind::Parenthesised(
                self.finish(path.span, Kind::Path(path)),
            ));
        }
        Ok(match self.several(",", Self::type_expression)? {
            [only] => Kind::Parenthesised(only),
            parts => Kind::Tuple(parts),
        })
    }
}

/// Whether `ty` is an expression, and so may be applied or selected from.
fn is_path(mut ty: TypeExpression) -> bool {
    while let Kind::Parenthesised(inner) = ty.kind {
        ty = inner;
    }
    matches!(ty.kind, Kind::Path(_) | Kind::Recursive(..) | Kind::Let(..))
}
