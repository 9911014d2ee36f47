//! Objects too large to copy. Each has a mapping of its own, and a mark in the word before it.

use crate::abi::WORD;
use crate::standalone::memory::{Mapping, Vector};
use crate::standalone::value::Object;
use core::mem::ManuallyDrop;

pub struct LargeSpace {
    /// The start and size of each mapping.
    mappings: Vector<(usize, usize)>,
    used: usize,
}

/// Marks a large object, and says whether that was news.
pub fn mark(object: Object) -> bool {
    !set_mark(object.address() - WORD, true)
}

fn set_mark(mapping: usize, marked: bool) -> bool {
    // SAFETY: the first word of the mapping is set aside for this.
    unsafe { (mapping as *mut bool).replace(marked) }
}

impl LargeSpace {
    pub fn new() -> Self {
        Self {
            mappings: Vector::new(),
            used: 0,
        }
    }

    pub fn used(&self) -> usize {
        self.used
    }

    pub fn allocate(&mut self, size: usize) -> usize {
        let mapping = ManuallyDrop::new(Mapping::new(WORD + size));
        mapping.prefer_huge_pages(mapping.start..mapping.end());
        self.mappings.push((mapping.start, mapping.size));
        self.used += mapping.size;
        mapping.start + WORD
    }

    pub fn objects(&self) -> impl Iterator<Item = Object> {
        // SAFETY: each mapping holds one object, after its mark.
        self.mappings
            .iter()
            .map(|&(start, _)| unsafe { Object::at(start + WORD) })
    }

    /// Frees the objects that are not marked, and clears the marks of the rest.
    pub fn sweep(&mut self) {
        self.mappings.retain(|(start, size)| {
            let live = set_mark(start, false);
            if !live {
                self.used -= size;
                drop(Mapping { start, size });
            }
            live
        });
    }
}
