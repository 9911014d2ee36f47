//! The constant expressions of `#if`, by precedence climbing.

use sheer_source::{Diagnostic, Span, with_stack};

use super::macros::{Macros, next_piece, split_name};
use crate::{Outcome, error};

/// A value, or none after a division by zero, which `&&`, `||` and `?` may yet discard.
type Value = Option<i64>;

type Operation = fn(i64, i64) -> Value;

/// With their precedences. Each comes before those that it starts with.
const OPERATORS: &[(&str, u8, Operation)] = &[
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("|", 3, |a, b| Some(a | b)),
    ("^", 4, |a, b| Some(a ^ b)),
    ("&", 5, |a, b| Some(a & b)),
    ("==", 6, |a, b| Some((a == b).into())),
    ("!=", 6, |a, b| Some((a != b).into())),
    ("<<", 8, |a, b| Some(a.wrapping_shl(b as u32))),
    (">>", 8, |a, b| Some(a.wrapping_shr(b as u32))),
    ("<=", 7, |a, b| Some((a <= b).into())),
    (">=", 7, |a, b| Some((a >= b).into())),
    ("<", 7, |a, b| Some((a < b).into())),
    (">", 7, |a, b| Some((a > b).into())),
    ("+", 9, |a, b| Some(a.wrapping_add(b))),
    ("-", 9, |a, b| Some(a.wrapping_sub(b))),
    ("*", 10, |a, b| Some(a.wrapping_mul(b))),
    ("/", 10, i64::checked_div),
    ("%", 10, i64::checked_rem),
];

pub fn holds(condition: &str, macros: &mut Macros, span: Span) -> Outcome<bool> {
    let text = macros.expand(&without_defined(condition, macros), span)?;
    let mut reader = Reader { rest: &text, span };
    let value = reader.conditional()?;
    match (reader.rest.trim(), value) {
        ("", Some(value)) => Ok(value != 0),
        ("", None) => Err(error("this condition divides by zero", span)),
        _ => Err(reader.unexpected()),
    }
}

/// Answers each `defined X` and `defined(X)`, before `X` can be expanded.
fn without_defined(mut text: &str, macros: &Macros) -> String {
    let mut result = String::new();
    while !text.is_empty() {
        let (piece, rest) = text.split_at(next_piece(text).1);
        text = rest;
        if piece != "defined" {
            result += piece;
            continue;
        }
        let opened = rest.trim_start().strip_prefix('(');
        let (name, rest) = split_name(opened.unwrap_or(rest));
        result += if opened.is_some() { "(" } else { " " };
        result += if macros.is_defined(name) { "1" } else { "0" };
        text = rest;
    }
    result
}

struct Reader<'t> {
    rest: &'t str,
    span: Span,
}

impl Reader<'_> {
    fn accept(&mut self, symbol: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(symbol);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn expect(&mut self, symbol: &str) -> Outcome<()> {
        match self.accept(symbol) {
            true => Ok(()),
            false => Err(self.unexpected()),
        }
    }

    fn unexpected(&self) -> Diagnostic {
        let title = match self.rest.trim() {
            "" => "this condition ends too soon".into(),
            rest => format!("this condition makes no sense from `{rest:.40}` on"),
        };
        error(title, self.span)
    }

    fn conditional(&mut self) -> Outcome<Value> {
        let test = self.binary(0)?;
        if !self.accept("?") {
            return Ok(test);
        }
        let yes = with_stack(|| self.conditional())?;
        self.expect(":")?;
        let no = with_stack(|| self.conditional())?;
        Ok(test.and_then(|test| if test != 0 { yes } else { no }))
    }

    /// An expression whose operators all bind more tightly than `outer`.
    fn binary(&mut self, outer: u8) -> Outcome<Value> {
        let mut left = self.operand()?;
        loop {
            let next = (OPERATORS.iter()).find(|one| self.rest.trim_start().starts_with(one.0));
            let Some(&(symbol, precedence, operation)) = next.filter(|one| one.1 > outer) else {
                return Ok(left);
            };
            self.accept(symbol);
            left = match (symbol, left, self.binary(precedence)?) {
                ("&&", Some(0), _) => Some(0),
                ("||", Some(value), _) if value != 0 => Some(1),
                (_, left, right) => left.zip(right).and_then(|(a, b)| operation(a, b)),
            };
        }
    }

    fn operand(&mut self) -> Outcome<Value> {
        let prefix: fn(i64) -> i64 = match () {
            () if self.accept("!") => |value| (value == 0).into(),
            () if self.accept("-") => i64::wrapping_neg,
            () if self.accept("~") => |value| !value,
            () if self.accept("+") => |value| value,
            () if self.accept("(") => {
                let inside = with_stack(|| self.conditional())?;
                return self.expect(")").map(|()| inside);
            }
            () => return self.word().map(Some),
        };
        Ok(with_stack(|| self.operand())?.map(prefix))
    }

    /// A number, or a name that is no macro's, which counts as 0.
    fn word(&mut self) -> Outcome<i64> {
        let (word, rest) = split_name(self.rest);
        let digits = word.trim_end_matches(['u', 'U', 'l', 'L']);
        let value = match word.as_bytes() {
            [] => None,
            [b'0', b'x' | b'X', ..] => i64::from_str_radix(&digits[2..], 16).ok(),
            [b'0', ..] => i64::from_str_radix(digits, 8).ok(),
            [b'1'..=b'9', ..] => digits.parse().ok(),
            _ if rest.starts_with('(') => {
                let title = format!("the macro `{word}` is not defined");
                return Err(error(title, self.span));
            }
            _ => Some(0),
        };
        let value = value.ok_or_else(|| self.unexpected())?;
        self.rest = rest;
        Ok(value)
    }
}
