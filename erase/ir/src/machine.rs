//! Integers of a fixed width, and single floats.
//!
//! One of 64 bits is raw, and has a box as a float does. A narrower one is the ordinary integer of
//! the same value, and a single float is the integer of its bits, so neither is ever boxed.

use super::{Atom, Comparison, Effect, FloatOp, Rep};
use std::ops::RangeInclusive;

/// A type of integers that a word can hold, from the narrowest to the widest.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[allow(missing_docs, reason = "each is the Rust type of that name")]
pub enum Narrow {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
}

impl Narrow {
    /// Every one, in order.
    pub const ALL: [Self; 6] = [
        Self::U8,
        Self::I8,
        Self::U16,
        Self::I16,
        Self::U32,
        Self::I32,
    ];

    /// How many bits it has.
    pub fn bits(self) -> u32 {
        8 << (self as u32 / 2)
    }

    /// Whether it has negative values.
    pub fn is_signed(self) -> bool {
        self as u32 % 2 == 1
    }

    /// Its values.
    pub fn range(self) -> RangeInclusive<i64> {
        let least = -(i64::from(self.is_signed()) << (self.bits() - 1));
        least..=least + (1 << self.bits()) - 1
    }
}

/// An operation on two lots of raw bits. `S` and `U` say whether it takes them to have a sign.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[allow(missing_docs, reason = "each is the Core primitive of that name")]
pub enum BitsOp {
    Add,
    Sub,
    Mul,
    SMulHigh,
    UMulHigh,
    SDiv,
    UDiv,
    SRem,
    URem,
    FloorDiv,
    Mod,
    And,
    Or,
    Xor,
    Shl,
    SShr,
    UShr,
    Rotl,
}

/// An operation on these numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum MachineOp {
    /// Computes with raw bits.
    Bits(BitsOp),
    /// Compares raw bits.
    Compare(Comparison),
    /// How many raw bits are ones.
    Popcount,
    /// How many zeros lead.
    Clz,
    /// How many zeros trail.
    Ctz,
    /// The integer of a narrow type that has the same low bits.
    Wrap(Narrow),
    /// The same integer, which is of that type. It tells the choice of layouts so.
    Assume(Narrow),
    /// Truncates a raw float, and saturates.
    Saturate(Narrow),
    /// Extends an integer's sign.
    IntToBits,
    /// Keeps the low 63 bits.
    BitsToInt,
    /// Reinterprets a raw float.
    FloatAsBits,
    /// Reinterprets raw bits.
    BitsAsFloat,
    /// The raw float nearest to raw bits that have a sign.
    SignedToFloat,
    /// The same for those that have none.
    UnsignedToFloat,
    /// Truncates a raw float, and saturates.
    FloatToSigned,
    /// The same, without a sign.
    FloatToUnsigned,
    /// Computes with two single floats.
    Single(FloatOp),
    /// Widens a single float.
    SingleToFloat,
    /// Rounds a raw float.
    FloatToSingle,
}

impl MachineOp {
    /// What it takes and gives.
    pub fn signature(self) -> (&'static [Rep], Rep) {
        use {MachineOp::*, Rep::Float, Rep::Int};
        match self {
            Bits(_) => (&[Rep::Bits; 2], Rep::Bits),
            Compare(_) => (&[Rep::Bits; 2], Int),
            Popcount | Clz | Ctz | BitsToInt => (&[Rep::Bits], Int),
            Wrap(_) | Assume(_) => (&[Int], Int),
            Saturate(_) | FloatToSingle => (&[Float], Int),
            IntToBits => (&[Int], Rep::Bits),
            FloatAsBits | FloatToSigned | FloatToUnsigned => (&[Float], Rep::Bits),
            BitsAsFloat | SignedToFloat | UnsignedToFloat => (&[Rep::Bits], Float),
            Single(_) => (&[Int; 2], Int),
            SingleToFloat => (&[Int], Float),
        }
    }

    pub(super) fn effect(self) -> Effect {
        use BitsOp::{FloorDiv, Mod, SDiv, SRem, UDiv, URem};
        match self {
            MachineOp::Bits(SDiv | UDiv | SRem | URem | FloorDiv | Mod) => Effect::Guarded,
            _ => Effect::None,
        }
    }

