//! Words, and the objects that they point to.

use crate::abi::{self, Builtin, Header, Kind, Number, POINTER_TAG, WORD};
use core::cell::Cell;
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

/// A tagged pointer to an object. It lasts until the next collection, which is why the functions
/// that may collect are unsafe. A slice of the object borrows the pointer, and so lasts no longer.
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

    /// Where the fields start.
    pub fn contents<T>(self) -> *mut T {
        (self.address() + WORD) as *mut T
    }

    /// All the fields, raw ones included. They are cells, since other pointers may lead here.
    pub fn fields(&self) -> &[Cell<Value>] {
        // SAFETY: the header counts the words that follow it.
        unsafe { slice::from_raw_parts(self.contents(), self.header().fields()) }
    }

    pub fn field(self, index: usize) -> Value {
        self.fields()[index].get()
    }

    /// Writes a field, with no barrier.
    pub fn set_field(self, index: usize, value: Value) {
        self.fields()[index].set(value);
    }

    /// The fields that are words.
    pub fn words(&self) -> &[Cell<Value>] {
        // SAFETY: no header has more raw fields than fields.
        unsafe { self.fields().get_unchecked(self.header().raw()..) }
    }

    /// The contents of text or bytes.
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the length of text never exceeds the words that follow its header.
        unsafe { slice::from_raw_parts(self.contents(), self.header().byte_length()) }
    }

    /// The contents of text or bytes, to write.
    ///
    /// # Safety
    /// No other slice of this object may be in use at the same time.
    pub unsafe fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as for `bytes`, and the caller vouches that this is the only slice.
        unsafe { slice::from_raw_parts_mut(self.contents(), self.header().byte_length()) }
    }

    /// Writes `value` to every field, with no barrier.
    pub fn fill(self, value: Value) {
        self.fields().iter().for_each(|field| field.set(value));
    }

    /// The raw float that it holds, if it is the box of one.
    pub fn float(self) -> Option<f64> {
        let is_box = self.header() == Header::new(Kind::Number, Number::Float as u16, 1, 1);
        is_box.then(|| f64::from_bits(self.field(0).0 as u64))
    }
}
