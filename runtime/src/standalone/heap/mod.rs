//! The collector: precise, generational and moving.
//!
//! Objects are born in the [`nursery`]. A minor collection copies its survivors to the end of the
//! old space. A major collection follows a minor one: it [`mark`]s the old space and the [`large`]
//! and [`pinned`] objects, then slides the old space together ([`compact`]), so it needs no second
//! copy of the heap. The [`policy`] decides when, and how large each space may be.

mod collect;
mod compact;
mod large;
mod mark;
mod minor;
mod nursery;
mod old;
mod pinned;
mod policy;
mod roots;
mod stable;
mod thunks;
mod verify;

pub use minor::{REMEMBERED, remember};
pub use old::give_back;
pub use roots::sheer_program;
pub use stable::Stable;

use super::Global;
use super::arch::REGISTERS;
use super::memory::{KIB, exhausted};
use super::value::{Object, Value};
use crate::abi::{Header, NURSERY_SPAN, WORD};
use collect::Wanted;
use large::LargeSpace;
use nursery::Nursery;
use old::OldSpace;
use pinned::PinnedSpace;
use policy::{HighWater, Policy};

/// Arrays and text of this size are never copied.
const LARGE: usize = 256 * KIB;

struct Heap {
    nursery: Nursery,
    old: OldSpace,
    large: LargeSpace,
    pinned: PinnedSpace,
    policy: Policy,
    old_peak: HighWater,
    stack_peak: HighWater,
    verifies: bool,
    counts: Counts,
}

#[derive(Default)]
struct Counts {
    allocated_bytes: usize,
    promoted_bytes: usize,
    marked_bytes: usize,
    max_live_bytes: usize,
    minor_collections: usize,
    major_collections: usize,
    frames_scanned: usize,
    slots_remembered: usize,
    /// How many bytes of the old space have been given back to the system.
    released_bytes: usize,
    /// In seconds. It is measured only when the statistics are to be printed.
    longest_pause: Option<f64>,
}

static HEAP: Global<Option<Heap>> = Global::new(None);

fn with_heap<R>(action: impl FnOnce(&mut Heap) -> R) -> R {
    HEAP.with(|heap| action(heap.as_mut().expect("the heap is made first")))
}

/// Makes the heap. With `stress`, every allocation collects. One that `verifies` checks itself.
pub fn start(limit: usize, stress: bool, verifies: bool, is_timed: bool) {
    let policy = Policy::new(limit, stress);
    let mut heap = Heap {
        nursery: Nursery::new(),
        old: OldSpace::new(policy.nursery_size() + LARGE, policy.old_capacity()),
        large: LargeSpace::new(),
        pinned: PinnedSpace::new(),
        policy,
        old_peak: HighWater::default(),
        stack_peak: HighWater::default(),
        verifies,
        counts: Counts {
            longest_pause: is_timed.then_some(0.0),
            ..Counts::default()
        },
    };
    heap.nursery.reset(heap.policy.nursery_size());
    HEAP.with(|slot| *slot = Some(heap));
}

/// What `SHEER_STATS` prints.
pub fn statistics(mut report: impl FnMut(&str, usize)) {
    HEAP.with(|heap| {
        let Some(heap) = heap else { return };
        let counts = &heap.counts;
        // Only a major collection measures the live data; until then the old size bounds it.
        let live = match counts.major_collections {
            0 => heap.old_size(),
            _ => counts.max_live_bytes,
        };
        report(
            "allocated_bytes",
            counts.allocated_bytes + heap.nursery.used(),
        );
        report("promoted_bytes", counts.promoted_bytes);
        report("marked_bytes", counts.marked_bytes);
        report("max_live_bytes", live);
        report("final_heap_bytes", heap.old_size() + heap.nursery.size());
        report("minor_collections", counts.minor_collections);
        report("major_collections", counts.major_collections);
        report("frames_scanned", counts.frames_scanned);
        report("slots_remembered", counts.slots_remembered);
        report("large_mapped_bytes", heap.large.mapped);
        report("released_bytes", counts.released_bytes);
        let pause = counts.longest_pause.unwrap_or_default();
        report("longest_pause_microseconds", (pause * 1e6) as usize);
    });
}

