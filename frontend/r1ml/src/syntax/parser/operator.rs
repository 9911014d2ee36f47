//! Prefix and infix operators.

use sheer_source::Cursor;

use super::{Parsed, Parser};
use crate::syntax::token::Token;
use crate::syntax::tree::{Expression, ExpressionKind as Kind};

/// How tightly an R1ML operator binds on its left and on its right.
pub fn binding_power(operator: &str) -> (u8, u8) {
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
        let start = self.here();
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
            left = self.finish(start, Kind::Infix(left, operator, right));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression<'a>> {
        match (self.peek(), self.peek_at(1)) {
            (Token::Reserved("fun" | "let" | "if"), _) if self.extended => {
                self.open_expression(false)
            }
            (Token::Operator("!"), _) | (Token::Operator("-"), Token::Literal(_))
                if self.extended =>
            {
                self.application()
            }
            (Token::Operator(text) | Token::Reserved(text @ ("raise" | "do")), _) => {
                let operator = self.take_name(text, 1);
                let kind = Kind::Prefix(operator, self.application()?);
                Ok(self.finish(operator.span, kind))
            }
            _ if self.at_loop() => self.iteration(),
            _ => self.application(),
        }
    }
}
