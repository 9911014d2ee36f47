//! `SHEER_GC_VERIFY`: checking the whole heap after each collection.
//!
//! Every word that can be reached is an integer, a constant, a survivor, or the start of a large, pinned or old object.
//! No two objects overlap, and no thunk that is done holds another. A missing barrier shows as a
//! pointer into the empty nursery. It does not know what shape the program expects of an object.

use super::OldSpace;
use super::large::LargeSpace;
use super::pinned::PinnedSpace;
use super::roots::{Roots, is_constant};
use crate::abi::{Kind, POINTER_TAG, WORD, thunk};
use crate::standalone::exit::crash;
use crate::standalone::memory::{Mapping, Vector};
use crate::standalone::value::{Object, Value};
use core::ops::Range;
use core::slice;

/// What a word of the old space has been found to be.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Claim {
    Unclaimed,
    Header,
    Field,
}

/// Fills dead objects with wild pointers, so that using one faults at once.
///
/// # Safety
/// The range must be mapped, and hold nothing that is alive.
pub unsafe fn poison(range: Range<usize>) {
    // SAFETY: the caller vouches for the range.
    unsafe { slice::from_raw_parts_mut(range.start as *mut u64, range.len() / WORD) }
        .fill(0xDEAD_DEAD_DEAD_DEA9);
}

pub fn check(old: &OldSpace, large: &LargeSpace, pinned: &PinnedSpace, roots: &mut Roots) {
    let words = old.used() / WORD;
    let table = Mapping::new(words + 1);
    // SAFETY: the mapping has a zero byte, which is `Unclaimed`, for each word.
    let claims = unsafe { slice::from_raw_parts_mut(table.start as *mut Claim, words) };
    let mut pending: Vector<Value> = Vector::new();
    roots.visit_all(|root| pending.push(*root));
    large
        .objects()
        .for_each(|object| push_words(object, &mut pending));
    while let Some(word) = pending.pop() {
        let Some(object) = word.object() else {
            continue;
        };
        let outside = || {
            is_constant(object)
                || roots.survivors.contains(&object.address())
                || large.objects().any(|other| other == object)
                || pinned.holds(object)
        };
        let offset = object.address().wrapping_sub(old.mapping.start);
        match claims
            .get_mut(offset / WORD..)
            .filter(|rest| !rest.is_empty())
        {
            None => require(outside(), object, "is not in the heap"),
            Some([Claim::Header, ..]) => {}
            Some(rest) => {
                claim(object, rest);
                push_words(object, &mut pending);
            }
        }
    }
}

fn push_words(object: Object, pending: &mut Vector<Value>) {
    object
        .words()
        .iter()
        .for_each(|word| pending.push(word.get()));
}

/// Claims the words of an old object, which are the first of `claims`.
fn claim(object: Object, claims: &mut [Claim]) {
    let header = object.header();
    require(
        object.address().is_multiple_of(WORD),
        object,
        "is not aligned",
    );
    require(header.0 & POINTER_TAG == 0, object, "has no header");
    require(
        header.fields() < claims.len(),
        object,
        "runs past the end of the heap",
    );
    let own = &mut claims[..=header.fields()];
    require(
        own.iter().all(|&claim| claim == Claim::Unclaimed),
        object,
        "overlaps another",
    );
    own.fill(Claim::Field);
    own[0] = Claim::Header;
    if header == thunk::DONE
        && let Some(value) = object.field(0).object()
    {
        require(
            value.header().kind() != Kind::Thunk,
            object,
            "is a thunk whose value is a thunk",
        );
    }
}

fn require(holds: bool, object: Object, fault: &str) {
    if !holds {
        crash(format_args!(
            "the heap is damaged: the object at {:#x} {fault}",
            object.address()
        ));
    }
}
