//! Finding the roots on the stack.
//!
//! On both targets a frame pointer points to the caller's, with the return address above it. The
//! return address selects the caller's stack map.
//!
//! # Return barriers
//!
//! A frame that a minor collection has left with nothing young stays so until it runs again. To know
//! which frames those are, the scan replaces every [`SPACING`]th return address above them with
//! `sheer_return_barrier` and keeps the real one in [`BARRIERS`]. The next scan stops
//! at the first barrier that it meets. A return through one pops it and goes on; a raise jumps over
//! barriers and leaves them on the list, where whoever next finds an older one drops them. The idea
//! is from Cheng, Harper and Lee, "Generational Stack Collection and Profile-Driven Pretenuring".
//!
//! The stub's unwind table searches the same list, so debuggers and C's `backtrace` see past it.

use super::Global;
use super::arch::{sheer_main, sheer_return_barrier};
use super::memory::Vector;
use super::value::Value;
use crate::abi::frames::{AWAITS_THUNK, bucket};
use core::ops::Range;
use core::slice;

const SPACING: usize = 64;

/// A return address that has been replaced, and the frame that it returns to.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Barrier {
    frame: usize,
    address: usize,
}

/// From the oldest frame to the newest.
pub static BARRIERS: Global<Vector<Barrier>> = Global::new(Vector::new());

/// What a frame pointer points to.
#[repr(C)]
struct Link {
    caller: usize,
    address: usize,
}

unsafe extern "C" {
    static sheer_frames: u32;
}

/// The stub starts with four bytes that stand for a call, since an unwinder looks just before a
/// return address.
fn barrier_address() -> usize {
    sheer_return_barrier as *const () as usize + 4
}

/// The links from the frame `top` down to the program's first frame.
fn links<'a>(mut top: usize) -> impl Iterator<Item = &'a mut Link> {
    core::iter::from_fn(move || {
        // SAFETY: every compiled function keeps a frame pointer, and the first one saved a zero.
        let link = unsafe { &mut *(top as *mut Link) };
        top = link.caller;
        (top != 0).then_some(link)
    })
}

/// Visits the frames that may hold something young, and returns how many those were. `visit` says
/// whether its slot still does.
pub fn visit_new(top: usize, mut visit: impl FnMut(&mut Value) -> bool) -> usize {
    let mut unsettled = 0;
    let frames = BARRIERS.with(|barriers| {
        let known = barriers.len();
        let (mut kept, mut frames) = (0, 0);
        for link in links(top) {
            if link.address == barrier_address() {
                kept = 1 + position(&barriers[..known], link.caller);
                break;
            }
            frames += 1;
            visit_frame(link.caller, link.address, &mut |slot| {
                if visit(slot) {
                    unsettled = frames;
                }
            });
            if frames % SPACING == 0 {
                let address = core::mem::replace(&mut link.address, barrier_address());
                let frame = link.caller;
                barriers.push(Barrier { frame, address });
            }
        }
        let added = barriers.len() - known;
        barriers[known..].reverse();
        barriers.copy_within(known.., kept);
        barriers.truncate(kept + added);
        frames
    });
    remove_barriers(top, unsettled);
    frames
}

/// Has the next minor collection visit the newest `count` frames, even if they do not run.
pub fn remove_barriers(top: usize, count: usize) {
    BARRIERS.with(|barriers| {
        for link in links(top).take(count) {
            if link.address == barrier_address() {
                let index = position(barriers, link.caller);
                link.address = barriers[index].address;
                barriers.truncate(index);
            }
        }
    });
}

/// Visits every frame.
pub fn visit_all(top: usize, mut visit: impl FnMut(&mut Value)) {
    each_call(top, |frame, address| {
        visit_frame(frame, address, &mut visit);
        Some(())
    });
}

/// Visits the frames that are newer than the frame `limit`.
pub fn visit_above(top: usize, limit: usize, mut visit: impl FnMut(&mut Value)) {
    each_call(top, |frame, address| {
        (frame != limit).then(|| visit_frame(frame, address, &mut visit))
    });
}

/// Whether a return address is that of a thunk's last call.
pub fn awaits_thunk(address: usize) -> bool {
    stack_map(address).1
}

/// Shows `visit` each frame and the address that it will resume at, until that gives `None`.
pub fn each_call(top: usize, mut visit: impl FnMut(usize, usize) -> Option<()>) {
    BARRIERS.with(|barriers| {
        let mut older = &barriers[..];
        links(top).try_for_each(|link| {
            let mut address = link.address;
            if address == barrier_address() {
                let index = position(older, link.caller);
                (address, older) = (older[index].address, &older[..index]);
            }
            visit(link.caller, address)
        })
    });
}

/// The return addresses from `top` down, where that may be no frame at all. It reads only `stack`.
pub fn guess_calls(mut top: usize, stack: &Range<usize>) -> impl Iterator<Item = usize> {
    let is_link = |at: usize| at.is_multiple_of(size_of::<Link>()) && stack.contains(&at);
    core::iter::from_fn(move || {
        // SAFETY: the stack can be read, and any two words will do.
        let link = is_link(top).then(|| unsafe { &*(top as *const Link) })?;
        top = Some(link.caller).filter(|&caller| caller > top && is_link(caller))?;
        if link.address != barrier_address() {
            return Some(link.address);
        }
        BARRIERS.with(|all| Some(all.iter().rfind(|barrier| barrier.frame == top)?.address))
    })
}

/// What the compiler's tables call a return address.
pub fn key(address: usize) -> u32 {
    address.wrapping_sub(sheer_main as *const () as usize) as u32
}

fn position(barriers: &[Barrier], frame: usize) -> usize {
    let found = barriers.iter().rposition(|barrier| barrier.frame == frame);
    found.expect("a replaced return address is on the list")
}

#[inline]
fn visit_frame(frame: usize, address: usize, visit: &mut impl FnMut(&mut Value)) {
    /// The frames of a deep recursion nearly all return to one place.
    static LAST: Global<(usize, &[u32])> = Global::new((0, &[]));
    let slots = LAST.with(|last| {
        if last.0 != address {
            *last = (address, stack_map(address).0);
        }
        last.1
    });
    for &distance in slots {
        // SAFETY: the map lists the slots of this frame that hold words.
        visit(unsafe { &mut *((frame - distance as usize) as *mut Value) });
    }
}

/// The slots that are live at a call, and whether it is a thunk's last.
fn stack_map(address: usize) -> (&'static [u32], bool) {
    let key = key(address);
    let table = &raw const sheer_frames;
    // SAFETY: the compiler wrote the table in the format of `abi::frames`.
    unsafe {
        let buckets = *table;
        let mut index = bucket(key, buckets);
        loop {
            let [found, map] = *table.add(1 + 2 * index as usize).cast::<[u32; 2]>();
            if map == 0 {
                return (&[], false);
            }
            if found == key {
                let map = table.add(map as usize);
                let slots = slice::from_raw_parts(map.add(1), (*map & !AWAITS_THUNK) as usize);
                return (slots, *map & AWAITS_THUNK != 0);
            }
            index = (index + 1) & (buckets - 1);
        }
    }
}
