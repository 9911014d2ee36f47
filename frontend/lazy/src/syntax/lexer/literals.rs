//! Numbers, characters and strings.

use super::Lexer;
use crate::syntax::ast::Literal;
use crate::syntax::escapes::escape;
use crate::syntax::numbers::number;
use crate::syntax::token::Token;
use crate::{Outcome, error};

impl<'a> Lexer<'a, '_> {
    pub(super) fn number(&mut self) -> Outcome<Token<'a>> {
        let (start, (number, length)) = (self.at, number(self.arena, self.rest()));
        self.at += length;
        let too_large = || error("this exponent is too large", self.span_from(start));
        let number = number.ok_or_else(too_large)?;
        Ok(match (self.hashes(), number.exponent) {
            (0, _) => Token::Literal(Literal::Number(number)),
            (1, None) => Token::Unboxed(number, "Int"),
            (_, None) => Token::Unboxed(number, "Word"),
            (1, _) => Token::Unboxed(number, "Float"),
            _ => Token::Unboxed(number, "Double"),
        })
    }

    /// A character, or the tick that promotes a constructor.
    pub(super) fn quote(&mut self) -> Outcome<Token<'a>> {
        let start = self.at;
        let is_tick = |c: char| c.is_uppercase() || "[(:".contains(c);
        if self.peek(1).is_some_and(is_tick) && self.peek(2) != Some('\'') {
            return Ok(Token::Reserved(self.take(1)));
        }
        self.at += 1;
        match (self.character(start)?, self.peek(0)) {
            (Some(code), Some('\'')) => {
                self.at += 1;
                self.hashes();
                Ok(Token::Literal(Literal::Char(code)))
            }
            _ => Err(error(
                "a character literal holds one character, and a string takes double quotes",
                self.span_from(start),
            )),
        }
    }

    pub(super) fn string(&mut self) -> Outcome<Literal<'a>> {
        let (start, mut codes) = (self.at, Vec::new());
        self.at += 1;
        while self.peek(0) != Some('"') {
            codes.extend(self.character(start)?);
        }
        self.at += 1;
        Ok(Literal::String(self.arena.alloc_slice_copy(&codes)))
    }

    /// One character or escape of the literal that opens at `start`.
    fn character(&mut self, start: usize) -> Outcome<Option<u32>> {
        match self.peek(0) {
            None | Some('\n') => Err(error("this literal is never closed", self.span_from(start))),
            Some('\\') => {
                self.at += 1;
                let unknown = || error("this is not an escape", self.span_from(self.at - 1));
                let (code, length) = escape(self.rest()).ok_or_else(unknown)?;
                self.at += length;
                Ok(code)
            }
            Some(char::REPLACEMENT_CHARACTER) if self.file.is_lossy => Err(self.not_utf8()),
            Some(plain) => {
                self.at += plain.len_utf8();
                Ok(Some(plain.into()))
            }
        }
    }
}
