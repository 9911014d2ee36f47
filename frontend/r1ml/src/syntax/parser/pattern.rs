//! Patterns and parameters.
//!
//! A lone capitalised name is a constructor where a pattern is `refutable` (in an arm, or among a
//! constructor's arguments), and a variable elsewhere, since modules are capitalised too. Directly
//! after `wrap` it is always a variable.

use sheer_source::{Cursor, Diagnostic, Span};

use super::{Parsed, Parser};
use crate::syntax::is_capitalised;
use crate::syntax::token::Token;
use crate::syntax::tree::{
    Expression, ExpressionKind, FieldPattern, Literal, Name, Parameter, Pattern,
    PatternKind as Kind,
};

impl<'a> Parser<'a> {
    pub(super) fn parameters(&mut self) -> Parsed<&'a [Parameter<'a>]> {
        let mut parameters = Vec::new();
        loop {
            parameters.push(match self.peek() {
                Token::Reserved("'") => self.implicit_parameter()?,
                Token::Name(_) | Token::Reserved("_" | "(" | "{") => {
                    Parameter::Explicit(self.atomic_pattern(false)?)
                }
                _ => return Ok(self.slice(&parameters)),
            });
        }
    }

    /// `'a`, `'(a : type)`, `'(type a)` or `'(r with T)`.
    pub(super) fn implicit_parameter(&mut self) -> Parsed<Parameter<'a>> {
        let start = self.here();
        self.expect("'")?;
        if self.at_name() || !self.accept("(") {
            return Ok(Parameter::Implicit(self.binder()?, self.since(start)));
        }
        let keyword_first = self.accept("type");
        let name = self.binder()?;
        if self.extended && !keyword_first && self.accept("with") {
            let fields = self.type_expression()?;
            self.expect(")")?;
            return Ok(Parameter::Bounded(name, fields, self.since(start)));
        }
        if !keyword_first {
            self.expect(":")?;
            self.expect("type")?;
        }
        self.expect(")")?;
        Ok(Parameter::Implicit(name, self.since(start)))
    }

    pub(super) fn alternatives(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.here();
        let patterns = self.several("|", |parser| parser.pattern(refutable))?;
        Ok(match patterns[..] {
            [only] => only,
            _ => self.finish(start, Kind::Or(patterns)),
        })
    }

    pub(super) fn pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.here();
        let mut pattern = self.annotated_pattern(refutable)?;
        while self.accept("as") {
            let both = Kind::As(pattern, self.annotated_pattern(false)?);
            pattern = self.finish(start, both);
        }
        Ok(pattern)
    }

    fn annotated_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.here();
        let wrapped = self.accept("wrap");
        let names_module = wrapped && self.peek_at(1) == Token::Reserved(":");
        let mut pattern = self.cons_pattern(refutable && !names_module)?;
        if wrapped {
            self.close(":", start)?;
            let kind = Kind::Wrap(pattern, self.type_expression()?);
            pattern = self.finish(start, kind);
        }
        while self.accept(":") {
            let kind = Kind::Annotate(pattern, self.type_expression()?);
            pattern = self.finish(start, kind);
        }
        Ok(pattern)
    }

    fn cons_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        self.nested(|this| {
            let start = this.here();
            let head = this.applied_pattern(refutable)?;
            if !this.extended || this.peek() != Token::Operator("::") {
                return Ok(head);
            }
            this.advance();
            let kind = Kind::Cons(head, this.cons_pattern(true)?);
            Ok(this.finish(start, kind))
        })
    }

    fn applied_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.here();
        if self.accept("@") {
            let kind = Kind::Roll(self.atomic_type()?, self.atomic_pattern(refutable)?);
            return Ok(self.finish(start, kind));
        }
        let applied = starts_pattern(self.peek_at(1)) || self.peek_at(1) == Token::Reserved(".");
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
        let qualified = self.peek_at(1) == Token::Reserved(".");
        self.extended && refutable && (is_capitalised(name) || qualified)
    }

    fn constructor_path(&mut self) -> Parsed<Expression<'a>> {
        let name = self.name()?;
        let head = self.finish(name.span, ExpressionKind::Variable(name.text));
        self.selections(name.span, head)
    }

    pub(super) fn atomic_pattern(&mut self, refutable: bool) -> Parsed<Pattern<'a>> {
        let start = self.here();
        let kind = if self.at_constructor(refutable) {
            Kind::Constructor(self.constructor_path()?, &[])
        } else if self.at_name() || self.at("_") {
            match self.binder()?.text {
                "_" => Kind::Wildcard,
                text @ ("true" | "false") if self.extended => {
                    Kind::Literal(Literal::Bool(text == "true"))
                }
                text => Kind::Variable(text),
            }
        } else if self.accept("{") {
            Kind::Record(self.until(";", "}", |parser, _| parser.field_pattern(refutable))?)
        } else if self.accept("(") {
            self.parenthesised_pattern(start, refutable)?
        } else if !self.extended {
            return self.unexpected("a pattern");
        } else if self.accept("[") {
            Kind::List(self.until(",", "]", |parser, _| parser.alternatives(true))?)
        } else if let Some(literal) = self.literal()? {
            match self.accept("..") {
                true => self.range(literal, start)?,
                false => Kind::Literal(literal),
            }
        } else {
            return self.unexpected("a pattern");
        };
        Ok(self.finish(start, kind))
    }

    fn range(&mut self, first: Literal<'a>, start: Span) -> Parsed<Kind<'a>> {
        let title = match (first, self.literal()?) {
            (Literal::Char(low), Some(Literal::Char(high))) if low <= high => {
                return Ok(Kind::Range(low, high));
            }
            (Literal::Char(_), Some(Literal::Char(_))) => {
                "this range is empty, since its ends are the wrong way round"
            }
            _ => "a range in a pattern goes from one character to another",
        };
        Err(Diagnostic::error(title).at(self.since(start)))
    }

    fn parenthesised_pattern(&mut self, opener: Span, refutable: bool) -> Parsed<Kind<'a>> {
        let start = self.here();
        let kind = if self.at(")") {
            Kind::Tuple(&[])
        } else if self.at("type") {
            let (name, parameters) = self.type_pattern()?;
            Kind::Parenthesised(self.finish(start, Kind::Type(name, parameters)))
        } else {
            match self.several(",", |parser| parser.alternatives(refutable))? {
                [only] => Kind::Parenthesised(only),
                parts => Kind::Tuple(parts),
            }
        };
        self.close(")", opener)?;
        Ok(kind)
    }

    /// `type t a b`, which binds a type constructor.
    fn type_pattern(&mut self) -> Parsed<(Name<'a>, &'a [Parameter<'a>])> {
        self.expect("type")?;
        Ok((self.binder()?, self.nested(Self::parameters)?))
    }

    fn field_pattern(&mut self, refutable: bool) -> Parsed<FieldPattern<'a>> {
        if self.at("type") {
            let (name, parameters) = self.type_pattern()?;
            return Ok(FieldPattern::Type(name, parameters));
        }
        let name = self.name()?;
        let ty = self
            .accept(":")
            .then(|| self.type_expression())
            .transpose()?;
        let pattern = self.accept("=").then(|| self.alternatives(refutable));
        Ok(FieldPattern::Value(name, ty, pattern.transpose()?))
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