/// Writes a field of an object that may be old, through the write barrier.
pub fn write(object: Object, index: usize, value: Value) {
    if !is_young(object.into()) && is_young(value) && !is_young(object.field(index)) {
        let slot = object.address() + (1 + index) * WORD;
        REMEMBERED.with(|slots| slots.push(slot as *mut Value));
    }
    object.set_field(index, value);
}

/// The last `words` that the program took did not fit. Collects, and takes them again.
pub extern "C" fn make_room(words: usize) {
    REGISTERS.with(|registers| registers.next -= words * WORD);
    with_heap(|heap| heap.make_room(words * WORD, &mut []));
    bump(words * WORD);
}

/// A new object whose fields the caller must fill. `held` are updated if their objects move.
///
/// # Safety
/// It may collect, so no object that is not `held` may be used afterwards, nor any slice of one.
#[inline]
pub unsafe fn allocate(header: Header, held: &mut [Value]) -> Object {
    let size = (header.fields() + 1) * WORD;
    let next = REGISTERS.with(|registers| registers.next);
    let address = if size < LARGE && (next + size) as u64 & NURSERY_SPAN == 0 {
        bump(size)
    } else {
        with_heap(|heap| heap.allocate_slowly(size, held))
    };
    // SAFETY: `size` bytes at `address` have just been set aside.
    unsafe {
        *(address as *mut Header) = header;
        Object::at(address)
    }
}

/// The same for an object that holds no pointer, and that will never move.
///
/// # Safety
/// As for [`allocate`].
pub unsafe fn allocate_pinned(header: Header, held: &mut [Value]) -> Object {
    let size = (header.fields() + 1) * WORD;
    let address = with_heap(|heap| match size {
        ..LARGE => heap.pin(size, held),
        _ => heap.allocate_slowly(size, held),
    });
    // SAFETY: `size` bytes at `address` have just been set aside.
    unsafe {
        *(address as *mut Header) = header;
        Object::at(address)
    }
}

fn bump(size: usize) -> usize {
    REGISTERS.with(|registers| {
        registers.next += size;
        registers.next - size
    })
}

/// A length that a header can hold.
pub fn checked_length(length: Value) -> usize {
    match length.int() as usize {
        length @ 0..=Header::MAX_FIELDS => length,
        length => exhausted(length),
    }
}

/// Ends the program if an object of this size could never fit.
pub fn require_room(size: usize) {
    with_heap(|heap| heap.policy.require_room(size));
}

pub fn is_young(value: Value) -> bool {
    with_heap(|heap| heap.nursery.holds(value))
}

impl Heap {
    fn old_size(&self) -> usize {
        self.old.used() + self.large.used() + self.pinned.used()
    }

    #[cold]
    fn allocate_slowly(&mut self, size: usize, held: &mut [Value]) -> usize {
        if size < LARGE {
            self.make_room(size, held);
            return bump(size);
        }
        // A large object is born old, so what it is filled with must be old too.
        let young = held.iter().any(|&value| self.nursery.holds(value));
        if young || self.policy.wants_major(self.old_size() + size) {
            let aging = if held.is_empty() {
                self.policy.aging()
            } else {
                0
            };
            self.collect(Wanted::Apart(size), held, aging);
            self.nursery.reset(self.policy.nursery_size());
        }
        self.counts.allocated_bytes += size;
        self.large.allocate(size)
    }

    fn pin(&mut self, size: usize, held: &mut [Value]) -> usize {
        if self.policy.is_stressed() || self.policy.wants_major(self.old_size() + size) {
            self.make_room(size, held);
        }
        self.counts.allocated_bytes += size;
        self.pinned.allocate(size)
    }

    fn make_room(&mut self, size: usize, held: &mut [Value]) {
        self.collect(Wanted::Young(size), held, self.policy.aging());
        self.nursery
            .reset(self.policy.nursery_size().max(size + WORD));
    }
}
