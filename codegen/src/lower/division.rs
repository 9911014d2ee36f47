//! Division by a constant, as in Granlund and Montgomery, "Division by Invariant Integers using
//! Multiplication".
//!
//! Cranelift does the same for any 64 bits. An integer has only 63, so its multiplier always fits a
//! signed word, and the product needs no correction. The sign is taken from the dividend, which is
//! ready before the product is.

use super::Lowerer;
use cranelift_codegen::ir::{InstBuilder, Value};
use sheer_runtime::abi::int_word;

/// A positive divisor, and how to multiply by its reciprocal.
#[derive(Clone, Copy)]
pub struct Reciprocal {
    divisor: i64,
    multiplier: i64,
    shift: u32,
}

impl Reciprocal {
    /// A power of two has none, since shifts are quicker.
    pub fn of(divisor: i64) -> Option<Self> {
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
    pub(super) fn quotient(&mut self, word: Value, by: Reciprocal) -> Value {
        let (estimate, sign) = self.estimate(word, by);
        let quotient = self.builder.ins().isub(estimate, sign);
        self.tag_int(quotient)
    }

    pub(super) fn remainder(&mut self, word: Value, by: Reciprocal) -> Value {
        let (estimate, sign) = self.estimate(word, by);
        let divisor = self.word(int_word(by.divisor) as i64);
        let excess = self.builder.ins().band(sign, divisor);
        let rest = self.builder.ins().isub(word, excess);
        let product = self.builder.ins().imul(estimate, divisor);
        self.builder.ins().isub(rest, product)
    }

    /// The quotient as a plain number, plus the second value: -1 for a negative dividend, or else 0.
    fn estimate(&mut self, word: Value, by: Reciprocal) -> (Value, Value) {
        let multiplier = self.word(by.multiplier);
        let high = self.builder.ins().smulhi(word, multiplier);
        let estimate = self.builder.ins().sshr_imm_u(high, i64::from(by.shift));
        (estimate, self.builder.ins().sshr_imm_u(word, 63))
    }
}
