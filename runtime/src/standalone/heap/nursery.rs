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

fn aligned_mapping() -> Mapping {
    // Asking for an address takes the least room, but that may be another library's or a sanitiser's.
    let hinted = Mapping::try_at(1 << 36, SPAN);
    let aligned = hinted.filter(|mapping| mapping.start.is_multiple_of(2 * SPAN));
    aligned.unwrap_or_else(|| {
        let mut wide = Mapping::new(3 * SPAN);
        let start = wide.start.next_multiple_of(2 * SPAN);
        // The kernel's pages may be smaller than those that `split_off` counts.
        let after = wide.end() - (start + SPAN);
        wide.size = start - wide.start;
        drop(Mapping {
            start: start + SPAN,
            size: after,
        });
        Mapping { start, size: SPAN }
    })
}

impl Nursery {
    pub fn new() -> Self {
        let mapping = aligned_mapping();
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
