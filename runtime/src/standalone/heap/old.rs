//! The space of old objects, and the addresses that it may grow into.

use crate::standalone::Global;
use crate::standalone::memory::{HUGE_PAGE, MIB, Mapping};

/// What is reserved after the old space, and is not needed before the next collection.
static SLACK: Global<Mapping> = Global::new(Mapping::EMPTY);

/// Gives the system the addresses that the old space might have grown into, if there are any.
pub fn give_back() -> bool {
    SLACK.with(|slack| slack.split_off(0).size > 0)
}

/// Old objects, side by side from the start of a mapping.
pub struct OldSpace {
    pub mapping: Mapping,
    pub top: usize,
}

impl OldSpace {
    /// A space with room for `least` bytes, which can usually grow far beyond `capacity`. No other
    /// can grow afterwards.
    pub fn new(least: usize, capacity: usize) -> Self {
        give_back();
        let mut mapping = Mapping::reserve(least, 4 * capacity + 256 * MIB);
        // A small heap is not worth the time and memory that clearing a huge page takes.
        mapping.prefer_huge_pages(mapping.start + HUGE_PAGE..mapping.end());
        SLACK.with(|slack| *slack = mapping.split_off(least));
        let top = mapping.start;
        Self { mapping, top }
    }

    pub fn used(&self) -> usize {
        self.top - self.mapping.start
    }

    /// Grows in place to at least `size` bytes, and says whether there was room for that.
    pub fn grow(&mut self, size: usize) -> bool {
        let fits = size <= self.reserved();
        if fits {
            self.resize(size.max(self.mapping.size));
        }
        fits
    }

    /// Lets go of what lies beyond `size` bytes, for as long as it does not grow again.
    pub fn shrink(&mut self, size: usize) {
        self.resize(size.min(self.mapping.size));
    }

    /// Grows to `least` bytes, or gives a space to move to: if it must, or if this lacks
    /// `capacity` and the system has much more.
    pub fn grow_or_replace(&mut self, least: usize, capacity: usize) -> Option<Self> {
        let worthwhile = capacity.min(4 * self.reserved());
        let is_better = capacity > self.reserved() && Mapping::try_at(0, worthwhile).is_some();
        (is_better || !self.grow(least)).then(|| Self::new(least, capacity))
    }

    fn reserved(&self) -> usize {
        self.mapping.size + SLACK.with(|slack| slack.size)
    }

    fn resize(&mut self, size: usize) {
        SLACK.with(|slack| {
            self.mapping.size += core::mem::take(&mut slack.size);
            *slack = self.mapping.split_off(size);
        });
    }
}
