//! The region where objects are born. [`crate::abi`] explains its alignment.
//!
//! ```text
//! | survivors | survivors |      unused      | fresh objects → |
//! ```
//!
//! Fresh objects lie at the top. Each minor collection fills one of the two survivor spaces at the
//! bottom, and empties the other. All three count as young.

use crate::abi::{NURSERY_SPAN, POINTER_TAG, YOUNG_MASK};
use crate::standalone::arch::REGISTERS;
use crate::standalone::memory::{HUGE_PAGE, Mapping, exhausted};
use crate::standalone::value::Value;
use core::ops::Range;

const SPAN: usize = NURSERY_SPAN as usize;

/// The size of each survivor space.
pub const SURVIVOR_SPACE: usize = SPAN / 16;

/// Whether `value` points into the nursery that `inside` is an address of.
#[inline]
pub fn is_young(value: Value, inside: usize) -> bool {
    (value.0 ^ inside) as u64 & YOUNG_MASK == POINTER_TAG
}

pub struct Nursery {
    mapping: Mapping,
    /// Where allocation began after the last collection.
    start: usize,
    /// The lowest address that may be resident.
    touched: usize,
    /// The objects that the last minor collection kept young.
    pub survivors: Range<usize>,
}

impl Nursery {
    pub fn new() -> Self {
        // Asking for aligned addresses, rather than trimming a mapping three times the size, works
        // under a low limit on address space.
        let hints = (1..1 << 12).map(|index| (1 << 36) + index * 2 * SPAN);
        let mut mappings = hints.map_while(|hint| Mapping::try_at(hint, SPAN));
        let aligned = mappings.find(|mapping| mapping.start.is_multiple_of(2 * SPAN));
        let mapping = aligned.unwrap_or_else(|| exhausted(SPAN));
        let end = mapping.end();
        mapping.prefer_huge_pages(mapping.start + 2 * SURVIVOR_SPACE..end - HUGE_PAGE);
        Self {
            survivors: mapping.start..mapping.start,
            mapping,
            start: end,
            touched: end,
        }
    }

    /// An address inside the nursery.
    pub fn inside(&self) -> usize {
        self.mapping.start
    }

    pub fn holds(&self, value: Value) -> bool {
        is_young(value, self.inside())
    }

    pub fn size(&self) -> usize {
        self.mapping.end() - self.start
    }

    pub fn used(&self) -> usize {
        REGISTERS.with(|registers| registers.next) - self.start
    }

    /// Where the survivor space that is not in use starts.
    pub fn spare_survivor_space(&self) -> usize {
        self.survivors.start ^ SURVIVOR_SPACE
    }

    /// Starts again, with no fresh objects and room for `size` bytes.
    pub fn reset(&mut self, size: usize) {
        if size > SPAN - 2 * SURVIVOR_SPACE {
            exhausted(size);
        }
        self.start = self.mapping.end() - size;
        if self.touched + HUGE_PAGE <= self.start {
            self.mapping.discard(self.touched..self.start);
            self.touched = self.start;
        }
        self.touched = self.touched.min(self.start);
        REGISTERS.with(|registers| registers.next = self.start);
    }

    /// What has been allocated since the last reset.
    pub fn in_use(&self) -> Range<usize> {
        self.start..self.start + self.used()
    }
}
