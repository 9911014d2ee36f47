//! The primitives that stay inside the machine.

use std::ops::Range;

use smallvec::smallvec;

use super::floats;
use super::heap::{Value, Values};
use super::machine::{Machine, Running, Stop};
use crate::{BuiltinTag, Primitive};

/// Wraps to 63 bits.
pub fn int(number: i64) -> Value {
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
        FloorDiv => int((a * b.signum()).checked_div_euclid(b.abs())?),
        Mod => int((a.checked_rem(b)? + b) % b),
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
    pub fn primitive(&mut self, primitive: Primitive, arguments: &[Value; 6]) -> Running<Value> {
        use Primitive::*;
        let [a, b, c, d, ..] = *arguments;
        if let (Value::Number(a), Value::Number(b)) = (a, b)
            && let Some(result) = arithmetic(primitive, a, b)
        {
            return Ok(result);
        }
        if let Some(result) = floats::primitive(primitive, a, b, c) {
            return Ok(result);
        }
        let heap = &mut self.heap;
        Ok(match primitive {
            Div | Rem | FloorDiv | Mod => return Err(self.raise(BuiltinTag::Div, Value::UNIT)),
            CharToInt => a,
            IntToChar => int(a.number() & 0xFF),
            CharToText => heap.text([a.number() as u8]),
            IntToText => heap.text(a.number().to_string()),
            FloatToText => heap.text(format!("{:?}", a.float())),
            Float32ToText => heap.text(format!("{:?}", floats::single(a))),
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
            BytesFill => {
                let range = self.part_of(a, b, c.number())?;
                self.heap.contents_mut(a)[range].fill(d.number() as u8);
                Value::UNIT
            }
            BytesCopy => {
                let source = self.part_of(c, d, arguments[4].number())?;
                let source = self.heap.contents(c)[source].to_vec();
                self.write_bytes(a, b, &source)?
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
            ArrayGet => self.slice(a, b, 1)?[0],
            ArraySet => {
                self.slice(a, b, 1)?[0] = c;
                Value::UNIT
            }
            ArrayFill => {
                self.slice(a, b, c.number())?.fill(d);
                Value::UNIT
            }
            ArrayCopy => {
                let source = self.slice(c, d, arguments[4].number())?.to_vec();
                (self.slice(a, b, source.len() as i64)?).copy_from_slice(&source);
                Value::UNIT
            }
            Freeze | Thaw => Value::Array(heap.values(heap.slots(a.object()).into())),
            Equal => truth(self.equal(a, b)?),
            Exception => Value::Tag(heap.values(smallvec![a, Value::UNIT])),
            ExceptionWith => Value::Tag(heap.values(smallvec![a, b])),
            ExnToText => Value::Text(heap.bytes(super::uncaught::show(heap, a))),
            Exn => Value::Exn(heap.values(smallvec![a, b])),
            Raise => return Err(Stop::Raise(a)),
            Error => return Err(Stop::failure([b"error: ", heap.contents(a)].concat())),
            _ if let Some((width, op)) = primitive.as_sized() => {
                self.sized(width, op, [a, b, c])?
            }
            _ => match self.integer(primitive, a, b)? {
                Some(result) => result,
                None => self.effect(primitive, [a, b, c, d])?,
            },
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

    pub fn part_of(&mut self, bytes: Value, start: Value, length: i64) -> Running<Range<usize>> {
        self.range(self.heap.contents(bytes).len(), start, length)
    }

    fn slice(&mut self, array: Value, start: Value, length: i64) -> Running<&mut [Value]> {
        let range = self.range(self.heap.slots(array.object()).len(), start, length)?;
        Ok(&mut self.heap.slots_mut(array.object())[range])
    }

    pub fn write_bytes(&mut self, bytes: Value, start: Value, source: &[u8]) -> Running<Value> {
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
