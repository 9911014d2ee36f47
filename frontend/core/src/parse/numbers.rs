//! Literals in other bases, and of other types: `0xFF`, `0b101`, `255#Word8`.
//!
//! Each is two or three tokens with nothing between them. So `f 0x1` is still `f 0 x1` where `x1` is
//! a variable, as it was before there were such literals.

use std::sync::Arc;

use dashu_int::IBig;
use sheer_source::{Diagnostic, Span};

use super::{Parsed, Parser, Token};
use crate::check::errors::int_out_of_range;
use crate::{Builtin, Integer, Literal, Width, integer};

impl<'s> Parser<'s> {
    /// Takes the literal that is next.
    pub(super) fn constant(&mut self) -> Parsed<Literal> {
        if self.peek() != Token::Int {
            return self.literal();
        }
        let (start, number) = (self.here(), self.digits());
        let suffix = self.attached(Token::Hash);
        let Some(builtin) = suffix.and_then(|word| Builtin::from_name(&word[1..])) else {
            return of_type(Builtin::Int, number, self.since(start));
        };
        self.advance();
        of_type(builtin, number, self.since(start))
    }

    fn digits(&mut self) -> IBig {
        let first = self.advance().text;
        let word = self.attached(Token::Lower).unwrap_or_default();
        let based = match (first, word.split_at_checked(1)) {
            ("0" | "-0", Some(("x", digits))) => IBig::from_str_radix(digits, 16).ok(),
            ("0" | "-0", Some(("b", digits))) => IBig::from_str_radix(digits, 2).ok(),
            _ => None,
        };
        match based.filter(|_| !self.is_variable(word)) {
            Some(magnitude) => {
                self.advance();
                if first == "0" { magnitude } else { -magnitude }
            }
            None => first.parse().expect("the token is digits"),
        }
    }

    /// The text of the next token, if it is of that sort and touches the last.
    fn attached(&self, token: Token) -> Option<&'s str> {
        let (last, next) = (self.lexemes[self.position - 1], self.current());
        (next.token == token && last.span.end == next.span.start).then_some(next.text)
    }
}

fn of_type(builtin: Builtin, number: IBig, span: Span) -> Parsed<Literal> {
    let (name, mut widths) = (builtin.name(), Width::ALL.into_iter());
    match (builtin, widths.find(|width| width.builtin() == builtin)) {
        (Builtin::Int, _) => {
            (integer::to_int(&number).map(Literal::Int)).ok_or_else(|| int_out_of_range(span))
        }
        (Builtin::Integer, _) => Ok(Literal::Integer(Integer(Arc::new(number)))),
        (_, Some(width)) => match i128::try_from(number) {
            Ok(number) if width.range().contains(&number) => {
                Ok(Literal::Sized(width, number as u64))
            }
            _ => {
                let (least, greatest) = width.range().into_inner();
                Err(
                    Diagnostic::error(format!("this number does not fit in `{name}`"))
                        .at(span)
                        .with_note(format!("`{name}` is from {least} to {greatest}")),
                )
            }
        },
        _ => Err(Diagnostic::error(format!("`{name}` is not a type of integers")).at(span)),
    }
}
