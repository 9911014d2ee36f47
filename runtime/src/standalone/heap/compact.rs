//! Sliding the live objects of the old space together, in one pass and in their order.

use super::OldSpace;
use super::large::LargeSpace;
use super::mark::Marks;
use super::minor::REMEMBERED;
use super::nursery::{Nursery, is_young};
use super::roots::{Roots, globals};
use crate::abi::{Header, WORD};
use crate::standalone::memory::{MIB, Vector};
use crate::standalone::value::Value;

/// How much of an abandoned space is given back at a time.
const STRIDE: usize = 8 * MIB;

/// Packs the marked objects at the start of `old`, or of `larger`, which then takes its place.
/// The slots that point to survivors move too, so they are remembered anew.
pub fn slide(
    old: &mut OldSpace,
    larger: Option<OldSpace>,
    marks: &Marks,
    large: &LargeSpace,
    roots: &mut Roots,
    nursery: &Nursery,
) {
    let start = larger.as_ref().unwrap_or(old).mapping.start;
    roots.visit_all(|slot| marks.relocate(slot, start));
    let inside = nursery.inside();
    let remember = |slot: *mut Value, value| {
        if is_young(value, inside) {
            REMEMBERED.with(|slots| slots.push(slot));
        }
    };
    REMEMBERED.with(Vector::clear);
    globals()
        .iter()
        .for_each(|slot| remember(slot.as_ptr(), slot.get()));
    for object in large.objects() {
        for slot in object.words() {
            let mut value = slot.get();
            marks.relocate(&mut value, start);
            slot.set(value);
            remember(slot.as_ptr(), value);
        }
    }

    let (mut from, mut to) = (old.mapping.start, start);
    let mut discarded = from;
    while let Some(object) = marks.next_live(from) {
        let (header, fields) = (object.header(), object.fields().as_ptr().cast::<Value>());
        let raw = header.raw();
        // SAFETY: `to` is in another mapping or at most the object's address, so copying upwards
        // overwrites only words that have been read.
        unsafe {
            *(to as *mut Header) = header;
            for index in 0..header.fields() {
                let mut field = *fields.add(index);
                let slot = (to as *mut Value).add(1 + index);
                if index >= raw {
                    marks.relocate(&mut field, start);
                    remember(slot, field);
                }
                *slot = field;
            }
        }
        let size = (header.fields() + 1) * WORD;
        (from, to) = (object.address() + size, to + size);
        if larger.is_some() && from - discarded > STRIDE {
            old.mapping.discard(discarded..from);
            discarded = from;
        }
    }
    if let Some(larger) = larger {
        *old = larger;
    }
    old.top = to;
}
