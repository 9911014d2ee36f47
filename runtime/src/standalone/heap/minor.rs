//! The minor collection, and the set of old slots that point to young objects.
//!
//! # Aging
//!
//! Forcing an old thunk makes it point to young data, which is then promoted even if the thunk has
//! died. In a stream that data ends with the next thunk, so one old cell would drag all the later
//! ones after it. In a lazy program, the fresh objects that the stack reaches therefore stay young
//! for one more collection. A stream's current cell is among them, and is dead by the next.
//!
//! What old objects reach is promoted at once, since it is likely to live as long as they do.

use super::nursery::{Nursery, SURVIVOR_SPACE, is_young};
use super::roots::Roots;
use super::{OldSpace, thunks};
use crate::abi::{Header, POINTER_TAG, WORD, thunk};
use crate::standalone::Global;
use crate::standalone::arch::{REGISTERS, prefetch};
use crate::standalone::memory::Vector;
use crate::standalone::value::{Object, Value};
use core::ops::Range;

/// Holds every slot outside the nursery that points into it. A slot that already does is not added
/// again, so the work follows the writes and not the size of what was written to.
pub static REMEMBERED: Global<Vector<*mut Value>> = Global::new(Vector::new());

/// Adds a slot to a set that is full. A loop that allocates nothing can add one slot for ever, by
/// storing young and old values in turn, so the set drops its repeats before it grows.
pub extern "C" fn remember(slot: *mut Value) {
    const SEEN: usize = 2;
    let inside = REGISTERS.with(|registers| registers.next);
    // SAFETY: remembered slots lie in old objects and globals, which no minor collection moves.
    // A pointer has no `SEEN` bit of its own, and loses this one before the program resumes.
    REMEMBERED.with(|slots| unsafe {
        slots.retain(|slot| {
            let first = is_young(*slot, inside) && (*slot).0 & SEEN == 0;
            (*slot).0 |= if first { SEEN } else { 0 };
            first
        });
        slots.iter().for_each(|&slot| (*slot).0 &= !SEEN);
        slots.reserve(slots.len());
        slots.push(slot);
    });
}

/// What a minor collection has done.
pub struct Minor {
    pub frames: usize,
    pub slots: usize,
    /// The bytes that were promoted only because old objects point to them.
    pub dragged: usize,
    pub survivors: Range<usize>,
}

/// Slots of copied objects that still point to originals.
static PENDING: Global<Vector<*mut Value>> = Global::new(Vector::new());

/// Slots of promoted objects that point to survivors.
static STILL_YOUNG: Global<Vector<*mut Value>> = Global::new(Vector::new());

/// How many remembered slots ahead of the one being read are fetched.
const LOOKAHEAD: usize = 16;

/// Copies out every young object that can be reached. The old space must have room for them all.
/// In a `LAZY` program, up to `aging` bytes of them stay young.
#[inline(never)]
pub fn collect<const LAZY: bool>(
    nursery: &Nursery,
    old: &mut OldSpace,
    roots: &mut Roots,
    aging: usize,
) -> Minor {
    PENDING.with(|pending| {
        let space = nursery.spare_survivor_space();
        let mut copier = Copier::<LAZY> {
            inside: nursery.inside(),
            fresh: nursery.in_use().start,
            top: old.top,
            survivors: space..space,
            survivor_limit: space + aging.min(SURVIVOR_SPACE),
            pending,
        };
        let frames = roots.visit_new(|slot| copier.evacuate(slot));
        let reached = copier.top;
        copier.survivor_limit = space;
        let slots = REMEMBERED.with(|slots| copier.evacuate_remembered(slots));
        old.top = copier.top;
        Minor {
            frames,
            slots,
            dragged: copier.top - reached,
            survivors: copier.survivors,
        }
    })
}

struct Copier<'a, const LAZY: bool> {
    /// An address in the nursery.
    inside: usize,
    /// Young objects below this address have survived a collection before.
    fresh: usize,
    /// The end of the old objects.
    top: usize,
    survivors: Range<usize>,
    survivor_limit: usize,
    pending: &'a mut Vector<*mut Value>,
}

