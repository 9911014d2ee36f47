//! One collection, as a row of steps.

use super::minor::{self, Minor};
use super::roots::{Roots, has_thunks};
use super::{Heap, compact, mark, verify};
use crate::standalone::memory::HUGE_PAGE;
use crate::standalone::value::Value;
use crate::standalone::{frames, stack, system};

/// The bytes that are about to be allocated.
#[derive(Clone, Copy)]
pub enum Wanted {
    Young(usize),
    /// They will have a mapping of their own.
    Apart(usize),
}

impl Heap {
    /// Empties the nursery of all but `aging` bytes, and collects the rest if what is `wanted`
    /// would overfill it.
    pub(super) fn collect(&mut self, wanted: Wanted, held: &mut [Value], aging: usize) {
        let (wanted, fresh) = match wanted {
            Wanted::Young(size) => (size, size),
            Wanted::Apart(size) => (size, 0),
        };
        let start = self.counts.longest_pause.map(|_| system::clock());
        let mut roots = Roots::new(held);
        let depth = stack::depth();
        self.policy.observe_stack(depth);
        self.minor(&mut roots, aging);
        let now = self.counts.allocated_bytes;
        let touched = self.old_peak.bytes;
        let has_shrunk =
            self.old_peak.observe(self.old.used(), now) | self.stack_peak.observe(depth, now);
        // The next minor collection may promote all that is young.
        let young = self.policy.nursery_size() + self.nursery.survivors.len() + fresh;
        let is_cramped = !self.old.grow(self.old.used() + young);
        let is_major = is_cramped || self.policy.wants_major(self.old_size() + wanted);
        if is_major {
            self.major(&mut roots, wanted, young);
        }
        if is_major || has_shrunk {
            self.release_pages(touched, young);
        }
        if let (Some(longest), Some(start)) = (&mut self.counts.longest_pause, start) {
            *longest = longest.max(system::clock() - start);
        }
        if self.verifies {
            verify::check(&self.old, &self.large, &self.pinned, &mut roots);
        }
    }

    fn minor(&mut self, roots: &mut Roots, aging: usize) {
        let (allocated, before) = (self.nursery.used(), self.old.used());
        let Minor {
            frames,
            slots,
            dragged,
            survivors,
        } = match has_thunks() {
            true => minor::collect::<true>(&self.nursery, &mut self.old, roots, aging),
            false => minor::collect::<false>(&self.nursery, &mut self.old, roots, 0),
        };
        let promoted = self.old.used() - before;
        self.counts.minor_collections += 1;
        self.counts.allocated_bytes += allocated;
        self.counts.promoted_bytes += promoted;
        self.counts.frames_scanned += frames;
        self.counts.slots_remembered += slots;
        let dragged = if has_thunks() { dragged } else { 0 };
        self.policy
            .after_minor(allocated, promoted + survivors.len(), dragged);
        roots.survivors = survivors.clone();
        let emptied = core::mem::replace(&mut self.nursery.survivors, survivors);
        if self.verifies || self.policy.is_stressed() {
            // SAFETY: what was alive in these ranges has been copied out.
            unsafe {
                verify::poison(self.nursery.in_use());
                verify::poison(emptied);
            }
        }
    }

    fn major(&mut self, roots: &mut Roots, wanted: usize, young: usize) {
        let marks = mark::from_roots(&self.nursery, &self.old, roots);
        if !roots.survivors.is_empty() {
            // In any frame, a thunk may have been replaced by a value that is young.
            frames::remove_barriers(roots.frame, usize::MAX);
        }
        self.large.sweep();
        self.pinned.sweep();
        let live = marks.live_bytes() + self.large.used() + self.pinned.used();
        self.counts.major_collections += 1;
        self.counts.marked_bytes += live;
        self.counts.max_live_bytes = self.counts.max_live_bytes.max(live);
        self.policy.after_major(live, wanted);

        // With less room than the policy would use, major collections come more often.
        let least = marks.live_bytes() / 4 * 5 + young;
        let capacity = self.policy.old_capacity().saturating_sub(self.large.used());
        let larger = self.old.grow_or_replace(least, capacity);
        let end = self.old.top;
        compact::slide(
            &mut self.old,
            larger,
            &marks,
            &self.large,
            roots,
            &self.nursery,
        );
        if self.verifies && (self.old.top..self.old.mapping.end()).contains(&end) {
            // SAFETY: the space has not moved, and its live objects now lie below `top`.
            unsafe { verify::poison(self.old.top..end) };
        }
    }

    /// Gives back the pages that have not been needed lately, of the stack and of the first
    /// `touched` bytes of the old space. That keeps room for `young` more.
    fn release_pages(&mut self, touched: usize, young: usize) {
        stack::trim(self.stack_peak.bytes);
        let kept = self.old_peak.bytes.next_multiple_of(HUGE_PAGE);
        if kept < touched {
            let start = self.old.mapping.start;
            self.old
                .mapping
                .discard(start + kept..start + touched.next_multiple_of(HUGE_PAGE));
            self.counts.released_bytes += touched - kept;
            self.old.shrink(kept.max(self.old.used() + young));
        }
    }
}
