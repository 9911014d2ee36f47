//! Division that rounds down, and division by a constant, as in Granlund and Montgomery, "Division by
//! Invariant Integers using Multiplication".
//!
//! Cranelift does the same for any 64 bits. An integer has only 63, so its multiplier always fits a
//! signed word, and the product needs no correction. The sign is taken from the dividend, which is
//! ready before the product is.

use super::Lowerer;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use sheer_ir::{Arithmetic, Atom};
use sheer_runtime::abi::int_word;

/// A positive divisor, and how to multiply by its reciprocal.
#[derive(Clone, Copy)]
struct Reciprocal {
    divisor: i64,
    multiplier: i64,
    shift: u32,
}

impl Reciprocal {
    /// A power of two has none, since shifts are quicker.
    fn of(divisor: i64) -> Option<Self> {
        (divisor > 0 && divisor.count_ones() > 1).then(|| {
            let shift = divisor.ilog2();
            Self {
                divisor,
                multiplier: ((1 << (63 + shift)) / i128::from(divisor) + 1) as i64,
                shift,
            }
        })
    }
}

impl Lowerer<'_> {
    /// The result of `op`, if that is a division for which the divisor gives a short cut.
    pub(super) fn divide_by_constant(
        &mut self,
        op: Arithmetic,
        word: Value,
        divisor: Atom,
    ) -> Option<Value> {
        let Atom::Int(divisor @ 1..) = divisor else {
            return None;
        };
        Some(match (op, Reciprocal::of(divisor)) {
            (Arithmetic::Div, Some(by)) => self.quotient(word, by),
            (Arithmetic::Rem, Some(by)) => self.remainder(word, by),
            (Arithmetic::FloorDiv, Some(by)) => self.floor_quotient(word, by),
            (Arithmetic::Mod, Some(by)) => self.floor_remainder(word, by),
            (Arithmetic::FloorDiv, None) => {
                let shifted = (self.builder.ins()).sshr_imm_u(word, i64::from(divisor.ilog2()));
                self.builder.ins().band_imm_s(shifted, !1)
            }
            (Arithmetic::Mod, None) => {
                (self.builder.ins()).band_imm_u(word, int_word(divisor - 1) as i64)
            }
            _ => return None,
        })
    }

    fn quotient(&mut self, word: Value, by: Reciprocal) -> Value {
        let (estimate, sign) = self.estimate(word, by);
        let quotient = self.builder.ins().isub(estimate, sign);
        self.tag_int(quotient)
    }

    fn remainder(&mut self, word: Value, by: Reciprocal) -> Value {
        let (estimate, sign) = self.estimate(word, by);
        let divisor = self.word(int_word(by.divisor) as i64);
        let excess = self.builder.ins().band(sign, divisor);
        let rest = self.builder.ins().isub(word, excess);
        let product = self.builder.ins().imul(estimate, divisor);
        self.builder.ins().isub(rest, product)
    }

    /// The complement of a negative dividend is not negative, and so is that of its quotient.
    fn floor_quotient(&mut self, word: Value, by: Reciprocal) -> Value {
        let sign = self.builder.ins().sshr_imm_u(word, 63);
        let sign = self.tag_int(sign);
        let natural = self.builder.ins().bxor(word, sign);
        let (quotient, _) = self.estimate(natural, by);
        let quotient = self.tag_int(quotient);
        self.builder.ins().bxor(quotient, sign)
    }

    /// The estimate is the quotient rounded down, but one less for a negative multiple of the divisor.
    fn floor_remainder(&mut self, word: Value, by: Reciprocal) -> Value {
        let (estimate, _) = self.estimate(word, by);
        let (divisor, zero) = (self.word(int_word(by.divisor) as i64), self.word(0));
        let product = self.builder.ins().imul(estimate, divisor);
        let rest = self.builder.ins().isub(word, product);
        let is_whole = self.builder.ins().icmp(IntCC::Equal, rest, divisor);
        self.builder.ins().select(is_whole, zero, rest)
    }

    /// The quotient as a plain number, plus the second value: -1 for a negative dividend, or else 0.
    fn estimate(&mut self, word: Value, by: Reciprocal) -> (Value, Value) {
        let multiplier = self.word(by.multiplier);
        let high = self.builder.ins().smulhi(word, multiplier);
        let estimate = self.builder.ins().sshr_imm_u(high, i64::from(by.shift));
        (estimate, self.builder.ins().sshr_imm_u(word, 63))
    }

    /// The quotient of `a` and `b` rounded down, given the `truncated` one as a plain number.
    pub(super) fn round_down(&mut self, truncated: Value, a: Value, b: Value) -> Value {
        let product = self.builder.ins().imul(truncated, b);
        let remainder = self.builder.ins().isub(a, product);
        let rounds_down = self.opposes(remainder, b);
        self.builder.ins().iadd(truncated, rounds_down)
    }

    /// The remainder that has the sign of the divisor.
    pub(super) fn modulus(&mut self, a: Value, b: Value) -> Value {
        let remainder = self.builder.ins().srem(a, b);
        let rounds_down = self.opposes(remainder, b);
        let correction = self.builder.ins().band(rounds_down, b);
        self.builder.ins().iadd(remainder, correction)
    }

    /// All ones if a remainder is not zero and differs in sign from its divisor, and otherwise zero.
    fn opposes(&mut self, remainder: Value, divisor: Value) -> Value {
        let is_negative = (self.builder.ins()).icmp_imm_s(IntCC::SignedLessThan, divisor, 0);
        let negated = self.builder.ins().ineg(remainder);
        let signed = self.builder.ins().select(is_negative, negated, remainder);
        self.builder.ins().sshr_imm_u(signed, 63)
    }
}
