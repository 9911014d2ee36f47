//! The message for an exception that nothing catches.

use super::heap::{Heap, Value};
use super::machine::{Machine, Running, State, Stop};

impl Machine<'_> {
    /// Fails with the text of an exception. One that its printer raises is shown without a printer.
    pub fn report(&mut self, exception: Value) -> Running<State> {
        match printer(&self.heap, exception) {
            Some((printer, payload)) if !self.is_reporting => {
                self.is_reporting = true;
                self.call(printer, payload)
            }
            _ => Err(failure(&show(&self.heap, exception))),
        }
    }
}

pub fn failure(text: &[u8]) -> Stop {
    Stop::failure([b"uncaught exception: ", text].concat())
}

/// The printer of an exception's tag, if it has one, and the payload to give it.
pub fn printer(heap: &Heap, exception: Value) -> Option<(Value, Value)> {
    let slots = heap.slots(exception.object());
    match heap.slots(slots[0].object())[1] {
        Value::Number(_) => None,
        printer => Some((printer, slots[1])),
    }
}

/// The exception's name, and as much of its payload as can be shown without its type.
pub fn show(heap: &Heap, exception: Value) -> Vec<u8> {
    let slots = heap.slots(exception.object());
    let mut message = heap.contents(heap.slots(slots[0].object())[0]).to_vec();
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
