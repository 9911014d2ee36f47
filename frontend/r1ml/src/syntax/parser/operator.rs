//! Prefix and infix operators.

use super::{Parsed, Parser};
use crate::syntax::ast::{Expression, ExpressionKind as Kind, Literal, Name, Sealing, TypeKind};
use crate::syntax::token::Token;
use sheer_source::Span;

/// How tightly an R1ML operator binds on its left and on its right.
fn binding_power(operator: &str) -> (u8, u8) {
    match (operator, operator.as_bytes()[0]) {
        (":=", _) => (1, 1),
        (_, b'|') => (2, 3),
        ("or", _) => (3, 3),
        ("and", _) | (_, b'&') => (4, 4),
        ("++", _) | (_, b':' | b'^' | b'@') => (6, 6),
        (_, b'+' | b'-') => (7, 8),
        (_, b'*' | b'/' | b'%') => (8, 9),
        _ => (5, 6),
    }
}

impl<'a> Parser<'a> {
    /// Operands joined by operators that bind at least as tightly as `least`.
    pub(super) fn infix(&mut self, least: u8) -> Parsed<Expression<'a>> {
        let start = self.span();
        let mut left = self.operand()?;
        while let Token::Operator(text) | Token::Reserved(text @ ("and" | "or")) = self.peek() {
            let (left_power, right_power) = if self.extended {
                binding_power(text)
            } else {
                (0, 1)
            };
            if left_power < least {
                break;
            }
            let operator = self.take_name(text, 1);
            let right = self.nested(|this| this.infix(right_power))?;
            left = self.operation(self.since(start), left, operator, right);
        }
        Ok(left)
    }

    fn operation(
        &self,
        span: Span,
        left: Expression<'a>,
        operator: Name<'a>,
        right: Expression<'a>,
    ) -> Expression<'a> {
        let truth = |value| self.node(operator.span, Kind::Literal(Literal::Bool(value)));
        let kind = match operator.text {
            "and" | "or" => {
                let boolean = self.node(operator.span, TypeKind::Primitive("bool"));
                let choice = match operator.text {
                    "and" => Kind::If(left, right, Some(truth(false))),
                    _ => Kind::If(left, truth(true), Some(right)),
                };
                Kind::Annotate(self.node(span, choice), boolean, Sealing::Opaque)
            }
            "::" if self.extended => Kind::Cons(left, right),
            "|>" if self.extended => Kind::Pipe(left, right),
            _ => {
                let operands = self.node(span, Kind::Tuple(self.slice(&[left, right])));
                Kind::Apply(self.variable(operator), operands)
            }
        };
        self.node(span, kind)
    }

    fn operand(&mut self) -> Parsed<Expression<'a>> {
        let start = self.span();
        let kind = match (self.peek(), self.ahead(1)) {
            (Token::Reserved("fun" | "let" | "if"), _) if self.extended => {
                return self.open_expression(false);
            }
            (Token::Operator("!"), _) | (Token::Operator("-"), Token::Literal(_))
                if self.extended =>
            {
                return self.application();
            }
            (Token::Reserved("raise"), _) => {
                self.position += 1;
                Kind::Raise(self.application()?)
            }
            (Token::Reserved("do"), _) => {
                self.position += 1;
                let effect = self.application()?;
                Kind::Sequence(self.slice(&[effect]), self.unit(start))
            }
            (Token::Operator(text), _) => {
                self.position += 1;
                let operator = match text {
                    "-" if self.extended => Kind::Primitive("negate"),
                    "-." => Kind::Primitive("fneg"),
                    _ => Kind::Variable(text),
                };
                Kind::Apply(self.node(start, operator), self.application()?)
            }
            _ => return self.application(),
        };
        Ok(self.finish(start, kind))
    }
}