    /// The narrow type that its result is of, if there is one.
    pub fn narrow_result(self) -> Option<Narrow> {
        use MachineOp::*;
        match self {
            Wrap(narrow) | Assume(narrow) | Saturate(narrow) => Some(narrow),
            Single(_) | FloatToSingle => Some(Narrow::U32),
            _ => None,
        }
    }

    /// Its result, if the operands are constants and every processor would agree.
    pub fn fold(self, operands: &[Atom]) -> Option<Atom> {
        use MachineOp::*;
        Some(match (self, operands) {
            (Bits(op), &[Atom::Bits(a), Atom::Bits(b)]) => Atom::Bits(op.fold(a, b)?),
            (Compare(comparison), &[Atom::Bits(a), Atom::Bits(b)]) => {
                Atom::Int(i64::from(match comparison {
                    Comparison::Less => (a as i64) < b as i64,
                    Comparison::AtMost => a as i64 <= b as i64,
                    Comparison::Below => a < b,
                    _ => a == b,
                }))
            }
            (Popcount, &[Atom::Bits(a)]) => Atom::Int(a.count_ones().into()),
            (Clz, &[Atom::Bits(a)]) => Atom::Int(a.leading_zeros().into()),
            (Ctz, &[Atom::Bits(a)]) => Atom::Int(a.trailing_zeros().into()),
            (Wrap(narrow) | Assume(narrow), &[Atom::Int(n)]) => {
                let least = *narrow.range().start();
                Atom::Int((n - least).rem_euclid(1 << narrow.bits()) + least)
            }
            (IntToBits, &[Atom::Int(n)]) => Atom::Bits(n as u64),
            (BitsToInt, &[Atom::Bits(a)]) => Atom::Int((a << 1) as i64 >> 1),
            (FloatAsBits, &[Atom::Float(bits)]) => Atom::Bits(bits),
            (BitsAsFloat, &[Atom::Bits(bits)]) => Atom::Float(bits),
            (FloatToSingle, &[Atom::Float(bits)]) if !f64::from_bits(bits).is_nan() => {
                Atom::Int((f64::from_bits(bits) as f32).to_bits().into())
            }
            (SingleToFloat, &[Atom::Int(a)]) => Atom::Float(f64::from(single(a)?).to_bits()),
            (Single(op), &[Atom::Int(a), Atom::Int(b)]) => {
                let (a, b) = (single(a)?, single(b)?);
                let result = match op {
                    FloatOp::Add => a + b,
                    FloatOp::Sub => a - b,
                    FloatOp::Mul => a * b,
                    FloatOp::Div => a / b,
                    _ => return None,
                };
                (!result.is_nan()).then(|| Atom::Int(result.to_bits().into()))?
            }
            _ => return None,
        })
    }
}

/// The single float with these bits, unless it is a NaN.
fn single(bits: i64) -> Option<f32> {
    Some(f32::from_bits(bits as u32)).filter(|single| !single.is_nan())
}

impl BitsOp {
    fn fold(self, a: u64, b: u64) -> Option<u64> {
        let (x, y) = (i128::from(a as i64), i128::from(b as i64));
        Some(match self {
            BitsOp::Add => a.wrapping_add(b),
            BitsOp::Sub => a.wrapping_sub(b),
            BitsOp::Mul => a.wrapping_mul(b),
            BitsOp::SMulHigh => ((x * y) >> 64) as u64,
            BitsOp::UMulHigh => ((u128::from(a) * u128::from(b)) >> 64) as u64,
            BitsOp::SDiv => x.checked_div(y)? as u64,
            BitsOp::UDiv => a.checked_div(b)?,
            BitsOp::SRem => x.checked_rem(y)? as u64,
            BitsOp::URem => a.checked_rem(b)?,
            BitsOp::FloorDiv => (x * y.signum()).checked_div_euclid(y.abs())? as u64,
            BitsOp::Mod => ((x.checked_rem(y)? + y) % y) as u64,
            BitsOp::And => a & b,
            BitsOp::Or => a | b,
            BitsOp::Xor => a ^ b,
            BitsOp::Shl => a.wrapping_shl(b as u32),
            BitsOp::SShr => (a as i64).wrapping_shr(b as u32) as u64,
            BitsOp::UShr => a.wrapping_shr(b as u32),
            BitsOp::Rotl => a.rotate_left(b as u32),
        })
    }
}
