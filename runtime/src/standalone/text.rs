//! Text and bytes. Compiled code has checked every index and length that arrives here.

use super::Global;
use super::heap::{allocate, checked_length};
use super::memory::Vector;
use super::value::{Object, Value};
use crate::abi::{Header, Kind};
use core::fmt::{self, Write};

/// New text of `length` bytes, which `fill` writes. Its padding is zero, so texts compare by words.
///
/// # Safety
/// As for [`allocate`]. `fill` is given `held` where they are afterwards.
#[inline]
pub unsafe fn make_text<const N: usize>(
    length: usize,
    mut held: [Value; N],
    fill: impl FnOnce(&mut [u8], [Object; N]),
) -> Object {
    // SAFETY: the caller vouches for what a collection would move.
    let mut text = unsafe { allocate(Header::of_bytes(Kind::Text, length), &mut held) };
    if let Some(last) = text.fields().last() {
        last.set(Value(0));
    }
    let held = held.map(|it| it.object().expect("text is an object"));
    // SAFETY: nothing else points to the new text.
    fill(unsafe { text.bytes_mut() }, held);
    text
}

/// A copy of `bytes`.
///
/// # Safety
/// As for [`allocate`], so the bytes must lie outside the heap.
pub unsafe fn new_text(bytes: &[u8]) -> Object {
    // SAFETY: the caller vouches for what a collection would move.
    unsafe { make_text(bytes.len(), [], |text, []| text.copy_from_slice(bytes)) }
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
    // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
    unsafe { new_text(Digits::of(n.int()).bytes()) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_char_to_text(char: Value) -> Object {
    // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
    unsafe { new_text(&[char.int() as u8]) }
}

/// New text, as `format!` would make it.
///
/// # Safety
/// As for [`allocate`].
unsafe fn formatted(what: fmt::Arguments) -> Object {
    static SCRATCH: Global<Vector<u8>> = Global::new(Vector::new());
    SCRATCH.with(|scratch| {
        scratch.clear();
        _ = scratch.write_fmt(what);
        // SAFETY: the bytes lie outside the heap, and the caller vouches for the rest.
        unsafe { new_text(scratch) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_float_to_text(bits: u64) -> Object {
    // SAFETY: no object is in use.
    unsafe { formatted(format_args!("{:?}", f64::from_bits(bits))) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_single_to_text(bits: Value) -> Object {
    // SAFETY: no object is in use.
    unsafe { formatted(format_args!("{:?}", f32::from_bits(bits.int() as u32))) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_signed_to_text(n: i64) -> Object {
    // SAFETY: no object is in use.
    unsafe { formatted(format_args!("{n}")) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_unsigned_to_text(n: u64) -> Object {
    // SAFETY: no object is in use.
    unsafe { formatted(format_args!("{n}")) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_to_float(text: Object) -> f64 {
    let text = core::str::from_utf8(text.bytes()).unwrap_or_default();
    text.parse().unwrap_or(f64::NAN)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_to_text(source: Object, start: Value, length: Value) -> Object {
    sheer_text_sub(source, start, length)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_sub(source: Object, start: Value, length: Value) -> Object {
    let (start, length) = (start.int() as usize, length.int() as usize);
    // SAFETY: the source is held.
    unsafe {
        make_text(length, [source.into()], |text, [source]| {
            text.copy_from_slice(&source.bytes()[start..][..length]);
        })
    }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_append(left: Object, right: Object) -> Object {
    let middle = left.bytes().len();
    let length = middle + right.bytes().len();
    // SAFETY: both parts are held.
    unsafe {
        make_text(
            length,
            [left.into(), right.into()],
            |text, [left, right]| {
                let (front, back) = text.split_at_mut(middle);
                front.copy_from_slice(left.bytes());
                back.copy_from_slice(right.bytes());
            },
        )
    }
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
        Some((a, b)) => a.get().0.to_be().cmp(&b.get().0.to_be()),
        None => left.bytes().len().cmp(&right.bytes().len()),
    };
    Value::from_int(order as i64)
}

/// # Safety
/// As for [`allocate`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sheer_bytes_make(length: Value) -> Object {
    let header = Header::of_bytes(Kind::Bytes, checked_length(length));
    // SAFETY: the caller vouches for what a collection would move.
    let bytes = unsafe { allocate(header, &mut []) };
    bytes.fill(Value(0));
    bytes
}

#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_write(mut bytes: Object, start: Value, text: Object) {
    let text = text.bytes();
    // SAFETY: bytes and text are never the same object.
    let bytes = unsafe { bytes.bytes_mut() };
    bytes[start.int() as usize..][..text.len()].copy_from_slice(text);
}
