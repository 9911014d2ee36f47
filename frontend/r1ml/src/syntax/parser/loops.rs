//! `while` and `for`.
//!
//! Neither word is reserved. One starts a loop if a `do` follows it directly after an operand,
//! where no other form has one.

use sheer_source::{Cursor, Span};

use super::{Parsed, Parser};
use crate::syntax::token::Token;
use crate::syntax::tree::{Expression, ExpressionKind as Kind, Iterated};

impl<'a> Parser<'a> {
    pub(super) fn at_loop(&self) -> bool {
        let follows_operand = |position: usize| {
            matches!(
                self.token_at(position - 1),
                Token::Name(_) | Token::Literal(_) | Token::Reserved(")" | "]" | "}" | "end")
            )
        };
        self.extended
            && matches!(self.peek(), Token::Name("while" | "for"))
            && (self.positions_ahead().skip(2))
                .any(|at| self.token_at(at) == Token::Reserved("do") && follows_operand(at))
    }

    pub(super) fn iteration(&mut self) -> Parsed<Expression<'a>> {
        let start = self.here();
        let kind = if self.advance().token == Token::Name("while") {
            Kind::While(self.expression()?, self.loop_body(start)?)
        } else {
            let pattern = self.pattern(false)?;
            self.close("in", start)?;
            Kind::For(pattern, self.iterated()?, self.loop_body(start)?)
        };
        Ok(self.finish(start, kind))
    }

    fn loop_body(&mut self, start: Span) -> Parsed<&'a [Expression<'a>]> {
        self.close("do", start)?;
        self.until(";", "end", |parser, _| parser.expression())
    }

    fn iterated(&mut self) -> Parsed<Iterated<'a>> {
        let downto = (self.positions_ahead().skip(1))
            .take_while(|&at| self.token_at(at) != Token::Reserved("do"))
            .find(|&at| self.token_at(at) == Token::Name("downto"));
        let outer = std::mem::replace(&mut self.downto, downto);
        let first = self.expression();
        self.downto = outer;
        let first = first?;
        let (Token::Reserved(word @ (".." | "..<")) | Token::Name(word @ "downto")) = self.peek()
        else {
            return Ok(Iterated::Elements(first));
        };
        let word = self.take_name(word, 1);
        Ok(Iterated::Range(first, word, self.expression()?))
    }
}
