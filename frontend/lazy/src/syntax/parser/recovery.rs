//! Error recovery, for a module that is being salvaged. In any other, the first error is the last.
//!
//! The parser gives up as little as it can:
//!
//! | Fault | Example | Is read as |
//! |---|---|---|
//! | A phrase stops short | `f x = g (if x then` | `f x = g (if x then undefined else undefined)` |
//! | A right side does not parse | `f x = g .. x where ...` | `f x = undefined where ...` |
//! | An item of a block does not parse | `data = T` | nothing; layout says where the next starts |

use sheer_source::{Cursor, Diagnostic, Span};

use super::{Parser, spells};
use crate::Outcome;
use crate::syntax::ast::{Builder, Expr, Ident};
use crate::syntax::token::Token;

impl<'a> Parser<'a, '_> {
    /// Notes `error` if the parser is to go on, and otherwise fails with it.
    pub(super) fn survive(&mut self, error: Diagnostic) -> Outcome<()> {
        // The lexer has said what is wrong with an invalid token.
        let is_news = !self.has_failed && self.current().token != Token::Invalid;
        let Some(salvage) = &mut self.salvage else {
            return Err(error);
        };
        salvage.errors.extend(is_news.then_some(error));
        self.has_failed = true;
        Ok(())
    }

    /// The next token is not what is `wanted`. That is taken as read if the phrase ends here.
    pub(super) fn lacks(&mut self, wanted: &str) -> Outcome<()> {
        let error = self.unexpected(wanted);
        match self.peek() {
            Token::End
            | Token::Reserved(")" | "]" | "}" | "," | "then" | "else" | "of" | "in" | "where") => {
                self.survive(error)
            }
            _ => Err(error),
        }
    }

    pub(super) fn lacks_expression(&mut self) -> Outcome<Expr<'a>> {
        self.lacks("an expression").map(|()| self.stand_in())
    }

    /// An expression of any type, which takes no room after the last token.
    pub(super) fn stand_in(&self) -> Expr<'a> {
        let end = self.previous().span.end;
        Builder::at(self.arena, Span { start: end, end }).call("undefined", &[])
    }

    /// A right side. Inside braces, layout cannot say where a broken one ends.
    pub(super) fn expr_or_skip(&mut self) -> Outcome<Expr<'a>> {
        let start = self.position();
        match self.expr() {
            Err(error) if self.indent > 0 => self.survive(error)?,
            outcome => return outcome,
        }
        self.seek(start);
        while self.peek() != Token::End && !self.is("where") {
            self.advance();
        }
        Ok(self.stand_in())
    }

    /// An item of a block. It takes at least one token.
    pub(super) fn item_or_skip<T>(
        &mut self,
        item: &mut impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let start = self.position();
        match item(self) {
            Ok(item) if self.position() > start => return Ok(Some(item)),
            Ok(_) => {}
            Err(error) if self.indent > 0 => self.survive(error)?,
            Err(error) => return Err(error),
        }
        self.skip_item(start, self.indent);
        Ok(None)
    }

    /// Goes from the token at `start` to the next line that is indented no further than `column`.
    pub(super) fn skip_item(&mut self, start: usize, column: u32) {
        let last = self.lexemes.len() - 1;
        let starts_item = |&at: &usize| {
            let lexeme = self.lexemes[at];
            lexeme.starts_line && lexeme.column <= column
        };
        self.seek((start + 1..last).find(starts_item).unwrap_or(last));
    }

    /// Goes past the `where` of a broken header, or else to the first line that is not part of it.
    pub(super) fn skip_header(&mut self) {
        self.skip_item(0, self.lexemes[0].column);
        let mut header = self.lexemes[..=self.position()].iter();
        if let Some(keyword) = header.position(|lexeme| spells(lexeme.token, "where")) {
            self.seek(keyword + 1);
        }
    }

    /// A top-level declaration, which may have an error of its own.
    pub(super) fn declaration<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let start = self.here();
        self.has_failed = false;
        let declaration = parse(self)?;
        let extent = self.since(start);
        if let Some(salvage) = &mut self.salvage {
            salvage.extents.push(extent);
        }
        Ok(declaration)
    }

    pub(super) fn note_repeat(&mut self, again: Ident<'a>, first: Ident<'a>) {
        if let Some(salvage) = &mut self.salvage {
            salvage.repeats.push((again, first.span));
        }
    }
}
