//! Expressions.

use sheer_source::Span;

use super::{Parsed, Parser};
use crate::syntax::ast::{
    Arm, Expression, ExpressionKind as Kind, Name, Parameter, PatternKind, Sealing, TypeKind,
};
use crate::syntax::token::Token;

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.open_expression(true)
    }

    /// An expression that extends as far right as it can. In an `else` branch it is not
    /// `annotatable`, since a final `: T` belongs to the whole conditional.
    pub(super) fn open_expression(&mut self, annotatable: bool) -> Parsed<Expression<'a>> {
        self.nested(|this| {
            let start = this.span();
            let kind = if this.accept("fun") {
                let parameters = this.parameters()?;
                if parameters.is_empty() {
                    return this.unexpected("a parameter");
                }
                this.expect("=>")?;
                let body = this.open_expression(annotatable)?;
                return Ok(this.function(this.since(start), &parameters, body));
            } else if this.accept("let") {
                Kind::Let(this.bindings("in")?, this.open_expression(annotatable)?)
            } else if this.accept("rec") {
                let pattern = this.atomic_pattern(false)?;
                this.expect("=>")?;
                Kind::Recursive(pattern, this.open_expression(annotatable)?)
            } else {
                let expression = this.unannotated()?;
                return if annotatable {
                    this.annotations(expression)
                } else {
                    Ok(expression)
                };
            };
            Ok(this.finish(start, kind))
        })
    }

    fn unannotated(&mut self) -> Parsed<Expression<'a>> {
        let start = self.span();
        let kind = if self.accept("if") {
            let condition = self.expression()?;
            self.close("then", start)?;
            Kind::If(condition, self.expression()?, self.else_branch(start)?)
        } else if self.accept("type") {
            Kind::Type(self.type_expression()?)
        } else if self.at("wrap") || self.at("unwrap") {
            let form = if self.at("wrap") {
                Kind::Wrap
            } else {
                Kind::Unwrap
            };
            self.position += 1;
            let operand = self.infix(0)?;
            self.close(":", start)?;
            form(operand, self.type_expression()?)
        } else {
            return self.infix(0);
        };
        Ok(self.finish(start, kind))
    }

    fn else_branch(&mut self, start: Span) -> Parsed<Option<Expression<'a>>> {
        if !self.extended {
            self.close("else", start)?;
            self.infix(0).map(Some)
        } else if self.accept("else") {
            self.open_expression(false).map(Some)
        } else {
            Ok(None)
        }
    }

    fn annotations(&mut self, mut expression: Expression<'a>) -> Parsed<Expression<'a>> {
        loop {
            let branches = match expression.kind {
                // In 1ML, `(if ...) : T` is an ordinary annotation.
                Kind::If(..) => self.extended || self.since(expression.span) == expression.span,
                Kind::Match(..) => true,
                _ => false,
            };
            let sealing = if self.accept(":>") {
                self.seal()
            } else if !self.accept(":") {
                return Ok(expression);
            } else if branches {
                Sealing::Opaque
            } else {
                Sealing::Transparent
            };
            let annotated = Kind::Annotate(expression, self.type_expression()?, sealing);
            expression = self.finish(expression.span, annotated);
        }
    }

    /// What `:>` means in this dialect.
    pub(super) fn seal(&self) -> Sealing {
        if self.extended {
            Sealing::Opaque
        } else {
            Sealing::Generative
        }
    }

    pub(super) fn variable(&self, name: Name<'a>) -> Expression<'a> {
        self.node(name.span, Kind::Variable(name.text))
    }

    pub(super) fn unit(&self, span: Span) -> Expression<'a> {
        self.node(span, Kind::Tuple(&[]))
    }

    pub(super) fn application(&mut self) -> Parsed<Expression<'a>> {
        let start = self.span();
        let mut expression = if self.accept("@") {
            let target = self.roll_target()?;
            let rolled = Kind::Roll(self.argument()?, target);
            self.finish(start, rolled)
        } else {
            self.argument()?
        };
        loop {
            expression = self.selections(start, expression)?;
            if !self.at_argument() {
                return Ok(expression);
            }
            let applied = Kind::Apply(expression, self.argument()?);
            expression = self.finish(start, applied);
        }
    }

    fn at_argument(&self) -> bool {
        match self.peek() {
            Token::Name(_) | Token::Literal(_) => true,
            Token::Reserved("(" | "{" | "[" | "_" | "primitive" | "import") => true,
            Token::Operator("!") => self.extended,
            _ => false,
        }
    }

    /// An atom, and in R1ML the selections and dereferences that bind tighter than application.
    fn argument(&mut self) -> Parsed<Expression<'a>> {
        let start = self.span();
        if !self.extended {
            self.atom()
        } else if self.peek() == Token::Operator("!") {
            let operator = self.take_name("!", 1);
            let read = Kind::Apply(
                self.variable(operator),
                self.nested(|this| this.argument())?,
            );
            Ok(self.finish(start, read))
        } else {
            let atom = self.atom()?;
            self.selections(start, atom)
        }
    }

    pub(super) fn selections(
        &mut self,
        start: Span,
        mut expression: Expression<'a>,
    ) -> Parsed<Expression<'a>> {
        while self.accept(".") {
            let kind = if self.accept("@") {
                Kind::Unroll(expression, self.roll_target()?)
            } else {
                Kind::Select(expression, self.label()?)
            };
            expression = self.finish(start, kind);
        }
        Ok(expression)
    }

    pub(super) fn atom(&mut self) -> Parsed<Expression<'a>> {
        let start = self.span();
        let kind = if self.at_name() {
            Kind::Variable(self.name()?.text)
        } else if let Some(literal) = self.literal()? {
            Kind::Literal(literal)
        } else if self.accept("_") {
            Kind::Type(self.node(start, TypeKind::Hole))
        } else if self.accept("primitive") {
            Kind::Primitive(self.quoted_name()?)
        } else if self.accept("import") {
            Kind::Import(self.quoted_name()?)
        } else if self.accept("{") {
            Kind::Structure(self.bindings("}")?)
        } else if self.extended && self.accept("[") {
            Kind::List(self.until(",", "]", |parser, _| parser.expression())?)
        } else if self.accept("match") {
            Kind::Match(self.expression()?, self.arms(start)?)
        } else if self.accept("try") {
            Kind::Try(self.expression()?, self.arms(start)?)
        } else if self.accept("(") {
            return self.parenthesised(start);
        } else {
            return self.unexpected("an expression");
        };
        Ok(self.finish(start, kind))
    }

    fn parenthesised(&mut self, start: Span) -> Parsed<Expression<'a>> {
        if self.accept(")") {
            return Ok(self.unit(self.since(start)));
        }
        if self.accept(".") {
            return self.selector(start);
        }
        let mut parts = self.separated(",", Self::expression)?;
        if parts.len() == 1 && self.accept(";") {
            parts.extend(self.until(";", ")", |parser, _| parser.expression())?);
            let last = if self.extended { parts.pop() } else { None };
            let value = last.unwrap_or_else(|| self.unit(self.since(start)));
            return Ok(self.finish(start, Kind::Sequence(self.slice(&parts), value)));
        }
        self.close(")", start)?;
        Ok(match parts[..] {
            [only] => only,
            _ => self.finish(start, Kind::Tuple(self.slice(&parts))),
        })
    }

    /// `(.label)`, the function that selects a field.
    fn selector(&mut self, start: Span) -> Parsed<Expression<'a>> {
        let label = self.label()?;
        self.close(")", start)?;
        let parameter = Parameter::Explicit(self.finish(start, PatternKind::Variable("record")));
        let record = self.finish(start, Kind::Variable("record"));
        let body = self.finish(start, Kind::Select(record, label));
        Ok(self.function(body.span, &[parameter], body))
    }

    fn arms(&mut self, start: Span) -> Parsed<&'a [Arm<'a>]> {
        self.close("with", start)?;
        self.accept("|");
        let arms = self.separated("|", |parser| {
            let pattern = parser.alternatives(true)?;
            let guard = if parser.accept("if") {
                Some(parser.infix(0)?)
            } else {
                None
            };
            parser.expect("=>")?;
            Ok(Arm {
                pattern,
                guard,
                body: parser.expression()?,
            })
        })?;
        self.close("end", start)?;
        Ok(self.slice(&arms))
    }
}
