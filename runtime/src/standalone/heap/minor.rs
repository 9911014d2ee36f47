//! The minor collection, and the set of old slots that point to young objects.

use super::nursery::{Nursery, is_young};
use super::roots::Roots;
use super::{OldSpace, thunks};
use crate::abi::{Header, POINTER_TAG, WORD, thunk};
use crate::standalone::Global;
use crate::standalone::arch::{REGISTERS, prefetch};
use crate::standalone::memory::Vector;
use crate::standalone::value::{Object, Value};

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

/// How many roots a minor collection looked at.
pub struct Scanned {
    pub frames: usize,
    pub slots: usize,
    /// Otherwise young objects remain, which only a major collection can find.
    pub finished: bool,
}

/// Promotes every young object that can be reached. The old space must have room for them all.
/// In a `LAZY` program, it gives up once the remembered slots have led to `patience` bytes.
pub fn collect<const LAZY: bool>(
    nursery: &Nursery,
    old: &mut OldSpace,
    roots: &mut Roots,
    patience: usize,
) -> Scanned {
    PENDING.with(|pending| {
        let mut copier = Copier::<LAZY> {
            inside: nursery.inside(),
            top: old.top,
            limit: usize::MAX,
            pending,
        };
        let frames = roots.visit_new(|slot| copier.promote(slot));
        copier.limit = copier.top.saturating_add(patience);
        let slots = REMEMBERED.with(|slots| {
            // SAFETY: remembered slots lie in old objects and globals.
            slots
                .iter()
                .for_each(|&slot| copier.promote(unsafe { &mut *slot }));
            let count = slots.len();
            slots.clear();
            count
        });
        old.top = copier.top;
        copier.pending.clear();
        let finished = copier.top <= copier.limit;
        Scanned {
            frames,
            slots,
            finished,
        }
    })
}

/// Slots of promoted objects that still point to young ones.
static PENDING: Global<Vector<*mut Value>> = Global::new(Vector::new());

struct Copier<'a, const LAZY: bool> {
    inside: usize,
    top: usize,
    limit: usize,
    pending: &'a mut Vector<*mut Value>,
}

impl<const LAZY: bool> Copier<'_, LAZY> {
    #[inline]
    fn promote(&mut self, slot: &mut Value) {
        if is_young(*slot, self.inside) {
            // SAFETY: the slot points to a young object.
            unsafe { self.copy_from(slot) };
        }
    }

    /// Copies depth first, so that a list or a subtree ends up in adjacent cache lines.
    ///
    /// # Safety
    /// `slot` must point to a young object.
    unsafe fn copy_from(&mut self, mut slot: *mut Value) {
        let (inside, mut top) = (self.inside, self.top);
        while !LAZY || top <= self.limit {
            // SAFETY: `slot` points to a young object, which starts with a header or with the
            // address of its copy, and the old space has room for the whole nursery.
            unsafe {
                let from = ((*slot).0 - POINTER_TAG as usize) as *mut Value;
                let header = Header((*from).0 as u64);
                let mut next: *mut Value = core::ptr::null_mut();
                if LAZY
                    && header.0 & (thunk::KIND_BITS | POINTER_TAG) == 0
                    && thunks::may_vanish(header)
                {
                    let value = thunks::shortcut(*slot, |thunk| is_young(thunk.into(), inside));
                    if core::mem::replace(&mut *slot, value) != value {
                        if !is_young(value, inside) {
                            let Some(pending) = self.pending.pop() else {
                                break;
                            };
                            slot = pending;
                        }
                        continue;
                    }
                }
                if header.0 & POINTER_TAG == 0 {
                    let to = top as *mut Value;
                    let (raw, fields) = (header.raw(), header.fields());
                    *to = *from;
                    *from = Object::at(top).into();
                    top += (fields + 1) * WORD;
                    let mut index = fields;
                    while index > 0 {
                        let field = *from.add(index);
                        *to.add(index) = field;
                        if is_young(field, inside) && index > raw {
                            prefetch(field.0);
                            if !next.is_null() {
                                self.pending.push(next);
                            }
                            next = to.add(index);
                        }
                        index -= 1;
                    }
                }
                *slot = *from;
                slot = next;
            }
            if slot.is_null() {
                let Some(pending) = self.pending.pop() else {
                    break;
                };
                slot = pending;
            }
        }
        self.top = top;
    }
}
