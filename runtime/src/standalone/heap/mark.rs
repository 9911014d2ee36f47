//! Finding the live objects of the old space, and where each will go.
//!
//! One bit stands for each word. With a running total for every 64 words, an object's new address
//! is a count of the bits before it, so objects need no forwarding word. This is the offset table
//! of Kermany and Petrank, "The Compressor: Concurrent, Incremental, and Parallel Compaction".

use super::nursery::{Nursery, is_young};
use super::roots::{Roots, has_thunks, is_constant};
use super::{OldSpace, large, thunks};
use crate::abi::WORD;
use crate::standalone::Global;
use crate::standalone::arch::prefetch;
use crate::standalone::memory::{MIB, Mapping, Vector};
use crate::standalone::value::{Object, Value};
use core::cell::Cell;
use core::ops::Range;
use core::{mem, slice};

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

/// The largest table that is kept for the next collection.
const SPARE_LIMIT: usize = MIB;

/// A program that makes large objects may collect a tiny heap thousands of times a second. It then
/// pays for no new mapping, since a small table is cleared and used again.
static SPARE_TABLE: Global<Mapping> = Global::new(Mapping::EMPTY);

static PENDING: Global<Vector<Object>> = Global::new(Vector::new());

/// Long objects that are marked, each with how many of its words have been scanned.
static LONG: Global<Vector<(Object, usize)>> = Global::new(Vector::new());

/// How many words of a long object are scanned at a time.
const SLICE: usize = 64;

/// Marks the old objects that can be reached. It must follow a minor collection.
pub fn from_roots(nursery: &Nursery, old: &OldSpace, roots: &mut Roots) -> Marks {
    let mut tracer = Tracer {
        marks: Marks::new(old.mapping.start, old.used()),
        inside: nursery.inside(),
        pending: PENDING.with(|pending| mem::replace(pending, Vector::new())),
    };
    match has_thunks() {
        true => roots.visit_all(|root| tracer.trace::<true>(root)),
        false => roots.visit_all(|root| tracer.trace::<false>(root)),
    }
    if tracer.pending.reserved_bytes() <= SPARE_LIMIT {
        PENDING.with(|pending| *pending = tracer.pending);
    }
    let mut marks = tracer.marks;
    let mut total = 0;
    for chunk in marks.chunks_mut() {
        chunk.before = total;
        total += chunk.live.count_ones() as usize;
    }
    marks
}

struct Tracer {
    marks: Marks,
    /// An address in the nursery.
    inside: usize,
    /// Objects that are marked, and whose fields are not.
    pending: Vector<Object>,
}

impl Tracer {
    #[inline]
    fn trace<const LAZY: bool>(&mut self, root: &mut Value) {
        if let Some(object) = self.reach::<LAZY>(Cell::from_mut(root)) {
            self.trace_from::<LAZY>(object);
        }
    }

    fn trace_from<const LAZY: bool>(&mut self, first: Object) {
        let mut next = Some(first);
        loop {
            next = match next.or_else(|| self.pending.pop()) {
                Some(object) if object.words().len() <= SLICE => self.scan::<LAZY>(object.words()),
                Some(object) => self.scan_slice::<LAZY>(object, 0),
                None => match LONG.with(Vector::pop) {
                    Some((object, start)) => self.scan_slice::<LAZY>(object, start),
                    None => return,
                },
            };
        }
    }

    /// Marks what `slots` point to. Returns the first object that was news, and leaves the rest pending.
    #[inline(always)]
    fn scan<const LAZY: bool>(&mut self, slots: &[Cell<Value>]) -> Option<Object> {
        let mut next = None;
        for slot in slots.iter().rev() {
            if let Some(later) = self
                .reach::<LAZY>(slot)
                .and_then(|child| next.replace(child))
            {
                self.pending.push(later);
            }
        }
        next
    }

