//! Text and bytes. Compiled code has checked every index and length that arrives here.

use super::Global;
use super::heap::{allocate, checked_length};
use super::memory::Vector;
use super::value::{Object, Value};
use crate::abi::{Header, Kind};
use core::fmt::Write;

/// Text whose bytes the caller must fill. Its padding is zero, so texts compare by words.
fn blank_text(length: usize, held: &mut [Value]) -> Object {
    let text = allocate(Header::of_bytes(Kind::Text, length), held);
    if let Some(last) = text.fields().last_mut() {
        *last = Value(0);
    }
    text
}

/// A copy of bytes that lie outside the heap.
pub fn new_text(bytes: &[u8]) -> Object {
    let text = blank_text(bytes.len(), &mut []);
    text.bytes().copy_from_slice(bytes);
    text
}

fn bytes_of<'a>(held: Value) -> &'a [u8] {
    held.object().expect("text is an object").bytes()
}

/// An integer in decimal.
pub struct Digits {
    buffer: [u8; 20],
    start: usize,
}

impl Digits {
    pub fn of(n: i64) -> Self {
        let mut buffer = [b'-'; 20];
        let (mut start, mut rest) = (buffer.len(), n.unsigned_abs());
        loop {
            start -= 1;
            buffer[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 {
                start -= usize::from(n < 0);
                return Self { buffer, start };
            }
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_int_to_text(n: Value) -> Object {
    new_text(Digits::of(n.int()).bytes())
}

#[unsafe(no_mangle)]
extern "C" fn sheer_char_to_text(char: Value) -> Object {
    new_text(&[char.int() as u8])
}

#[unsafe(no_mangle)]
extern "C" fn sheer_float_to_text(bits: u64) -> Object {
    static SCRATCH: Global<Vector<u8>> = Global::new(Vector::new());
    SCRATCH.with(|scratch| {
        scratch.clear();
        _ = write!(scratch, "{:?}", f64::from_bits(bits));
        new_text(scratch)
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_to_float(text: Object) -> f64 {
    let text = core::str::from_utf8(text.bytes()).unwrap_or_default();
    text.parse().unwrap_or(f64::NAN)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_to_text(source: Value, start: Value, length: Value) -> Object {
    sheer_text_sub(source, start, length)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_sub(source: Value, start: Value, length: Value) -> Object {
    let (mut held, length) = ([source], length.int() as usize);
    let text = blank_text(length, &mut held);
    text.bytes()
        .copy_from_slice(&bytes_of(held[0])[start.int() as usize..][..length]);
    text
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_append(left: Value, right: Value) -> Object {
    let (mut held, middle) = ([left, right], bytes_of(left).len());
    let text = blank_text(middle + bytes_of(right).len(), &mut held);
    let (front, back) = text.bytes().split_at_mut(middle);
    front.copy_from_slice(bytes_of(held[0]));
    back.copy_from_slice(bytes_of(held[1]));
    text
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_text_equal(left: Object, right: Object) -> Value {
    let same_words = || left.fields().iter().eq(right.fields().iter());
    (left == right || left.header() == right.header() && same_words()).into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_compare(left: Object, right: Object) -> Value {
    // Read most significant byte first, words compare as their bytes do, and padding sorts lowest.
    let mut pairs = left.fields().iter().zip(right.fields().iter());
    let order = match pairs.find(|(a, b)| a != b) {
        Some((a, b)) => a.0.to_be().cmp(&b.0.to_be()),
        None => left.bytes().len().cmp(&right.bytes().len()),
    };
    Value::from_int(order as i64)
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_bytes_make(length: Value) -> Object {
    let bytes = allocate(
        Header::of_bytes(Kind::Bytes, checked_length(length)),
        &mut [],
    );
    bytes.fields().fill(Value(0));
    bytes
}

#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_write(bytes: Object, start: Value, text: Object) {
    let text = text.bytes();
    bytes.bytes()[start.int() as usize..][..text.len()].copy_from_slice(text);
}
