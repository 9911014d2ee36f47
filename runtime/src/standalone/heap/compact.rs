//! Sliding the live objects of the old space together, in one pass and in their order.

use super::OldSpace;
use super::large::LargeSpace;
use super::mark::Marks;
use super::roots::Roots;
use crate::abi::{Header, WORD};
use crate::standalone::memory::MIB;
use crate::standalone::value::Value;

/// How much of an abandoned space is given back at a time.
const STRIDE: usize = 8 * MIB;

/// Packs the marked objects at the start of `old`, or of `larger`, which then takes its place.
pub fn slide(
    old: &mut OldSpace,
    larger: Option<OldSpace>,
    marks: &Marks,
    large: &LargeSpace,
    roots: &mut Roots,
) {
    let start = larger.as_ref().unwrap_or(old).mapping.start;
    roots.visit_all(|slot| marks.relocate(slot, start));
    for slot in large.objects().flat_map(|object| object.words()) {
        marks.relocate(slot, start);
    }

    let (mut from, mut to) = (old.mapping.start, start);
    let mut discarded = from;
    while let Some(object) = marks.next_live(from) {
        let (header, fields) = (object.header(), object.fields().as_ptr());
        let raw = header.raw();
        // SAFETY: `to` is in another mapping or at most the object's address, so copying upwards
        // overwrites only words that have been read.
        unsafe {
            *(to as *mut Header) = header;
            for index in 0..header.fields() {
                let mut field = *fields.add(index);
                if index >= raw {
                    marks.relocate(&mut field, start);
                }
                *(to as *mut Value).add(1 + index) = field;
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
