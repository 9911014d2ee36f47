//! Finding the live objects of the old space, and where each will go.
//!
//! One bit stands for each word. With a running total for every 64 words, an object's new address
//! is a count of the bits before it, so objects need no forwarding word. This is the offset table
//! of Kermany and Petrank, "The Compressor: Concurrent, Incremental, and Parallel Compaction".

use super::roots::{Roots, is_constant};
use super::{OldSpace, large};
use crate::abi::WORD;
use crate::standalone::memory::{Mapping, Vector};
use crate::standalone::value::{Object, Value};
use core::slice;

const BITS: usize = u64::BITS as usize;

#[derive(Clone, Copy)]
struct Chunk {
    live: u64,
    /// How many live words precede this chunk.
    before: usize,
}

pub struct Marks {
    start: usize,
    size: usize,
    table: Mapping,
}

/// Marks the old and large objects that can be reached. The nursery must be empty.
pub fn from_roots(old: &OldSpace, roots: &mut Roots) -> Marks {
    let size = old.used();
    let mut marks = Marks {
        start: old.mapping.start,
        size,
        table: Mapping::new((size / WORD / BITS + 1) * size_of::<Chunk>()),
    };
    let mut pending = Vector::new();
    roots.visit_all(|root| marks.trace(*root, &mut pending));
    let mut total = 0;
    for chunk in marks.chunks_mut() {
        chunk.before = total;
        total += chunk.live.count_ones() as usize;
    }
    marks
}

impl Marks {
    fn chunks(&self) -> &[Chunk] {
        // SAFETY: the table was mapped with this many chunks, and zeros are a valid chunk.
        unsafe { slice::from_raw_parts(self.table.start as _, self.size / WORD / BITS + 1) }
    }

    fn chunks_mut(&mut self) -> &mut [Chunk] {
        // SAFETY: as for `chunks`.
        unsafe { slice::from_raw_parts_mut(self.table.start as _, self.chunks().len()) }
    }

    /// The index of an object's first word, if it lies in the old space.
    #[inline]
    fn word_of(&self, object: Object) -> Option<usize> {
        let offset = object.address().wrapping_sub(self.start);
        (offset < self.size).then_some(offset / WORD)
    }

    #[inline]
    fn trace(&mut self, root: Value, pending: &mut Vector<Object>) {
        let mut next = root.object();
        while let Some(object) = next.take().or_else(|| pending.pop()) {
            if !self.mark(object) {
                continue;
            }
            for child in object.words().iter().rev().filter_map(|word| word.object()) {
                if let Some(later) = next.replace(child) {
                    pending.push(later);
                }
            }
        }
    }

    /// Marks an object, and says whether that was news.
    #[inline]
    fn mark(&mut self, object: Object) -> bool {
        let Some(word) = self.word_of(object) else {
            return !is_constant(object) && large::mark(object);
        };
        let chunks = self.chunks_mut();
        let (mut index, mut bit) = (word / BITS, word % BITS);
        if chunks[index].live >> bit & 1 == 1 {
            return false;
        }
        let mut words = object.size() / WORD;
        while bit + words > BITS {
            chunks[index].live |= u64::MAX << bit;
            (index, words, bit) = (index + 1, words - (BITS - bit), 0);
        }
        chunks[index].live |= u64::MAX >> (BITS - words) << bit;
        true
    }

    pub fn live_bytes(&self) -> usize {
        self.live_before(self.size / WORD)
    }

    #[inline]
    fn live_before(&self, word: usize) -> usize {
        let chunk = self.chunks()[word / BITS];
        let earlier = chunk.live & !(u64::MAX << (word % BITS));
        (chunk.before + earlier.count_ones() as usize) * WORD
    }

    /// Points `slot` to where its object will be once the live ones are packed from `start`.
    #[inline]
    pub fn relocate(&self, slot: &mut Value, start: usize) {
        if let Some(word) = slot.object().and_then(|object| self.word_of(object)) {
            // SAFETY: the object is moved there before the program resumes.
            *slot = unsafe { Object::at(start + self.live_before(word)) }.into();
        }
    }

    /// The first live object at or after `address`.
    #[inline]
    pub fn next_live(&self, address: usize) -> Option<Object> {
        let word = (address - self.start) / WORD;
        let mut index = word / BITS;
        let mut live = self.chunks()[index].live & u64::MAX << (word % BITS);
        while live == 0 {
            index += 1;
            live = self.chunks().get(index)?.live;
        }
        let word = index * BITS + live.trailing_zeros() as usize;
        // SAFETY: `address` lies between objects, so the next live word is a header.
        Some(unsafe { Object::at(self.start + word * WORD) })
    }
}
