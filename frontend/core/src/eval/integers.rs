//! The primitives on `Integer`.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};

use super::heap::Value;
use super::machine::{Machine, Running, Stop};
use super::primitives::{int, truth};
use crate::{BuiltinTag, Integer, Primitive};

/// The most bytes that a shift or a power may give, whatever the heap's limit is.
const LARGEST: usize = 1 << 33;

impl Machine<'_> {
    /// The result of a primitive, if it is one of these.
    pub fn integer(&mut self, primitive: Primitive, a: Value, b: Value) -> Running<Option<Value>> {
        use Primitive::*;
        self.check_integer(primitive, a, b)?;
        let (x, y) = (|| self.heap.whole(a), || self.heap.whole(b));
        let number = match primitive {
            IntegerAdd => &*x() + &*y(),
            IntegerSub => &*x() - &*y(),
            IntegerMul => &*x() * &*y(),
            IntegerDiv => &*x() / &*y(),
            IntegerRem => &*x() % &*y(),
            IntegerFloorDiv => floored(&x(), &y()).0,
            IntegerMod => floored(&x(), &y()).1,
            IntegerAnd => &*x() & &*y(),
            IntegerOr => &*x() | &*y(),
            IntegerXor => &*x() ^ &*y(),
            IntegerGcd if x().is_zero() && y().is_zero() => IBig::ZERO,
            IntegerGcd => (&*x()).gcd(&*y()).into(),
            IntegerShl => &*x() << b.number() as usize,
            IntegerShr => &*x() >> b.number() as usize,
            IntegerPow => x().pow(b.number() as usize),
            IntegerBits => bits(&x()).into(),
            IntegerPopcount => (&*x()).unsigned_abs().count_ones().into(),
            IntToInteger => a.number().into(),
            FloatToInteger => format!("{:.0}", a.float().trunc())
                .parse()
                .unwrap_or_default(),
            TextToInteger => return self.read_integer(a).map(Some),
            IntegerEq => return Ok(Some(truth(x() == y()))),
            IntegerLt => return Ok(Some(truth(x() < y()))),
            IntegerLe => return Ok(Some(truth(x() <= y()))),
            IntegerToInt => {
                let low = i64::try_from(&*x() & IBig::from(i64::MAX));
                return Ok(low.ok().map(int));
            }
            IntegerToFloat => return Ok(Some(Value::Float(x().to_f64().value()))),
            IntegerToText => {
                let digits = x().to_string();
                return Ok(Some(self.heap.text(digits)));
            }
            _ => return Ok(None),
        };
        Ok(Some(self.heap.integer(number)))
    }

    fn check_integer(&mut self, primitive: Primitive, a: Value, b: Value) -> Running<()> {
        use Primitive::*;
        let least_bits = match (primitive, b) {
            (IntegerDiv | IntegerRem | IntegerFloorDiv | IntegerMod, Value::Number(0)) => {
                return Err(self.raise(BuiltinTag::Div, Value::UNIT));
            }
            (IntegerShl | IntegerShr | IntegerPow, Value::Number(..0)) => {
                return Err(self.raise(BuiltinTag::Subscript, Value::UNIT));
            }
            (IntegerShl, Value::Number(count)) if !self.heap.whole(a).is_zero() => count as usize,
            (IntegerPow, Value::Number(count)) => {
                (bits(&self.heap.whole(a)).saturating_sub(1)).saturating_mul(count as usize)
            }
            _ => 0,
        };
        match least_bits / 8 > self.limits.heap.min(LARGEST) {
            true => Err(Stop::out_of_memory(self.limits)),
            false => Ok(()),
        }
    }

    fn read_integer(&mut self, text: Value) -> Running<Value> {
        match String::from_utf8_lossy(self.heap.contents(text)).parse() {
            Ok(Integer(number)) => Ok(self.heap.integer((*number).clone())),
            Err(reason) => {
                let message = self.heap.text(reason);
                Err(self.raise(BuiltinTag::Fail, message))
            }
        }
    }
}

fn bits(number: &IBig) -> usize {
    number.unsigned_abs().bit_len()
}

/// The quotient rounded down, and what that leaves.
fn floored(dividend: &IBig, divisor: &IBig) -> (IBig, IBig) {
    let (quotient, remainder) = dividend.div_rem(divisor);
    match remainder.is_zero() || remainder.sign() == divisor.sign() {
        true => (quotient, remainder),
        false => (quotient - 1, remainder + divisor),
    }
}
