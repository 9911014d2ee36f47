//! Constants, and the messages of failures.

use std::fmt::Debug;
use std::str::FromStr;

use sheer_core::{self as core, Primitive, TermKind};
use sheer_source::Span;

use super::{Lowering, Mode, Spine};
use crate::entities::TyCon;
use crate::syntax::ast::{Literal, Number};
use crate::typed::{Argument, Dict, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn literal(&mut self, term: TermRef<'a>) -> core::Term {
        let char = self.checker.types.con(TyCon::CHAR, &[]);
        let checker = &*self.checker;
        let simpler = match *term {
            Term::Int(value) => return self.program.int(value, self.span),
            Term::Text(bytes) => return self.program.text(bytes, self.span),
            Term::Literal(Literal::Char(code)) => return self.program.int(code.into(), self.span),
            Term::Literal(Literal::String(codes)) => {
                self.string(codes, checker.call("Nil", &[char], &[]))
            }
            Term::Location(words, span) => {
                let text = format!("{words}{}", self.location(span));
                let codes: Vec<_> = text.chars().map(u32::from).collect();
                self.checker
                    .term(Term::Literal(Literal::String(self.checker.slice(&codes))))
            }
            Term::List(element, elements) => return self.list(element, elements),
            Term::Number(number, ty, dict) => match self.checker.types.head(ty) {
                Some(TyCon::INT) => return self.program.int(number.wrapped(), self.span),
                Some(TyCon::DOUBLE) => return self.float(nearest(number)),
                Some(TyCon::FLOAT) => {
                    let (value, ty) = (self.float(nearest::<f32>(number).into()), self.ty(ty));
                    return self.make(TermKind::Roll { value, ty });
                }
                Some(TyCon::INTEGER) if number.exponent.is_none() => self.integer(number),
                _ => self.overloaded(number, ty, dict),
            },
            _ => unreachable!("only constants come here"),
        };
        self.value(simpler)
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
        let (char, checker) = (self.checker.types.con(TyCon::CHAR, &[]), &*self.checker);
        match *codes {
            [] => rest,
            [code] => checker.call(
                "Cons",
                &[char],
                &[checker.term(Term::Int(code.into())), rest],
            ),
            _ => {
                let bytes: Vec<_> = codes.iter().flat_map(|&code| encode(code)).collect();
                checker.call(
                    "unpackOnto",
                    &[],
                    &[checker.term(Term::Text(checker.slice(&bytes))), rest],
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
            ] if spine.global() == Some(self.checker.library("++")) => {
                Some(self.string(codes, rest))
            }
            _ => None,
        }
    }

    fn integer(&self, number: Number<'a>) -> TermRef<'a> {
        let checker = &*self.checker;
        match number.small() {
            Some(value) => checker.call("Small", &[], &[checker.term(Term::Int(value))]),
            None => {
                let parts = [
                    Term::Int(number.radix.into()),
                    Term::Text(number.digits.as_bytes()),
                ];
                checker.call("bigLiteral", &[], &parts.map(|part| checker.term(part)))
            }
        }
    }

    fn overloaded(&mut self, number: Number<'a>, ty: Ty, dict: Dict) -> TermRef<'a> {
        let integer = self.checker.types.con(TyCon::INTEGER, &[]);
        let (checker, digits) = (&*self.checker, self.integer(number));
        let (method, value) = match number.exponent {
            None => ("fromInteger", digits),
            Some(_) if let Some(parts) = small_ratio(number) => {
                let parts =
                    parts.map(|part| checker.call("Small", &[], &[checker.term(Term::Int(part))]));
                ("fromRational", checker.call(":%", &[integer], &parts))
            }
            Some(exponent) => {
                let exponent = checker.term(Term::Int(exponent));
                (
                    "fromRational",
                    checker.call("decimalRatio", &[], &[digits, exponent]),
                )
            }
        };
        checker.apply(
            checker.call(method, &[ty], &[]),
            &[Argument::Dict(dict), Argument::Value(value)],
        )
    }

    pub(super) fn failure(&mut self, ty: Ty, message: &str, span: Span, mode: Mode) -> core::Term {
        let text = format!("{}: {message}", self.location(span));
        let text = self.program.text(text.as_bytes(), self.span);
        let value = self.ty(ty);
        let value = self
            .program
            .call(Primitive::Error, &[value], &[text], self.span);
        self.finish(value, mode)
    }

    /// `FILE:LINE:COLUMN`, in time that does not grow with the file.
    fn location(&mut self, span: Span) -> String {
        let Some(file) = self.checker.sources.file_of(span) else {
            return "<unknown>".into();
        };
        let source = &self.checker.sources[file];
        let starts = || {
            [0].into_iter()
                .chain(source.text().match_indices('\n').map(|(at, _)| at + 1))
                .collect()
        };
        let (starts, at): (&Vec<_>, _) = (
            self.lines.entry(file).or_insert_with(starts),
            source.range(span).start,
        );
        let line = starts.partition_point(|&start| start <= at);
        let column = source.text()[starts[line - 1]..at].chars().count() + 1;
        format!("{}:{line}:{column}", source.name())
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

/// A fractional literal in its lowest terms, if those are `Int`s.
fn small_ratio(number: Number) -> Option<[i64; 2]> {
    let (digits, exponent) = (number.small()?, number.exponent?);
    let scale = 10_i64.checked_pow(exponent.unsigned_abs().try_into().ok()?)?;
    let mut parts = if exponent < 0 {
        [digits, scale]
    } else {
        [digits.checked_mul(scale)?, 1]
    };
    for prime in [2, 5] {
        while parts.iter().all(|part| part % prime == 0) {
            parts = parts.map(|part| part / prime);
        }
    }
    parts
        .iter()
        .all(|&part| part <= core::INT_MAX)
        .then_some(parts)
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
