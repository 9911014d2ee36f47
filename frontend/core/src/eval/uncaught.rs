//! The message for an exception that nothing catches.

use super::heap::{Heap, Value};

pub fn describe(heap: &Heap, exception: Value) -> Vec<u8> {
    [b"uncaught exception: ", &show(heap, exception)[..]].concat()
}

/// The exception's name, and as much of its payload as can be shown without its type.
pub fn show(heap: &Heap, exception: Value) -> Vec<u8> {
    let slots = heap.slots(exception.object());
    let mut message = heap.contents(slots[0]).to_vec();
    let parts = match slots[1] {
        // This is also what `{}` is.
        Value::Number(0) => &[],
        Value::Block(_, fields) => heap.slots(fields),
        _ => &slots[1..],
    };
    for &part in parts {
        message.push(b' ');
        match part {
            Value::Number(number) => message.extend(number.to_string().bytes()),
            Value::Float(float) => message.extend(format!("{float:?}").bytes()),
            Value::Text(_) => quote(heap.contents(part), &mut message),
            _ => message.push(b'_'),
        }
    }
    message
}

fn quote(text: &[u8], message: &mut Vec<u8>) {
    message.push(b'"');
    for &byte in text {
        match byte {
            b'\'' | 0x80.. => message.push(byte),
            _ => message.extend(byte.escape_ascii()),
        }
    }
    message.push(b'"');
}
