//! Expressions.

use sheer_source::{Cursor, Span};

use super::{Parsed, Parser};
use crate::syntax::token::Token;
use crate::syntax::tree::{
    Annotation, Arm, Assignment, Expression, ExpressionKind as Kind, Literal, Segment,
};

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.open_expression(true)
    }

    /// An expression that extends as far right as it can. In an `else` branch it is not
    /// `annotatable`, since a final `: T` belongs to the whole conditional.
    pub(super) fn open_expression(&mut self, annotatable: bool) -> Parsed<Expression<'a>> {
        self.nested(|this| {
            let start = this.here();
            let kind = if this.accept("fun") {
                let parameters = this.parameters()?;
                if parameters.is_empty() {
                    return this.unexpected("a parameter");
                }
                this.expect("=>")?;
                Kind::Function(parameters, this.open_expression(annotatable)?)
            } else if this.accept("let") {
                Kind::Let(this.bindings("in")?, this.open_expression(annotatable)?)
            } else if this.accept("rec") {
                let pattern = this.atomic_pattern(false)?;
                this.expect("=>")?;
                Kind::Recursive(pattern, this.open_expression(annotatable)?)
            } else {
                let expression = this.unannotated()?;
                return if annotatable {
                    this.annotations(start, expression)
                } else {
                    Ok(expression)
                };
            };
            Ok(this.finish(start, kind))
        })
    }

    fn unannotated(&mut self) -> Parsed<Expression<'a>> {
        let start = self.here();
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
            self.advance();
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

    fn annotations(
        &mut self,
        start: Span,
        mut expression: Expression<'a>,
    ) -> Parsed<Expression<'a>> {
        while let Some(annotation) = self.annotation()? {
            expression = self.finish(start, Kind::Annotate(expression, annotation));
        }
        Ok(expression)
    }

    /// `: T` or `:> T`, if one is next.
    pub(super) fn annotation(&mut self) -> Parsed<Option<Annotation<'a>>> {
        let seals = self.accept(":>");
        if !seals && !self.accept(":") {
            return Ok(None);
        }
        let ty = self.type_expression()?;
        Ok(Some(Annotation { seals, ty }))
    }

    pub(super) fn application(&mut self) -> Parsed<Expression<'a>> {
        let start = self.here();
        let mut expression = if self.accept("@") {
            let rolled = Kind::Roll(self.atomic_type()?, self.argument()?);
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
            Token::Name(_) => self.downto != Some(self.position),
            Token::Literal(_) | Token::Fragment(_) => true,
            Token::Reserved("(" | "{" | "[" | "_" | "primitive" | "import") => true,
            Token::Operator("!") => self.extended,
            _ => false,
        }
    }

    /// An atom, and in R1ML the selections and dereferences that bind tighter than application.
    fn argument(&mut self) -> Parsed<Expression<'a>> {
        let start = self.here();
        if !self.extended {
            self.atom()
        } else if self.peek() == Token::Operator("!") {
            let operator = self.take_name("!", 1);
            let read = Kind::Prefix(operator, self.nested(Self::argument)?);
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
                Kind::Unroll(expression, self.atomic_type()?)
            } else if self.extended && self.accept("[") {
                let (opener, index) = (self.previous().span, self.expression()?);
                self.close("]", opener)?;
                Kind::Index(expression, index)
            } else {
                Kind::Select(expression, self.label()?)
            };
            expression = self.finish(start, kind);
        }
        Ok(expression)
    }

    pub(super) fn atom(&mut self) -> Parsed<Expression<'a>> {
        let start = self.here();
        let kind = if self.at_name() {
            Kind::Variable(self.name()?.text)
        } else if let Some(literal) = self.literal()? {
            Kind::Literal(literal)
        } else if self.accept("_") {
            Kind::Hole
        } else if self.accept("primitive") {
            Kind::Primitive(self.quoted_name()?)
        } else if self.accept("import") {
            Kind::Import(self.quoted_name()?)
        } else if self.accept("{") {
            match self.at_update() {
                true => self.nested(Self::update)?,
                false => Kind::Structure(self.bindings("}")?),
            }
        } else if let Token::Fragment(_) = self.peek() {
            self.interpolated()?
        } else if self.extended && self.accept("[") {
            Kind::List(self.until(",", "]", |parser, _| parser.expression())?)
        } else if self.accept("match") {
            Kind::Match(self.expression()?, self.arms(start)?)
        } else if self.accept("try") {
            Kind::Try(self.expression()?, self.arms(start)?)
        } else if self.accept("(") {
            self.parenthesised(start)?
        } else {
            return self.unexpected("an expression");
        };
        Ok(self.finish(start, kind))
    }

    /// Whether an operand and `with` come next, as they do in no binding.
    fn at_update(&self) -> bool {
        let mut tokens = self.positions_ahead().map(|at| self.token_at(at));
        let keyword = tokens.find(|token| {
            matches!(token, Token::Reserved(word) if !matches!(*word, "." | "(" | "[" | "{"))
        });
        self.extended && keyword == Some(Token::Reserved("with"))
    }

    fn update(&mut self) -> Parsed<Kind<'a>> {
        let record = self.infix(0)?;
        self.expect("with")?;
        if self.at("}") {
            return self.unexpected("a field");
        }
        let assignments = self.until(";", "}", |parser, _| {
            let path = parser.several(".", Self::label)?;
            let value = parser.accept("=").then(|| parser.expression());
            let value = value.transpose()?;
            Ok(Assignment { path, value })
        })?;
        Ok(Kind::Update(record, assignments))
    }

    fn interpolated(&mut self) -> Parsed<Kind<'a>> {
        let mut segments = Vec::new();
        while let Token::Fragment(text) = self.peek() {
            self.advance();
            let opener = self.here();
            self.expect("{")?;
            segments.extend([Segment::Text(text), Segment::Hole(self.expression()?)]);
            self.close("}", opener)?;
        }
        let Token::Literal(Literal::Text(last)) = self.peek() else {
            return self.unexpected("the rest of the text");
        };
        self.advance();
        segments.push(Segment::Text(last));
        Ok(Kind::Interpolated(self.slice(&segments)))
    }

    fn parenthesised(&mut self, start: Span) -> Parsed<Kind<'a>> {
        let kind = if self.at(")") {
            Kind::Tuple(&[])
        } else if self.accept(".") {
            Kind::Selector(self.label()?)
        } else {
            match self.several(",", Self::expression)? {
                first @ [_] if self.accept(";") => {
                    let rest = self.until(";", ")", |parser, _| parser.expression())?;
                    return Ok(Kind::Sequence(self.slice(&[first, rest].concat())));
                }
                [only] => Kind::Parenthesised(only),
                parts => Kind::Tuple(parts),
            }
        };
        self.close(")", start)?;
        Ok(kind)
    }

    fn arms(&mut self, start: Span) -> Parsed<&'a [Arm<'a>]> {
        self.close("with", start)?;
        self.accept("|");
        let arms = self.several("|", |parser| {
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
        Ok(arms)
    }
}