    /// Scans a part of an array. Its elements are then traced while they are in the cache, and
    /// those of the next part are fetched meanwhile.
    #[inline(never)]
    fn scan_slice<const LAZY: bool>(&mut self, object: Object, start: usize) -> Option<Object> {
        let rest = &object.words()[start..];
        let (slice, later) = rest.split_at(SLICE.min(rest.len()));
        if !later.is_empty() {
            LONG.with(|long| long.push((object, start + SLICE)));
        }
        for (index, slot) in slice.iter().enumerate() {
            if let Some(upcoming) = later.get(index).and_then(|slot| slot.get().object()) {
                self.marks.prefetch(upcoming);
            }
            if let Some(element) = self.reach::<LAZY>(slot) {
                self.pending.push(element);
            }
        }
        self.pending.pop()
    }

    /// Marks what a slot points to, and returns it if that was news.
    #[inline(always)]
    fn reach<const LAZY: bool>(&mut self, slot: &Cell<Value>) -> Option<Object> {
        if LAZY {
            let is_young = |value| is_young(value, self.inside);
            let yet_to_keep =
                |thunk: Object| !is_young(thunk.into()) && !self.marks.is_marked(thunk);
            slot.set(thunks::shortcut(slot.get(), yet_to_keep));
            if is_young(slot.get()) {
                return None;
            }
        }
        let object = slot.get().object()?;
        self.marks.mark(object).then_some(object)
    }
}

impl Drop for Marks {
    fn drop(&mut self) {
        if self.table.size <= SPARE_LIMIT {
            self.chunks_mut().fill(Chunk { live: 0, before: 0 });
            SPARE_TABLE.with(|spare| mem::swap(spare, &mut self.table));
        }
    }
}

impl Marks {
    /// No marks, for `size` bytes from `start`.
    fn new(start: usize, size: usize) -> Self {
        let needed = (size / WORD / BITS + 1) * size_of::<Chunk>();
        let spare = SPARE_TABLE.with(|spare| mem::replace(spare, Mapping::EMPTY));
        let table = if spare.size >= needed {
            spare
        } else {
            let table = Mapping::new(needed);
            table.prefer_huge_pages(table.start..table.end());
            table
        };
        Self { start, size, table }
    }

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

    fn is_marked(&self, object: Object) -> bool {
        (self.word_of(object))
            .is_some_and(|word| self.chunks()[word / BITS].live >> (word % BITS) & 1 == 1)
    }

    /// Fetches what marking an object will read.
    #[inline(always)]
    fn prefetch(&self, object: Object) {
        prefetch(object.address());
        // Even a small object often ends in the next cache line.
        prefetch(object.address() + 3 * WORD);
        if let Some(word) = self.word_of(object) {
            prefetch(self.table.start + word / BITS * size_of::<Chunk>());
        }
    }

    /// Marks an object, and says whether that was news.
    #[inline(always)]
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

    /// Where the object that `value` points to will be once the live ones are packed from `start`,
    /// if it lies in the old space.
    #[inline(always)]
    pub fn relocated(&self, value: Value, start: usize) -> Option<Value> {
        let word = self.word_of(value.object()?)?;
        // SAFETY: the object is moved there before the program resumes.
        Some(unsafe { Object::at(start + self.live_before(word)) }.into())
    }

    /// The first stretch of live objects at or after `address`, which lies between objects.
    #[inline]
    pub fn next_run(&self, address: usize) -> Option<Range<usize>> {
        let first = self.next_word((address - self.start) / WORD, |live| live)?;
        // The table has a bit for the word after the last, which is never marked.
        let end = self.next_word(first, |live| !live)?;
        Some(self.start + first * WORD..self.start + end * WORD)
    }

    /// The first word from `word` on whose bit is set in what `select` makes of the marks.
    #[inline(always)]
    fn next_word(&self, word: usize, select: impl Fn(u64) -> u64) -> Option<usize> {
        let mut index = word / BITS;
        let mut bits = select(self.chunks()[index].live) & u64::MAX << (word % BITS);
        while bits == 0 {
            index += 1;
            bits = select(self.chunks().get(index)?.live);
        }
        Some(index * BITS + bits.trailing_zeros() as usize)
    }
}
