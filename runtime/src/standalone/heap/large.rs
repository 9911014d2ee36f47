//! Objects too large to copy. Each has a mapping of its own, and a mark in the word before it.
//!
//! New pages cost several times more than filling them. So the mappings that one collection frees
//! are spare until the next, and sizes are rounded up, so that a text that grows still fits one.

use crate::abi::WORD;
use crate::standalone::memory::{MIB, Mapping, PAGE, Vector};
use crate::standalone::value::Object;
use core::mem::ManuallyDrop;

pub struct LargeSpace {
    /// The start and size of each mapping.
    mappings: Vector<(usize, usize)>,
    used: usize,
    /// The mappings that are free to use again.
    spare: Vector<(usize, usize)>,
    /// How many bytes have been asked of the system.
    pub mapped: usize,
}

/// The most bytes that are kept spare, unless twice what is alive is more.
const SPARE_LIMIT: usize = 16 * MIB;

/// The pages that an object of `size` bytes touches.
fn footprint(size: usize) -> usize {
    (WORD + size).next_multiple_of(PAGE)
}

/// `size`, rounded up by at most an eighth.
fn size_class(size: usize) -> usize {
    size.next_multiple_of(PAGE.max(1 << (size.ilog2() - 3)))
}

/// Marks a large or pinned object, and says whether that was news.
pub fn mark(object: Object) -> bool {
    !set_mark(object.address() - WORD, true)
}

pub fn set_mark(start: usize, marked: bool) -> bool {
    // SAFETY: the word before the object is set aside for this.
    unsafe { (start as *mut bool).replace(marked) }
}

impl LargeSpace {
    pub fn new() -> Self {
        Self {
            mappings: Vector::new(),
            used: 0,
            spare: Vector::new(),
            mapped: 0,
        }
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// Room for an object of `size` bytes, which is not cleared.
    pub fn allocate(&mut self, size: usize) -> usize {
        self.used += footprint(size);
        let size = size_class(WORD + size);
        let start = self.reuse(size).unwrap_or_else(|| self.map(size));
        self.mappings.push((start, size));
        start + WORD
    }

    fn reuse(&mut self, size: usize) -> Option<usize> {
        let index = self.spare.iter().rposition(|spare| spare.1 == size)?;
        let last = self.spare.len() - 1;
        self.spare.swap(index, last);
        self.spare.pop().map(|spare| spare.0)
    }

    /// A new mapping. As many spare bytes go back first, so that keeping them never raises the peak.
    fn map(&mut self, size: usize) -> usize {
        self.release_spare(size);
        let mapping = ManuallyDrop::new(Mapping::new(size));
        mapping.prefer_huge_pages(mapping.start..mapping.end());
        self.mapped += size;
        mapping.start
    }

    fn release_spare(&mut self, mut bytes: usize) {
        while bytes > 0
            && let Some((start, size)) = self.spare.pop()
        {
            drop(Mapping { start, size });
            bytes = bytes.saturating_sub(size);
        }
    }

    pub fn objects(&self) -> impl Iterator<Item = Object> {
        // SAFETY: each mapping holds one object, after its mark.
        self.mappings
            .iter()
            .map(|&(start, _)| unsafe { Object::at(start + WORD) })
    }

    /// Frees the objects that are not marked, and clears the marks of the rest.
    pub fn sweep(&mut self) {
        self.release_spare(usize::MAX);
        let before = self.used;
        self.mappings.retain(|(start, size)| {
            let live = set_mark(start, false);
            if !live {
                // SAFETY: the object is still in its mapping.
                self.used -= footprint(unsafe { Object::at(start + WORD) }.size());
                self.spare.push((start, size));
            }
            live
        });
        let freed = before - self.used;
        self.release_spare(freed.saturating_sub(SPARE_LIMIT.max(2 * self.used)));
    }
}
