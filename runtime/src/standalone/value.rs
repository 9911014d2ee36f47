//! Words, and the objects that they point to.

use crate::abi::{self, Builtin, Header, Kind, POINTER_TAG, WORD};
use core::slice;

/// An integer or a pointer. Every pointer that the runtime is given points to a live object.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub usize);

impl Value {
    pub const UNIT: Self = Self(0);

    pub const fn from_int(n: i64) -> Self {
        Self(abi::int_word(n) as usize)
    }

    pub const fn int(self) -> i64 {
        self.0 as i64 >> 1
    }

    pub const fn object(self) -> Option<Object> {
        if self.0 & POINTER_TAG as usize == 0 {
            None
        } else {
            Some(Object(self.0))
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::from_int(truth.into())
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        Self(object.0)
    }
}

/// A tagged pointer to an object. It and the slices taken from it last until the next collection.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Object(usize);

impl Object {
    /// The object whose header is at `address`.
    ///
    /// # Safety
    /// An object must be there by the time that the result is used.
    pub const unsafe fn at(address: usize) -> Self {
        Self(address + POINTER_TAG as usize)
    }

    pub const fn address(self) -> usize {
        self.0 - POINTER_TAG as usize
    }

    pub fn header(self) -> Header {
        // SAFETY: an object starts with its header.
        unsafe { *(self.address() as *const Header) }
    }

    /// Changes the state of a thunk, which must not make it larger.
    pub fn set_header(self, header: Header) {
        // SAFETY: an object starts with its header.
        unsafe { *(self.address() as *mut Header) = header }
    }

    pub fn is(self, builtin: Builtin) -> bool {
        self.header().kind() == Kind::Builtin && self.header().tag() == builtin as u16
    }

    /// The object's size in bytes, header included.
    pub fn size(self) -> usize {
        (self.header().fields() + 1) * WORD
    }

    /// All the fields, raw ones included.
    pub fn fields<'a>(self) -> &'a mut [Value] {
        let first = (self.address() + WORD) as *mut Value;
        // SAFETY: the header counts the words that follow it.
        unsafe { slice::from_raw_parts_mut(first, self.header().fields()) }
    }

    /// The fields that are words.
    pub fn words<'a>(self) -> &'a mut [Value] {
        // SAFETY: no header has more raw fields than fields.
        unsafe { self.fields().get_unchecked_mut(self.header().raw()..) }
    }

    /// The contents of text or bytes.
    pub fn bytes<'a>(self) -> &'a mut [u8] {
        let first = (self.address() + WORD) as *mut u8;
        // SAFETY: the length of text never exceeds the words that follow its header.
        unsafe { slice::from_raw_parts_mut(first, self.header().byte_length()) }
    }

    /// The raw float in a field.
    pub fn float(self, field: usize) -> f64 {
        f64::from_bits(self.fields()[field].0 as u64)
    }
}
