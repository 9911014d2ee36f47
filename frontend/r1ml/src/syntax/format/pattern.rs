//! Patterns and parameters.

use super::layout::Separator;
use super::{Doc, INDENT, Printer};
use crate::syntax::tree::{FieldPattern, Name, Parameter, Pattern, PatternKind as Kind};

impl<'a> Printer<'a> {
    pub(super) fn pattern(&mut self, pattern: Pattern<'a>) -> Doc<'a> {
        self.nested(pattern.span, |this| this.pattern_form(pattern))
    }

    fn pattern_form(&mut self, pattern: Pattern<'a>) -> Doc<'a> {
        match pattern.kind {
            Kind::Wildcard | Kind::Variable(_) | Kind::Literal(_) | Kind::Range(..) => {
                self.words(pattern.span)
            }
            Kind::Type(name, parameters) => self.keyword() + self.heading(name, parameters),
            Kind::Constructor(path, arguments) => {
                let mut document = self.expression(path);
                for argument in arguments {
                    document += self.filled(INDENT, |this| this.pattern(argument));
                }
                document
            }
            Kind::Parenthesised(inner) => self.parenthesised(0, |this| this.pattern(inner)),
            Kind::Tuple(parts) => {
                self.bracketed(parts.iter().copied(), Separator::COMMA, Self::pattern)
            }
            Kind::Record(fields) => {
                self.bracketed(fields, Separator::TERMINATOR, Self::field_pattern)
            }
            Kind::List(elements) => self.list(elements, |it| it.span, Self::pattern),
            Kind::Cons(left, right) | Kind::As(left, right) => {
                self.pattern(left) + self.filled(0, |this| this.keyword() + this.pattern(right))
            }
            Kind::Or(alternatives) => {
                let mut document = self.pattern(alternatives[0]);
                for alternative in &alternatives[1..] {
                    let next = self.as_written() + self.line() + self.bar();
                    document += (next + self.pattern(alternative).nest(INDENT)).group();
                }
                document
            }
            Kind::Annotate(inner, ty) => self.pattern(inner) + self.annotation(ty, INDENT),
            Kind::Wrap(inner, ty) => {
                self.keyword() + self.pattern(inner) + self.annotation(ty, INDENT)
            }
            Kind::Roll(ty, inner) => {
                self.token() + self.tight() + self.ty(ty) + self.space() + self.pattern(inner)
            }
        }
    }

    fn field_pattern(&mut self, field: &'a FieldPattern<'a>) -> Doc<'a> {
        match *field {
            FieldPattern::Type(name, parameters) => self.keyword() + self.heading(name, parameters),
            FieldPattern::Value(name, ty, pattern) => {
                let mut document = self.words(name.span);
                if let Some(ty) = ty {
                    document += self.annotation(ty, INDENT);
                }
                if let Some(pattern) = pattern {
                    document += self.sign() + self.filled(INDENT, |this| this.pattern(pattern));
                }
                document
            }
        }
    }

    /// A name and its parameters.
    pub(super) fn heading(&mut self, name: Name<'a>, parameters: &'a [Parameter<'a>]) -> Doc<'a> {
        self.words(name.span) + self.parameters(parameters)
    }

    /// Each with a gap before it. Those that go on a further line are indented more than a body is.
    pub(super) fn parameters(&mut self, parameters: &'a [Parameter<'a>]) -> Doc<'a> {
        let mut document = self.nil();
        for (index, &parameter) in parameters.iter().enumerate() {
            document += match index {
                0 => self.space() + self.parameter(parameter),
                _ => self.filled(2 * INDENT, |this| this.parameter(parameter)),
            };
        }
        document
    }

    pub(super) fn parameter(&mut self, parameter: Parameter<'a>) -> Doc<'a> {
        match parameter {
            Parameter::Explicit(pattern) => self.pattern(pattern),
            Parameter::Implicit(_, span) => self.words(span),
            Parameter::Bounded(name, fields, _) => {
                self.words(name.span)
                    + self.sign()
                    + self.space()
                    + self.ty(fields)
                    + self.tight()
                    + self.token()
            }
        }
    }
}
