//! The primitives that stay inside the machine.

use std::ops::Range;

use smallvec::smallvec;

use super::heap::{Value, Values};
use super::machine::{Machine, Running, Stop};
use crate::{BuiltinTag, INT_MAX, INT_MIN, Primitive};

/// Wraps to 63 bits.
fn int(number: i64) -> Value {
    Value::Number(number << 1 >> 1)
}

pub fn truth(holds: bool) -> Value {
    Value::Number(holds.into())
}

/// The result of a primitive on two integers, unless it is another primitive or it raises.
#[inline]
pub fn arithmetic(primitive: Primitive, a: i64, b: i64) -> Option<Value> {
    use Primitive::*;
    Some(match primitive {
        Add => int(a + b),
        Sub => int(a - b),
        Mul => int(a.wrapping_mul(b)),
        Div => int(a.checked_div(b)?),
        Rem => int(a.checked_rem(b)?),
        And => int(a & b),
        Or => int(a | b),
        Xor => int(a ^ b),
        Shl => int(a << (b & 63)),
        Shr => int(a >> (b & 63)),
        Eq => truth(a == b),
        Ne => truth(a != b),
        Lt => truth(a < b),
        Le => truth(a <= b),
        Gt => truth(a > b),
        Ge => truth(a >= b),
        _ => return None,
    })
}

impl Machine<'_> {
    /// The arguments that a primitive does not take are unset.
    pub fn primitive(&mut self, primitive: Primitive, [a, b, c]: [Value; 3]) -> Running<Value> {
        use Primitive::*;
        if let (Value::Number(a), Value::Number(b)) = (a, b)
            && let Some(result) = arithmetic(primitive, a, b)
        {
            return Ok(result);
        }
        if let Some(result) = float_primitive(primitive, a, b) {
            return Ok(result);
        }
        let heap = &mut self.heap;
        Ok(match primitive {
            Div | Rem => return Err(self.raise(BuiltinTag::Div, Value::UNIT)),
            CharToInt => a,
            IntToChar => int(a.number() & 0xFF),
            CharToText => heap.text([a.number() as u8]),
            IntToText => heap.text(a.number().to_string()),
            FloatToText => heap.text(format!("{:?}", a.float())),
            TextToFloat => {
                let text = String::from_utf8_lossy(heap.contents(a));
                Value::Float(text.parse().unwrap_or(f64::NAN))
            }
            TextLength | BytesLength => int(heap.contents(a).len() as i64),
            TextGet | BytesGet => {
                let range = self.part_of(a, b, 1)?;
                int(self.heap.contents(a)[range.start].into())
            }
            TextSub | BytesToText => {
                let range = self.part_of(a, b, c.number())?;
                self.heap.text(self.heap.contents(a)[range].to_vec())
            }
            TextAppend => heap.text([heap.contents(a), heap.contents(b)].concat()),
            TextEq => truth(heap.contents(a) == heap.contents(b)),
            TextCompare => int(heap.contents(a).cmp(heap.contents(b)) as i64),
            BytesMake => {
                let zeroes = self.filled(a, 0)?;
                Value::Bytes(self.heap.bytes(zeroes))
            }
            BytesSet => self.write_bytes(a, b, &[c.number() as u8])?,
            BytesWrite => {
                let text = heap.contents(c).to_vec();
                self.write_bytes(a, b, &text)?
            }
            RefNew => Value::Ref(heap.values(smallvec![a])),
            RefGet => heap.slots(a.object())[0],
            RefSet => {
                heap.slots_mut(a.object())[0] = b;
                Value::UNIT
            }
            RefSame => truth(a.object() == b.object()),
            ArrayMake => {
                let slots = Values::from_vec(self.filled(a, b)?);
                Value::Array(self.heap.values(slots))
            }
            ArrayEmpty => Value::Array(heap.values(smallvec![])),
            ArrayLength => int(heap.slots(a.object()).len() as i64),
            ArrayGet => *self.element(a, b)?,
            ArraySet => {
                *self.element(a, b)? = c;
                Value::UNIT
            }
            Equal => truth(self.equal(a, b)?),
            Exception => Value::Tag(heap.bytes(heap.contents(a).to_vec())),
            Exn => Value::Exn(heap.values(smallvec![a, b])),
            Raise => return Err(Stop::Raise(a)),
            Error => return Err(Stop::failure([b"error: ", heap.contents(a)].concat())),
            _ => return self.effect(primitive, a, b),
        })
    }

    /// `length` places from `start`, which must lie within `size`.
    pub fn range(&mut self, size: usize, start: Value, length: i64) -> Running<Range<usize>> {
        let start = start.number();
        if start < 0 || length < 0 || (start + length) as u64 > size as u64 {
            return Err(self.raise(BuiltinTag::Subscript, Value::UNIT));
        }
        Ok(start as usize..(start + length) as usize)
    }

    fn part_of(&mut self, bytes: Value, start: Value, length: i64) -> Running<Range<usize>> {
        self.range(self.heap.contents(bytes).len(), start, length)
    }

    fn element(&mut self, array: Value, index: Value) -> Running<&mut Value> {
        let range = self.range(self.heap.slots(array.object()).len(), index, 1)?;
        Ok(&mut self.heap.slots_mut(array.object())[range.start])
    }

    fn write_bytes(&mut self, bytes: Value, start: Value, source: &[u8]) -> Running<Value> {
        let range = self.part_of(bytes, start, source.len() as i64)?;
        self.heap.contents_mut(bytes)[range].copy_from_slice(source);
        Ok(Value::UNIT)
    }

    fn filled<T: Clone>(&mut self, length: Value, filler: T) -> Running<Vec<T>> {
        let length = self.range(usize::MAX, Value::UNIT, length.number())?.end;
        let mut items = Vec::new();
        if length > self.limits.heap / size_of::<T>() || items.try_reserve_exact(length).is_err() {
            return Err(Stop::out_of_memory(self.limits));
        }
        items.resize(length, filler);
        Ok(items)
    }
}

fn float_primitive(primitive: Primitive, a: Value, b: Value) -> Option<Value> {
    use Primitive::*;
    let unary = |function: fn(f64) -> f64| Value::Float(function(a.float()));
    let binary = |function: fn(f64, f64) -> f64| Value::Float(function(a.float(), b.float()));
    Some(match primitive {
        FAdd => binary(|x, y| x + y),
        FSub => binary(|x, y| x - y),
        FMul => binary(|x, y| x * y),
        FDiv => binary(|x, y| x / y),
        FPow => binary(libm::pow),
        FAtan2 => binary(libm::atan2),
        FNeg => unary(|x| -x),
        FAbs => unary(libm::fabs),
        FSqrt => unary(libm::sqrt),
        FFloor => unary(libm::floor),
        FCeil => unary(libm::ceil),
        FExp => unary(libm::exp),
        FLog => unary(libm::log),
        FSin => unary(libm::sin),
        FCos => unary(libm::cos),
        FTan => unary(libm::tan),
        FEq => truth(a.float() == b.float()),
        FLt => truth(a.float() < b.float()),
        FLe => truth(a.float() <= b.float()),
        IntToFloat => Value::Float(a.number() as f64),
        FloatToInt => Value::Number((a.float() as i64).clamp(INT_MIN, INT_MAX)),
        _ => return None,
    })
}
