//! The program's own stack.
//!
//! ```text
//! | guard |        ← the program's frames | the fault handler's |
//! ```

use super::Global;
use super::exit::fail;
use super::memory::{KIB, MIB, Mapping, PAGE};
use super::system;
use core::ops::Range;

const DEFAULT: usize = 1024 * MIB;
const SMALLEST: usize = 128 * KIB;
pub const FOR_FAULTS: usize = 128 * KIB;

/// Compiled code probes every page of a large frame, and the runtime's frames are smaller than this.
const GUARD: usize = 2 * PAGE;

static STACK: Global<Mapping> = Global::new(Mapping::EMPTY);

/// Makes a stack of the size that was asked for, or as near as the system grants.
pub fn make(size: Option<usize>) {
    let whole = |size: usize| size.max(SMALLEST).saturating_add(GUARD + FOR_FAULTS);
    let mapping = match size {
        Some(size) => Mapping::between(whole(0), whole(size)),
        None => Mapping::reserve(whole(0), whole(DEFAULT)),
    };
    place_guard(mapping.start);
    let shallow = FOR_FAULTS + 2 * MIB;
    mapping.prefer_huge_pages(mapping.start + GUARD..mapping.end().saturating_sub(shallow));
    STACK.with(|stack| *stack = mapping);
}

fn place_guard(start: usize) {
    // SAFETY: the callers pass a part of the stack that is not in use.
    if let Err(error) = unsafe { system::forbid(start, GUARD) } {
        fail(format_args!("cannot guard the stack: {error}"));
    }
}

/// Where the program's frames may lie.
pub fn extent() -> Range<usize> {
    STACK.with(|stack| stack.start + GUARD..stack.end().saturating_sub(FOR_FAULTS))
}

/// Where the first of them does.
pub fn top() -> usize {
    extent().end
}

pub fn is_guard(address: usize) -> bool {
    STACK.with(|stack| (stack.start..stack.start + GUARD).contains(&address))
}

/// An address in the current frame, unless C has called back on a stack of its own.
fn pointer() -> Option<usize> {
    let local = 0_u8;
    let address = core::hint::black_box(&raw const local).addr();
    extent().contains(&address).then_some(address)
}

/// How many bytes are known to be in use.
pub fn depth() -> usize {
    pointer().map_or(0, |pointer| top() - pointer)
}

/// Gives back the pages that lie well beyond `depth`, and beyond what is in use.
pub fn trim(depth: usize) {
    if let Some(pointer) = pointer() {
        let kept = pointer.min(top().saturating_sub(depth));
        let dead = extent().start..kept.saturating_sub(4 * MIB);
        STACK.with(|stack| stack.discard(dead));
    }
}

/// Gives the system half of the addresses that are not in use, unless those are few.
pub fn give_back() -> bool {
    let unused = pointer().map_or(0, |pointer| pointer - extent().start);
    if unused > 2 * MIB {
        place_guard(STACK.with(|stack| {
            *stack = stack.split_off(unused / 2);
            stack.start
        }));
    }
    unused > 2 * MIB
}
