//! Making and copying arrays. Compiled code has checked every index and length that arrives here.

use super::heap::{self, allocate, checked_length};
use super::value::{Object, Value};
use crate::abi::{Builtin, Header, Kind, WORD};

/// # Safety
/// As for [`allocate`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sheer_array_make(length: Value, element: Value) -> Object {
    let mut held = [element];
    let header = Header::new(
        Kind::Builtin,
        Builtin::Array as u16,
        0,
        checked_length(length),
    );
    // SAFETY: the element is held.
    let array = unsafe { allocate(header, &mut held) };
    array.fill(held[0]);
    array
}

#[unsafe(no_mangle)]
extern "C" fn sheer_raw_array_make(length: Value, bits: usize) -> Object {
    let header = Header::new(Kind::RawArray, 0, 0, checked_length(length));
    // SAFETY: no object is in use.
    let array = unsafe { allocate(header, &mut []) };
    array.fill(Value(bits));
    array
}

/// Nothing compares such an array, so its padding may be anything.
#[unsafe(no_mangle)]
extern "C" fn sheer_packed_array_make(length: Value, element: Value, stride: usize) -> Object {
    let header = Header::of_bytes(Kind::Bytes, checked_length(length) * stride);
    let mask = (1 << (8 * stride)) - 1;
    // SAFETY: no object is in use.
    let array = unsafe { allocate(header, &mut []) };
    array.fill(Value((element.int() as usize & mask) * (usize::MAX / mask)));
    array
}

#[unsafe(no_mangle)]
extern "C" fn sheer_array_copy(
    target: Object,
    to: Value,
    source: Object,
    from: Value,
    count: Value,
) {
    if heap::is_young(target.into()) {
        return sheer_raw_copy(target, to, source, from, count, WORD);
    }
    let [to, from, count] = [to, from, count].map(|number| number.int() as usize);
    let copy = |index| heap::write(target, to + index, source.field(from + index));
    match to <= from {
        true => (0..count).for_each(copy),
        false => (0..count).rev().for_each(copy),
    }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_raw_copy(
    target: Object,
    to: Value,
    source: Object,
    from: Value,
    count: Value,
    stride: usize,
) {
    let [to, from, count] = [to, from, count].map(|number| number.int() as usize * stride);
    // SAFETY: both ranges lie inside their objects, and no slice of either is in use.
    unsafe { (target.contents::<u8>().add(to)).copy_from(source.contents::<u8>().add(from), count) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_fill(mut bytes: Object, start: Value, count: Value, byte: Value) {
    // SAFETY: no other slice is in use.
    let bytes = unsafe { bytes.bytes_mut() };
    bytes[start.int() as usize..][..count.int() as usize].fill(byte.int() as u8);
}
