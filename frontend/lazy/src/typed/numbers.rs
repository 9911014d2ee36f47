//! What a numeric literal means at a type for which Core has no literals.

use sheer_core::INT_MAX;

use super::{Argument, Dict, Term, TermRef, Terms};
use crate::symbols::TyCon;
use crate::syntax::ast::Number;
use crate::types::{Ty, Types};

impl<'a> Terms<'a> {
    /// The calls that make `number` a `ty`, unless that is `Int`, `Double` or `Float`.
    pub fn number(
        self,
        types: &mut Types<'a>,
        number: Number<'a>,
        ty: Ty,
        dict: Dict,
    ) -> Option<TermRef<'a>> {
        let (method, value) = match (types.head(ty), number.exponent) {
            (Some(TyCon::INT | TyCon::DOUBLE | TyCon::FLOAT), _) => return None,
            (Some(TyCon::INTEGER), None) => return Some(self.integer(number)),
            (_, None) => ("fromInteger", self.integer(number)),
            _ if let Some(parts) = small_ratio(number) => {
                let (integer, parts) = (
                    types.con(TyCon::INTEGER, &[]),
                    parts.map(|part| self.small(part)),
                );
                ("fromRational", self.call(":%", &[integer], &parts))
            }
            (_, Some(exponent)) => {
                let parts = [self.integer(number), self.term(Term::Int(exponent))];
                ("fromRational", self.call("decimalRatio", &[], &parts))
            }
        };
        let arguments = [Argument::Dict(dict), Argument::Value(value)];
        Some(self.apply(self.call(method, &[ty], &[]), &arguments))
    }

    fn small(self, value: i64) -> TermRef<'a> {
        self.call("Small", &[], &[self.term(Term::Int(value))])
    }

    fn integer(self, number: Number<'a>) -> TermRef<'a> {
        if let Some(value) = number.small() {
            return self.small(value);
        }
        let parts = [
            Term::Int(number.radix.into()),
            Term::Text(number.digits.as_bytes()),
        ];
        self.call("bigLiteral", &[], &parts.map(|part| self.term(part)))
    }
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
    parts.iter().all(|&part| part <= INT_MAX).then_some(parts)
}
