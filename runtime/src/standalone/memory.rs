//! Memory straight from the kernel: mappings, and a vector that lives in one.

use super::exit::fail;
use super::system::{self, Advice};
use super::{heap, host, stack};
use core::ops::{Deref, DerefMut, Range};
use core::{fmt, ptr, slice};

pub const KIB: usize = 1 << 10;
pub const MIB: usize = 1 << 20;

/// A multiple of the page size on every supported system.
pub const PAGE: usize = 64 * KIB;
pub const HUGE_PAGE: usize = 2 * MIB;

pub fn exhausted(size: usize) -> ! {
    fail(format_args!(
        "out of memory: the system refused {size} more bytes"
    ))
}

/// A range of address space that is committed as it is touched, and unmapped when dropped.
pub struct Mapping {
    pub start: usize,
    pub size: usize,
}

impl Mapping {
    pub const EMPTY: Self = Self { start: 0, size: 0 };

    /// Where addresses or commitments are limited, what was reserved for growth makes way for it.
    pub fn new(size: usize) -> Self {
        loop {
            match Self::try_at(0, size) {
                Some(mapping) => return mapping,
                None if heap::give_back() || stack::give_back() => {}
                None => exhausted(size),
            }
        }
    }

    /// A mapping at `hint` if that place is free, or anywhere else.
    pub fn try_at(hint: usize, size: usize) -> Option<Self> {
        let size = size.checked_next_multiple_of(PAGE)?;
        let start = system::map(hint, size).ok()?;
        Some(Self { start, size })
    }

    /// As much as the system grants between `least` and `wanted` bytes.
    pub fn between(least: usize, mut wanted: usize) -> Self {
        while wanted > least {
            match Self::try_at(0, wanted) {
                Some(mapping) => return mapping,
                None => wanted /= 2,
            }
        }
        Self::new(least)
    }

    /// The same for room to grow. C cannot ask for that back, so it is left at least as much again.
    pub fn reserve(least: usize, wanted: usize) -> Self {
        if !host::is_present() {
            return Self::between(least, wanted);
        }
        let mut mapping = Self::between(least, 2 * wanted);
        mapping.split_off(least.max(mapping.size / 2));
        mapping
    }

    /// Keeps the pages of the first `size` bytes, and gives the rest.
    pub fn split_off(&mut self, size: usize) -> Self {
        let kept = size.next_multiple_of(PAGE).min(self.size);
        let size = core::mem::replace(&mut self.size, kept) - kept;
        let start = self.end();
        Self { start, size }
    }

    pub fn end(&self) -> usize {
        self.start + self.size
    }

    /// Gives the whole pages of `range`, whose contents are dead, back to the system.
    pub fn discard(&self, range: Range<usize>) {
        self.advise(range, Advice::Discard);
    }

    pub fn prefer_huge_pages(&self, range: Range<usize>) {
        self.advise(range, Advice::HugePages);
    }

    fn advise(&self, range: Range<usize>, advice: Advice) {
        let start = range.start.max(self.start).next_multiple_of(PAGE);
        let end = range.end.min(self.end()) / PAGE * PAGE;
        if start < end {
            // SAFETY: the range lies in this mapping, whose owner says that it may be discarded.
            unsafe { system::advise(start, end - start, advice) };
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if self.size > 0 {
            // SAFETY: this value owned the range.
            unsafe { system::unmap(self.start, self.size) };
        }
    }
}

/// A growable array of plain values. The assembly stubs push and pop through the first two fields.
#[repr(C)]
pub struct Vector<T: Copy> {
    top: *mut T,
    limit: *mut T,
    base: *mut T,
    mapping: Mapping,
}

impl<T: Copy> Vector<T> {
    pub const fn new() -> Self {
        Self {
            top: ptr::dangling_mut(),
            limit: ptr::dangling_mut(),
            base: ptr::dangling_mut(),
            mapping: Mapping::EMPTY,
        }
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        if self.top == self.limit {
            self.reserve(1);
        }
        // SAFETY: there is room for one more.
        unsafe {
            self.top.write(item);
            self.top = self.top.add(1);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        // SAFETY: the vector is not empty, so an item lies below `top`.
        (self.top != self.base).then(|| unsafe {
            self.top = self.top.sub(1);
            self.top.read()
        })
    }

    pub fn extend(&mut self, items: &[T]) {
        self.reserve(items.len());
        // SAFETY: there is room for the items, which cannot be borrowed from this vector.
        unsafe {
            self.top
                .copy_from_nonoverlapping(items.as_ptr(), items.len());
            self.top = self.top.add(items.len());
        }
    }

    pub fn truncate(&mut self, length: usize) {
        self.top = self.base.wrapping_add(length.min(self.len()));
    }

    pub fn reserved_bytes(&self) -> usize {
        self.mapping.size
    }

    pub fn clear(&mut self) {
        self.top = self.base;
    }

    /// Keeps, in order, the items that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(T) -> bool) {
        let mut kept = 0;
        for index in 0..self.len() {
            if keep(self[index]) {
                self[kept] = self[index];
                kept += 1;
            }
        }
        self.truncate(kept);
    }

    /// Makes room for `more` items.
    #[cold]
    pub fn reserve(&mut self, more: usize) {
        let (length, capacity) = (self.len(), self.mapping.size / size_of::<T>());
        if capacity - length >= more {
            return;
        }
        let mapping = Mapping::new((length + more).max(2 * capacity) * size_of::<T>());
        let base = mapping.start as *mut T;
        // SAFETY: the new mapping is distinct from the old one, and larger.
        unsafe {
            base.copy_from_nonoverlapping(self.base, length);
            self.top = base.add(length);
            self.limit = base.add(mapping.size / size_of::<T>());
        }
        (self.base, self.mapping) = (base, mapping);
    }
}

impl<T: Copy> Deref for Vector<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the items from `base` to `top` have been written.
        unsafe { slice::from_raw_parts(self.base, self.top.offset_from_unsigned(self.base)) }
    }
}

impl<T: Copy> DerefMut for Vector<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`.
        unsafe { slice::from_raw_parts_mut(self.base, self.len()) }
    }
}

impl fmt::Write for Vector<u8> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.extend(text.as_bytes());
        Ok(())
    }
}
