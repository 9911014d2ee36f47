//! What a numeric literal means at a type for which Core has no literals.

use super::{Argument, Dict, Term, TermRef, Terms};
use crate::IntBits;
use crate::machine::Machine;
use crate::symbols::TyCon;
use crate::syntax::ast::Number;
use crate::types::{Ty, Types};

impl<'a> Terms<'a> {
    /// The calls that make `number` a `ty`, unless Core has literals of that type.
    pub fn number(
        self,
        types: &mut Types<'a>,
        number: Number<'a>,
        ty: Ty,
        dict: Dict,
    ) -> Option<TermRef<'a>> {
        let integer = types.con(TyCon::INTEGER, &[]);
        let whole = |number| {
            self.term(Term::Number(
                Number {
                    exponent: None,
                    ..number
                },
                integer,
                dict,
            ))
        };
        let (method, value) = match (types.head(ty), number.exponent) {
            (Some(TyCon::INTEGER), None) if number.radix != 10 && number.wide().is_none() => {
                let parts = [
                    Term::Int(number.radix.into()),
                    Term::Text(number.digits.as_bytes()),
                ];
                return Some(self.call("bigLiteral", &[], &parts.map(|part| self.term(part))));
            }
            (Some(TyCon::INTEGER | TyCon::DOUBLE | TyCon::FLOAT), _) => return None,
            (Some(head), _) if Machine::of(head, IntBits::default()).is_some() => return None,
            (_, None) => ("fromInteger", whole(number)),
            _ if let Some(parts) = small_ratio(number) => {
                let part = |part: i64| {
                    whole(Number {
                        digits: self.arena.alloc_str(&part.to_string()),
                        ..number
                    })
                };
                (
                    "fromRational",
                    self.call(":%", &[integer], &parts.map(part)),
                )
            }
            (_, Some(exponent)) => (
                "fromRational",
                self.call(
                    "decimalRatio",
                    &[],
                    &[whole(number), self.term(Term::Int(exponent))],
                ),
            ),
        };
        let arguments = [Argument::Dict(dict), Argument::Value(value)];
        Some(self.apply(self.call(method, &[ty], &[]), &arguments))
    }
}

/// A fractional literal in its lowest terms, if those are small.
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
    Some(parts)
}
