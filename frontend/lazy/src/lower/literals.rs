//! Constants.

use std::fmt::Debug;
use std::str::FromStr;

use sheer_core::{self as core, Primitive, TermKind};
use sheer_source::{Location, Span};

use super::Lowering;
use crate::machine::Machine;
use crate::symbols::TyCon;
use crate::syntax::ast::{Literal, Number};
use crate::typed::{Argument, Spine, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'a> {
    pub(super) fn literal(&mut self, term: TermRef<'a>) -> core::Term {
        let char = self.typed.types.con(TyCon::CHAR, &[]);
        let simpler = match *term {
            Term::Int(value) => return self.int(value),
            Term::Text(bytes) => return self.program.text(bytes, self.span),
            Term::Literal(Literal::Char(code)) => return self.program.int(code.into(), self.span),
            Term::Literal(Literal::String(codes)) => {
                self.string(codes, self.terms.call("Nil", &[char], &[]))
            }
            Term::Location(words, span) => {
                let text = format!("{words}{}", self.location(span));
                let codes: Vec<_> = text.chars().map(u32::from).collect();
                self.terms
                    .term(Term::Literal(Literal::String(self.terms.slice(&codes))))
            }
            Term::List(element, elements) => return self.list(element, elements),
            Term::Number(number, ty, dict) => {
                match self.terms.number(&mut self.typed.types, number, ty, dict) {
                    Some(calls) => calls,
                    None => return self.machine_number(number, ty),
                }
            }
            _ => unreachable!("only constants come here"),
        };
        self.value(simpler)
    }

    fn machine_number(&mut self, number: Number, ty: Ty) -> core::Term {
        match self.typed.types.head(ty) {
            Some(TyCon::DOUBLE) => self.float(nearest(number)),
            Some(TyCon::FLOAT) => {
                let exact = self.float(nearest::<f32>(number).into());
                self.through(&[Primitive::FloatToFloat32], exact)
            }
            Some(TyCon::INTEGER) => {
                let decimal = || number.digits.parse().expect("any other is made by a call");
                self.make(TermKind::Literal(core::Literal::Integer(
                    number.wide().map_or_else(decimal, Into::into),
                )))
            }
            _ => self.machine_integer(number.wrapped(), ty),
        }
    }

    /// The one of type `ty` that has the same low bits.
    pub(super) fn machine_integer(&mut self, value: i64, ty: Ty) -> core::Term {
        let literal = match self.machine(ty) {
            Some(Machine::Sized(width)) => {
                core::Literal::Sized(width, width.wrap(value.into()) as u64)
            }
            _ => core::Literal::Int(value << 1 >> 1),
        };
        self.make(TermKind::Literal(literal))
    }

    fn float(&mut self, value: f64) -> core::Term {
        self.make(TermKind::Literal(core::Literal::Float(value.to_bits())))
    }

    fn list(&mut self, element: Ty, elements: &[TermRef<'a>]) -> core::Term {
        let heads: Vec<_> = elements.iter().map(|&one| self.suspended(one)).collect();
        let empty = self.constructor(TyCon::LIST, 0, &[element]);
        heads.into_iter().rfold(empty, |rest, head| {
            let (cons, rest) = (
                self.constructor(TyCon::LIST, 1, &[element]),
                self.make(TermKind::Delay(rest)),
            );
            self.program.apply(cons, &[head, rest], self.span)
        })
    }

    /// Some characters, and then `rest`.
    fn string(&mut self, codes: &[u32], rest: TermRef<'a>) -> TermRef<'a> {
        let char = self.typed.types.con(TyCon::CHAR, &[]);
        match *codes {
            [] => rest,
            [code] => self.terms.call(
                "Cons",
                &[char],
                &[self.terms.term(Term::Literal(Literal::Char(code))), rest],
            ),
            _ => {
                let bytes: Vec<_> = codes.iter().flat_map(|&code| encode(code)).collect();
                self.terms.call(
                    "unpackOnto",
                    &[],
                    &[self.terms.term(Term::Text(self.terms.slice(&bytes))), rest],
                )
            }
        }
    }

    /// `"literal" ++ rest`, with no list for the literal alone.
    pub(super) fn prepend_literal(&mut self, spine: &Spine<'a>) -> Option<TermRef<'a>> {
        match spine.arguments[..] {
            [
                _,
                Argument::Value(&Term::Literal(Literal::String(codes))),
                Argument::Value(rest),
            ] if spine.global() == Some(self.cx.symbols.library("++")) => {
                Some(self.string(codes, rest))
            }
            _ => None,
        }
    }

    /// `FILE:LINE:COLUMN`
    pub(super) fn location(&self, span: Span) -> String {
        match self.cx.sources.locate(span) {
            Some(Location { file, line, column }) => {
                format!("{}:{line}:{column}", self.cx.sources[file].name())
            }
            None => "<unknown>".into(),
        }
    }
}

/// The nearest `f32` or `f64`.
fn nearest<F: FromStr<Err: Debug>>(number: Number) -> F {
    let digits = number
        .digits
        .chars()
        .filter_map(|c| c.to_digit(number.radix));
    let step = |sum, digit| sum * f64::from(number.radix) + f64::from(digit);
    let text = match (
        number.radix,
        u128::from_str_radix(number.digits, number.radix),
    ) {
        (10, _) => format!("{}e{}", number.digits, number.exponent.unwrap_or(0)),
        (_, Ok(whole)) => whole.to_string(),
        (_, Err(_)) => digits.fold(0.0, step).to_string(),
    };
    text.parse().expect("it is written as a float")
}

/// UTF-8, in which a surrogate is written like any other code point.
fn encode(code: u32) -> Vec<u8> {
    match char::from_u32(code) {
        Some(c) => c.to_string().into_bytes(),
        None => vec![
            0xED,
            0x80 | (code >> 6 & 0x3F) as u8,
            0x80 | (code & 0x3F) as u8,
        ],
    }
}
