//! Patterns and parameters.
//!
//! A lone capitalised name is a constructor where a pattern is `refutable` (in an arm, or among a
//! constructor's arguments), and a variable elsewhere, since modules are capitalised too.

use sheer_source::Span;

use super::{Parsed, Parser};
use crate::syntax::ast::{
    Expression, ExpressionKind, Function, Literal, Name, Parameter, Pattern, PatternKind as Kind,
    TypeExpression, TypeKind, tuple_label,
};
use crate::syntax::is_capitalised;
use crate::syntax::token::Token;

impl<'a> Parser<'a> {
    pub(super) fn parameters(&mut self) -> Parsed<Vec<Parameter<'a>>> {
        let mut parameters = Vec::new();
        loop {
            parameters.push(match self.peek() {
                Token::Reserved("'") => self.implicit_parameter()?,
                Token::Name(_) | Token::Reserved("_" | "(" | "{") => {
                    Parameter::Explicit(self.atomic_pattern(false)?)
                }
                _ => return Ok(parameters),
            });
        }
    }

    /// The parameters of a type or a declaration, which are types unless they say otherwise.
    pub(super) fn type_parameters(&mut self) -> Parsed<Vec<Parameter<'a>>> {
        let mut parameters = self.parameters()?;
        for parameter in &mut parameters {
            if let Parameter::Explicit(pattern) = parameter {
                *pattern = self.type_by_default(pattern);
            }
        }
        Ok(parameters)
    }

    pub(super) fn type_by_default(&self, pattern: Pattern<'a>) -> Pattern<'a> {
        match pattern.kind {
            Kind::Variable(_) | Kind::Wildcard => {
                self.annotate(pattern, self.node(pattern.span, TypeKind::Type))
            }
            _ => pattern,
        }
    }

    /// `'a`, `'(a : type)` or `'(type a)`.
    pub(super) fn implicit_parameter(&mut self) -> Parsed<Parameter<'a>> {
        self.expect("'")?;
        if self.at_name() || !self.accept("(") {
            return self.head().map(Parameter::Implicit);
        }
        let keyword_first = self.accept("type");
        let name = self.head()?;
        if !keyword_first {
            self.expect(":")?;
            self.expect("type")?;
        }
        self.expect(")")?;
        Ok(Parameter::Implicit(name))
    }

    /// `fun parameters => body`, or the body alone if there are no parameters.
    pub(super) fn function(
        &self,
        span: Span,
        parameters: &[Parameter<'a>],
        mut body: Expression<'a>,
    ) -> Expression<'a> {
        // Unwrapping makes types, so the parameters after it belong to a function of their own.
        let unwraps = |parameter: &Parameter<'a>| {
            matches!(parameter, Parameter::Explicit(pattern)
                if pattern.any(|kind| matches!(kind, Kind::Wrap(..))))
        };
        for group in parameters.split_inclusive(unwraps).rev() {
            let function = Function {
                parameters: self.slice(group),
                body,
            };
            body = self.node(span, ExpressionKind::Function(function));
        }
        body
    }

    pub(super) fn annotate(&self, pattern: Pattern<'a>, ty: TypeExpression<'a>) -> Pattern<'a> {
        self.node(pattern.span.to(ty.span), Kind::Annotate(pattern, ty))
    }

    pub(super) fn name_pattern(&self, name: Name<'a>) -> Pattern<'a> {
        let kind = if name.text == "_" {
            Kind::Wildcard
        } else {
            Kind::Variable(name.text)
        };
        self.node(name.span, kind)
    }

    pub(super) fn alternatives(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.span();
        let patterns = self.separated("|", |parser| parser.pattern(refutable))?;
        Ok(match patterns[..] {
            [only] => only,
            _ => self.finish(start, Kind::Or(self.slice(&patterns))),
        })
    }

    pub(super) fn pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.span();
        let mut pattern = self.annotated_pattern(refutable)?;
        while self.accept("as") {
            let both = Kind::As(pattern, self.annotated_pattern(false)?);
            pattern = self.finish(start, both);
        }
        Ok(pattern)
    }

    fn annotated_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.span();
        let wrapped = self.accept("wrap");
        let mut pattern = self.cons_pattern(refutable)?;
        if wrapped {
            self.close(":", start)?;
            let kind = Kind::Wrap(pattern, self.type_expression()?);
            pattern = self.finish(start, kind);
        }
        while self.accept(":") {
            let ty = self.type_expression()?;
            pattern = self.annotate(pattern, ty);
        }
        Ok(pattern)
    }

    fn cons_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        self.nested(|this| {
            let start = this.span();
            let head = this.applied_pattern(refutable)?;
            if !this.extended || this.peek() != Token::Operator("::") {
                return Ok(head);
            }
            this.position += 1;
            let kind = Kind::Cons(head, this.cons_pattern(true)?);
            Ok(this.finish(start, kind))
        })
    }

    fn applied_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.span();
        if self.accept("@") {
            let target = self.roll_target()?;
            let kind = Kind::Roll(self.atomic_pattern(refutable)?, target);
            return Ok(self.finish(start, kind));
        }
        let applied = starts_pattern(self.ahead(1)) || self.ahead(1) == Token::Reserved(".");
        if !self.at_constructor(refutable || applied) {
            return self.atomic_pattern(refutable);
        }
        let constructor = self.constructor_path()?;
        let mut arguments = Vec::new();
        while starts_pattern(self.peek()) {
            arguments.push(self.atomic_pattern(true)?);
        }
        Ok(self.finish(
            start,
            Kind::Constructor(constructor, self.slice(&arguments)),
        ))
    }

    fn at_constructor(&self, refutable: bool) -> bool {
        let Token::Name(name) = self.peek() else {
            return false;
        };
        let qualified = self.ahead(1) == Token::Reserved(".");
        self.extended && refutable && (is_capitalised(name) || qualified)
    }

    fn constructor_path(&mut self) -> Parsed<Expression<'a>> {
        let name = self.name()?;
        self.selections(name.span, self.variable(name))
    }

    pub(super) fn atomic_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.span();
        let kind = if self.at_constructor(refutable) {
            Kind::Constructor(self.constructor_path()?, &[])
        } else if self.at_name() || self.at("_") {
            match self.head()? {
                Name {
                    text: text @ ("true" | "false"),
                    ..
                } if self.extended => Kind::Literal(Literal::Bool(text == "true")),
                name => return Ok(self.name_pattern(name)),
            }
        } else if self.accept("{") {
            Kind::Record(self.until(";", "}", |parser, _| parser.field_pattern(refutable))?)
        } else if self.accept("(") {
            return self.parenthesised_pattern(start, refutable);
        } else if !self.extended {
            return self.unexpected("a pattern");
        } else if self.accept("[") {
            Kind::List(self.until(",", "]", |parser, _| parser.alternatives(true))?)
        } else if let Some(literal) = self.literal()? {
            Kind::Literal(literal)
        } else {
            return self.unexpected("a pattern");
        };
        Ok(self.finish(start, kind))
    }

    fn parenthesised_pattern(&mut self, start: Span, refutable: bool) -> Parsed<Pattern<'a>> {
        let patterns = if self.at(")") {
            Vec::new()
        } else if self.at("type") {
            vec![self.type_pattern()?.1]
        } else {
            self.separated(",", |parser| parser.alternatives(refutable))?
        };
        self.close(")", start)?;
        if let [only] = patterns[..] {
            return Ok(only);
        }
        let fields = patterns.iter().enumerate().map(|(index, &pattern)| {
            (
                Name {
                    text: tuple_label(self.arena, index),
                    span: pattern.span,
                },
                pattern,
            )
        });
        Ok(self.finish(
            start,
            Kind::Record(self.arena.alloc_slice_fill_iter(fields)),
        ))
    }

    /// `type t a b`, which binds a type constructor.
    pub(super) fn type_pattern(&mut self) -> Parsed<(Name<'a>, Pattern<'a>)> {
        self.expect("type")?;
        let name = self.head()?;
        let parameters = self.type_parameters()?;
        let kind = self.pure_arrows(&parameters, self.node(name.span, TypeKind::Type));
        Ok((name, self.annotate(self.name_pattern(name), kind)))
    }

    fn field_pattern(&mut self, refutable: bool) -> Parsed<(Name<'a>, Pattern<'a>)> {
        if self.at("type") {
            return self.type_pattern();
        }
        let name = self.name()?;
        let ty = if self.accept(":") {
            Some(self.type_expression()?)
        } else {
            None
        };
        let pattern = if self.accept("=") {
            self.alternatives(refutable)?
        } else {
            self.name_pattern(name)
        };
        Ok((name, ty.map_or(pattern, |ty| self.annotate(pattern, ty))))
    }
}

fn starts_pattern(token: Token) -> bool {
    matches!(
        token,
        Token::Name(_)
            | Token::Literal(_)
            | Token::Operator("-")
            | Token::Reserved("_" | "(" | "{" | "[")
    )
}
