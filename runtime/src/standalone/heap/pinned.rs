//! Small objects that never move, because C may hold their addresses during a collection.
//!
//! Each has a block of the runtime's allocator and, like a [`large`](super::large) object, a mark in
//! the word before it. None holds a pointer.

use super::large::set_mark;
use crate::abi::WORD;
use crate::standalone::memory::Vector;
use crate::standalone::value::Object;
use alloc::alloc::{Layout, alloc, dealloc};

pub struct PinnedSpace {
    objects: Vector<Object>,
    used: usize,
}

/// The block for an object of `size` bytes. Its contents are aligned for any type of C's.
fn block(size: usize) -> Layout {
    let size = (WORD + size).next_power_of_two();
    Layout::from_size_align(size, 2 * WORD).expect("a pinned object is small")
}

impl PinnedSpace {
    pub fn new() -> Self {
        let objects = Vector::new();
        Self { objects, used: 0 }
    }

    pub fn used(&self) -> usize {
        self.used
    }

    pub fn holds(&self, object: Object) -> bool {
        self.objects.contains(&object)
    }

    /// Room for an object of `size` bytes, which is not cleared.
    pub fn allocate(&mut self, size: usize) -> usize {
        self.used += block(size).size();
        // SAFETY: the block is not empty, and the allocator ends the program rather than fail.
        let start = unsafe { alloc(block(size)) } as usize;
        set_mark(start, false);
        // SAFETY: the caller writes the header before the next collection.
        self.objects.push(unsafe { Object::at(start + WORD) });
        start + WORD
    }

    /// Frees the objects that are not marked, and clears the marks of the rest.
    pub fn sweep(&mut self) {
        self.objects.retain(|object| {
            let (start, block) = (object.address() - WORD, block(object.size()));
            let is_live = set_mark(start, false);
            if !is_live {
                self.used -= block.size();
                // SAFETY: nothing points to the object, which was allocated with this layout.
                unsafe { dealloc(start as *mut u8, block) };
            }
            is_live
        });
    }
}
