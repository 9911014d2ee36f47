//! `#equal`: comparison by structure, left to right and depth first.

use super::heap::Value;
use super::machine::{Machine, PENDING_BYTES, Running, Stop};
use crate::BuiltinTag;

impl Machine<'_> {
    pub fn equal(&mut self, mut left: Value, mut right: Value) -> Running<bool> {
        use Value::*;
        // Pairs of objects of one size, and the next field of each to compare.
        let mut pending = Vec::new();
        loop {
            match (left, right) {
                (Number(a), Number(b)) if a == b => {}
                (Float(a), Float(b)) if a == b => {}
                (Bits(a), Bits(b)) if a == b => {}
                (Large(_), Large(_)) if self.heap.whole(left) == self.heap.whole(right) => {}
                (Tag(a), Tag(b)) if a == b => {}
                (Text(_), Text(_)) | (Bytes(_), Bytes(_))
                    if self.heap.contents(left) == self.heap.contents(right) => {}
                (Block(a, _), Block(b, _)) if a != b => return Ok(false),
                (Block(_, a), Block(_, b))
                | (Ref(a), Ref(b))
                | (Array(a), Array(b))
                | (Exn(a), Exn(b)) => match (self.heap.slots(a).len(), self.heap.slots(b).len()) {
                    (0, 0) => {}
                    (size, other) if size == other => pending.push((a, b, 0)),
                    _ => return Ok(false),
                },
                (Closure(..) | Partial(..), Closure(..) | Partial(..)) | (Lazy(_), Lazy(_)) => {
                    let message = self.heap.text("equal: functional value");
                    return Err(self.raise(BuiltinTag::Fail, message));
                }
                _ => return Ok(false),
            }
            if pending.len() * PENDING_BYTES > self.limits.stack {
                return Err(Stop::stack_overflow(self.limits));
            }
            let Some((a, b, index)) = pending.pop() else {
                return Ok(true);
            };
            (left, right) = (self.heap.slots(a)[index], self.heap.slots(b)[index]);
            if index + 1 < self.heap.slots(a).len() {
                pending.push((a, b, index + 1));
            }
        }
    }
}
