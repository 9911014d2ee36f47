//! Data from C, and [`calls`] from it: of exports, and of [`callbacks`].

mod callbacks;
mod calls;

pub use callbacks::ENTERED;
pub use calls::{Turn, set_turn};

use super::Global;
use super::heap::allocate_pinned;
use super::memory::Vector;
use super::text::new_text;
use super::value::{Object, Value};
use crate::abi::{Header, Kind};
use core::ffi::{CStr, c_char};

/// C may point into an object that it was lent, which making room would move.
#[unsafe(no_mangle)]
extern "C" fn sheer_text_from_c(address: Value) -> Object {
    static COPY: Global<Vector<u8>> = Global::new(Vector::new());
    COPY.with(|copy| {
        copy.clear();
        if address != Value::UNIT {
            // SAFETY: the declaration says that this is a string.
            copy.extend(unsafe { CStr::from_ptr(address.int() as *const c_char) }.to_bytes());
        }
        // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
        unsafe { new_text(copy) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_from_c(mut bytes: Object, address: Value) {
    let count = bytes.bytes().len();
    if count > 0 {
        // SAFETY: the declaration says that C has this many bytes, and nothing points to the copy.
        unsafe {
            let given = core::slice::from_raw_parts(address.int() as _, count);
            bytes.bytes_mut().copy_from_slice(given);
        }
    }
}

/// Writes only the bytes that changed, so that C may pass memory which cannot be written.
#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_to_c(bytes: Object, address: Value) {
    for (index, &byte) in bytes.bytes().iter().enumerate() {
        // SAFETY: the bytes were copied from here.
        unsafe {
            let place = (address.int() as *mut u8).add(index);
            if place.read_volatile() != byte {
                place.write_volatile(byte);
            }
        }
    }
}

/// So many zeros that never move.
///
/// # Safety
/// As for [`allocate_pinned`].
unsafe fn pinned_bytes(length: usize, held: &mut [Value]) -> Object {
    // SAFETY: the caller vouches for what a collection would move.
    let bytes = unsafe { allocate_pinned(Header::of_bytes(Kind::Bytes, length), held) };
    bytes.fill(Value(0));
    bytes
}

#[unsafe(no_mangle)]
extern "C" fn sheer_pinned_bytes(length: Value) -> Object {
    // SAFETY: no object is in use.
    unsafe { pinned_bytes(super::heap::checked_length(length), &mut []) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_pinned_string(text: Object) -> Object {
    let (length, mut held) = (text.bytes().len(), [text.into()]);
    // SAFETY: the text is held, and nothing else points to the new bytes.
    unsafe {
        let mut string = pinned_bytes(length + 1, &mut held);
        let text = held[0].object().expect("text is an object");
        string.bytes_mut()[..length].copy_from_slice(text.bytes());
        string
    }
}