impl<const LAZY: bool> Copier<'_, LAZY> {
    /// Evacuates from each slot, leaves those that then point to survivors, and says how many it saw.
    fn evacuate_remembered(&mut self, slots: &mut Vector<*mut Value>) -> usize {
        let (count, mut kept) = (slots.len(), 0);
        for index in 0..count {
            if let Some(&later) = slots.get(index + LOOKAHEAD) {
                prefetch(later as usize);
            }
            // SAFETY: remembered slots lie in old objects and globals.
            if self.evacuate(unsafe { &mut *slots[index] }) {
                slots[kept] = slots[index];
                kept += 1;
            }
        }
        slots.truncate(kept);
        STILL_YOUNG.with(|more| {
            slots.extend(more);
            more.clear();
        });
        count
    }

    /// Copies what a root reaches, and says whether it then points to a survivor.
    #[inline]
    fn evacuate(&mut self, root: &mut Value) -> bool {
        if self.is_original(*root) {
            // SAFETY: that has just been tested.
            unsafe { self.copy_from(root) };
        }
        self.is_survivor(*root)
    }

    #[inline]
    fn is_survivor(&self, value: Value) -> bool {
        LAZY && value.object().is_some() && self.survivors.contains(&value.0)
    }

    /// Whether `value` points to a young object that is not a copy.
    #[inline]
    fn is_original(&self, value: Value) -> bool {
        is_young(value, self.inside) && !self.is_survivor(value)
    }

    /// Copies depth first, so that a list or a subtree ends up in adjacent cache lines.
    ///
    /// # Safety
    /// `root` must point to an original.
    unsafe fn copy_from(&mut self, root: *mut Value) {
        let (inside, mut top, mut slot) = (self.inside, self.top, root);
        // SAFETY: the caller vouches for the slot.
        let mut original = unsafe { *root };
        loop {
            let (mut next, mut child) = (core::ptr::null_mut::<Value>(), original);
            // SAFETY: `slot` points to an original, which starts with a header or with the address
            // of its copy. The old space has room for the whole nursery.
            unsafe {
                let from = (original.0 - POINTER_TAG as usize) as *mut Value;
                let header = Header((*from).0 as u64);
                if let Some(value) = self.replacement(original, header) {
                    *slot = value;
                    if self.is_original(value) {
                        original = value;
                        continue;
                    }
                } else if header.0 & POINTER_TAG == 0 {
                    let (raw, fields) = (header.raw(), header.fields());
                    let to = self.room_for(from as usize, (fields + 1) * WORD, &mut top);
                    *to = *from;
                    *from = Object::at(to as usize).into();
                    let mut index = fields;
                    while index > 0 {
                        let field = *from.add(index);
                        *to.add(index) = field;
                        if is_young(field, inside) && index > raw {
                            // It may well end in the next cache line.
                            prefetch(field.0);
                            prefetch(field.0 + 4 * WORD);
                            if !next.is_null() {
                                self.pending.push(next);
                            }
                            (next, child) = (to.add(index), field);
                        }
                        index -= 1;
                    }
                    *slot = *from;
                } else {
                    *slot = *from;
                }
                if self.is_survivor(*slot) && slot != root && !self.survivors.contains(&slot.addr())
                {
                    STILL_YOUNG.with(|slots| slots.push(slot));
                }
            }
            (slot, original) = (next, child);
            if slot.is_null() {
                let Some(pending) = self.pending.pop() else {
                    break;
                };
                // SAFETY: a pending slot lies in a copy.
                (slot, original) = (pending, unsafe { *pending });
            }
        }
        self.top = top;
    }

    /// What `original` stands for, if it is a thunk that need not be copied.
    #[inline(always)]
    fn replacement(&self, original: Value, header: Header) -> Option<Value> {
        let is_thunk = header.0 & (thunk::KIND_BITS | POINTER_TAG) == 0;
        (LAZY && is_thunk && thunks::may_vanish(header))
            .then(|| thunks::shortcut(original, |thunk| self.is_original(thunk.into())))
            .filter(|&value| value != original)
    }

    /// Where the copy of the object at `address` goes: among the survivors, or else at `top`.
    #[inline(always)]
    fn room_for(&mut self, address: usize, size: usize, top: &mut usize) -> *mut Value {
        let ages =
            LAZY && address >= self.fresh && self.survivors.end + size <= self.survivor_limit;
        if ages {
            self.survivors.end += size;
            return (self.survivors.end - size) as *mut Value;
        }
        *top += size;
        (*top - size) as *mut Value
    }
}
