//! Sliding the live objects of the old space together, in one pass and in their order.

use super::OldSpace;
use super::large::LargeSpace;
use super::mark::Marks;
use super::minor::REMEMBERED;
use super::nursery::{Nursery, is_young};
use super::roots::{Roots, globals};
use crate::abi::Header;
use crate::standalone::arch::prefetch;
use crate::standalone::memory::{MIB, Vector};
use crate::standalone::value::Value;
use core::ops::Range;

/// How much of an abandoned space is given back at a time.
const STRIDE: usize = 8 * MIB;

/// How many bytes ahead of the object being moved are fetched.
const READ_AHEAD: usize = 1024;

/// Packs the marked objects at the start of `old`, or of `larger`, which then takes its place.
/// The slots that point to survivors move too, so they are remembered anew.
#[inline(never)]
pub fn slide(
    old: &mut OldSpace,
    larger: Option<OldSpace>,
    marks: &Marks,
    large: &LargeSpace,
    roots: &mut Roots,
    nursery: &Nursery,
) {
    let start = larger.as_ref().unwrap_or(old).mapping.start;
    let mover = Mover {
        marks,
        start,
        inside: nursery.inside(),
    };
    roots.visit_all(|slot| *slot = marks.relocated(*slot, start).unwrap_or(*slot));
    REMEMBERED.with(Vector::clear);
    for slot in globals() {
        mover.remember(slot.as_ptr(), slot.get());
    }
    for object in large.objects() {
        for slot in object.words() {
            slot.set(mover.updated(slot.as_ptr(), slot.get()));
        }
    }

    let (mut from, mut to) = (old.mapping.start, start);
    let mut discarded = from;
    while let Some(run) = marks.next_run(from) {
        from = run.start;
        while from < run.end {
            let stop = run.end.min(from + STRIDE);
            // SAFETY: a run is of whole objects, and `to` is in another mapping or at most `from`.
            let size = unsafe { mover.move_objects(from..stop, to) };
            (from, to) = (from + size, to + size);
            if larger.is_some() && from - discarded > STRIDE {
                old.mapping.discard(discarded..from);
                discarded = from;
            }
        }
    }
    if let Some(larger) = larger {
        *old = larger;
    }
    old.top = to;
}

struct Mover<'a> {
    marks: &'a Marks,
    /// Where the first live object goes.
    start: usize,
    /// An address in the nursery.
    inside: usize,
}

impl Mover<'_> {
    #[inline(always)]
    fn remember(&self, slot: *mut Value, value: Value) {
        if is_young(value, self.inside) {
            REMEMBERED.with(|slots| slots.push(slot));
        }
    }

    /// What `slot` must hold in place of `value`.
    #[inline(always)]
    fn updated(&self, slot: *mut Value, value: Value) -> Value {
        self.marks.relocated(value, self.start).unwrap_or_else(|| {
            self.remember(slot, value);
            value
        })
    }

    /// Moves the objects that start in `range` to `to`, and returns how many bytes they take.
    ///
    /// # Safety
    /// They must be alive and side by side from its start. `to` must have room for them, and lie
    /// in another mapping or at most at that start.
    #[inline(always)]
    unsafe fn move_objects(&self, range: Range<usize>, to: usize) -> usize {
        let (mut from, mut to) = (range.start as *const Value, to as *mut Value);
        while from.addr() < range.end {
            prefetch(from.addr() + READ_AHEAD);
            // SAFETY: an object is at `from`, and copying upwards overwrites only words that have
            // been read.
            unsafe {
                let header = Header((*from).0 as u64);
                let (raw, fields) = (header.raw(), header.fields());
                *to = *from;
                for index in 1..fields + 1 {
                    let (slot, mut field) = (to.add(index), *from.add(index));
                    if field.object().is_some() && index > raw {
                        field = self.updated(slot, field);
                    }
                    *slot = field;
                }
                (from, to) = (from.add(fields + 1), to.add(fields + 1));
            }
        }
        from.addr() - range.start
    }
}
