//! The primitives on sized integers. Each finds the exact result, and wraps it.

use dashu_int::IBig;

use super::heap::Value;
use super::machine::{Machine, Running};
use super::primitives::{int, truth};
use crate::{BuiltinTag, SizedOp, Width};

/// The value with the low bits of `number`.
pub fn value(width: Width, number: i128) -> Value {
    match width.bits() {
        64 => Value::Bits(number as u64),
        _ => Value::Number(width.wrap(number) as i64),
    }
}

pub fn number(width: Width, value: Value) -> i128 {
    match value {
        Value::Bits(bits) => width.wrap(bits.into()),
        _ => value.number().into(),
    }
}

impl Machine<'_> {
    pub fn sized(&mut self, width: Width, op: SizedOp, [a, b, c]: [Value; 3]) -> Running<Value> {
        use SizedOp::*;
        let (bits, range) = (width.bits(), width.range());
        let (x, y) = (|| number(width, a), || number(width, b));
        let pattern = || x() as u128 & ((1 << bits) - 1);
        let count = || b.number().rem_euclid(bits.into()) as u32;
        let overflows = |exact: Option<i128>| truth(exact.is_none_or(|it| !range.contains(&it)));
        let exact = match op {
            Add => x() + y(),
            Sub => x() - y(),
            Mul => x().wrapping_mul(y()),
            MulHigh => x().wrapping_mul(y()) >> bits,
            Div | Rem | FloorDiv | Mod if y() == 0 => {
                return Err(self.raise(BuiltinTag::Div, Value::UNIT));
            }
            Div => x() / y(),
            Rem => x() % y(),
            FloorDiv => (x() * y().signum()).div_euclid(y().abs()),
            Mod => (x() % y() + y()) % y(),
            And => x() & y(),
            Or => x() | y(),
            Xor => x() ^ y(),
            Shl => x() << count(),
            Shr => x() >> count(),
            Rotl => (pattern() << count() | pattern() >> (bits - count())) as i128,
            FromInt => a.number().into(),
            FromBits => number(Width::Word64, a),
            FromInteger => {
                let low = &*self.heap.whole(a) & IBig::from(u64::MAX);
                i128::try_from(low).expect("it has 64 bits")
            }
            FromFloat => (a.float() as i128).clamp(*range.start(), *range.end()),
            Load => {
                let place = self.part_of(a, b, (bits / 8).into())?;
                let bytes = self.heap.contents(a)[place].iter();
                bytes.rfold(0, |high, &byte| high << 8 | i128::from(byte))
            }
            Store => {
                let bytes = number(width, c).to_le_bytes();
                return self.write_bytes(a, b, &bytes[..bits as usize / 8]);
            }
            Eq => return Ok(truth(x() == y())),
            Lt => return Ok(truth(x() < y())),
            Le => return Ok(truth(x() <= y())),
            AddOverflows => return Ok(overflows(x().checked_add(y()))),
            SubOverflows => return Ok(overflows(x().checked_sub(y()))),
            MulOverflows => return Ok(overflows(x().checked_mul(y()))),
            Popcount => return Ok(int(pattern().count_ones().into())),
            Clz => return Ok(int((pattern().leading_zeros() + bits - 128).into())),
            Ctz => return Ok(int(pattern().trailing_zeros().min(bits).into())),
            ToInt => return Ok(int(x() as i64)),
            ToBits => return Ok(Value::Bits(x() as u64)),
            ToInteger => return Ok(self.heap.integer(x().into())),
            ToFloat => return Ok(Value::Float(x() as f64)),
            ToText => return Ok(self.heap.text(x().to_string())),
        };
        Ok(value(width, exact))
    }
}
