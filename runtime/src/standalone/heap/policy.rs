//! When to collect, and how large each space may be.
//!
//! The nursery starts small enough to stay in the cache. It doubles while much of it survives,
//! since copying costs more than cache misses do, and halves when next to nothing does. If nearly
//! all survives even the largest, its size saves nothing. It then *retreats* to a size that the
//! cache holds, and tries the largest again after a while.
//!
//! The old space may grow by what the last major collection found alive, and by the depth that the
//! stack has now, so the work of collecting it is proportional to what is promoted. A major
//! collection thus waits while a recursion deepens, and comes once that is unwound and its data dead.

use crate::abi::WORD;
use crate::standalone::exit::fail;
use crate::standalone::memory::{KIB, MIB};

const SMALLEST_NURSERY: usize = 512 * KIB;
const LARGEST_NURSERY: usize = 32 * MIB;

/// What the nursery may grow to however little is alive.
const NURSERY_ALLOWANCE: usize = 16 * MIB;

/// What may be promoted between major collections however little is alive.
const OLD_ALLOWANCE: usize = 8 * MIB;

/// How many nearly empty minor collections in a row shrink the nursery.
const PATIENCE: usize = 16;

/// The size of the nursery during a retreat.
const RETREAT_NURSERY: usize = 2 * MIB;

/// The longest retreat, in sizes of the largest nursery.
const LONGEST_RETREAT: usize = 16;

pub struct Policy {
    limit: usize,
    stress: bool,
    nursery: usize,
    quiet_minors: usize,
    /// How many bytes are still to be allocated before the retreat ends.
    retreat: usize,
    /// The length of the last one, while they follow each other. Each is twice the one before.
    last_retreat: usize,
    /// The depth of the stack at the last collection.
    stack: usize,
    minors_since_major: usize,
    /// What old thunks have had promoted since the last major collection.
    dragged: usize,
    /// The live bytes at the last major collection, the stack's included.
    live: usize,
    /// The old size at which the next major collection starts, if the stack is empty.
    threshold: usize,
}

impl Policy {
    pub fn new(limit: usize, stress: bool) -> Self {
        Self {
            limit,
            stress,
            nursery: SMALLEST_NURSERY,
            quiet_minors: 0,
            retreat: 0,
            last_retreat: 0,
            stack: 0,
            minors_since_major: 0,
            dragged: 0,
            live: 0,
            threshold: OLD_ALLOWANCE,
        }
    }

    pub fn is_stressed(&self) -> bool {
        self.stress
    }

    pub fn nursery_size(&self) -> usize {
        if self.stress { WORD } else { self.nursery }
    }

    /// The most that can be old when the next major collection starts.
    pub fn old_capacity(&self) -> usize {
        self.old_limit() + self.largest_nursery() / 8 * 9
    }

    fn old_limit(&self) -> usize {
        (self.threshold + self.stack).min(self.limit)
    }

    fn largest_nursery(&self) -> usize {
        let wanted = self
            .live
            .max(self.stack)
            .clamp(NURSERY_ALLOWANCE, LARGEST_NURSERY);
        (1 << wanted.min(self.limit / 4).max(1).ilog2()).max(SMALLEST_NURSERY)
    }

    /// How many bytes a minor collection of a lazy program may keep young.
    pub fn aging(&self) -> usize {
        match self.stress {
            true => self.minors_since_major % 8 * 32,
            false => self.nursery / 8,
        }
    }

    pub fn wants_major(&self, old_size: usize) -> bool {
        // A stream that has stalled is promoted, and its dead cells then drag the later ones after
        // them. Only a major collection ends that, and past this it is the cheaper.
        let may_be_dragging = self.dragged > 2 * self.live + 32 * KIB;
        // Under stress, as often as keeps the cost of each allocation constant.
        let is_due = self.stress && self.minors_since_major > 64 + self.live / 256;
        old_size > self.old_limit() || may_be_dragging || is_due
    }

    /// Takes note that `copied` of `allocated` bytes survived, `dragged` of them through old thunks.
    pub fn after_minor(&mut self, allocated: usize, copied: usize, dragged: usize) {
        self.minors_since_major += 1;
        self.dragged += dragged;
        self.resize_nursery(allocated, copied);
    }

    /// Takes note that the stack is `depth` bytes deep.
    pub fn observe_stack(&mut self, depth: usize) {
        self.stack = depth;
    }

    fn resize_nursery(&mut self, allocated: usize, copied: usize) {
        let largest = self.largest_nursery();
        if self.retreat > 0 && copied > allocated / 2 {
            self.retreat = self.retreat.saturating_sub(allocated);
            if self.retreat == 0 {
                self.nursery = largest;
            }
            return;
        }
        if self.nursery >= largest && copied > self.nursery / 8 * 7 {
            self.retreat = (2 * self.last_retreat).clamp(largest, LONGEST_RETREAT * largest);
            (self.nursery, self.last_retreat) = (RETREAT_NURSERY.min(largest), self.retreat);
            return;
        }
        (self.retreat, self.last_retreat) = (0, 0);
        let quiet = copied < allocated / 1024;
        self.quiet_minors = if quiet { self.quiet_minors + 1 } else { 0 };
        if copied > self.nursery / 12 {
            self.nursery *= 2;
        } else if self.quiet_minors == PATIENCE {
            (self.nursery, self.quiet_minors) = (self.nursery / 2, 0);
        }
        self.nursery = self.nursery.clamp(SMALLEST_NURSERY, largest);
    }

    pub fn require_room(&self, live: usize) {
        if live > self.limit {
            let limit = self.limit;
            fail(format_args!(
                "out of memory: the live data needs more than the {limit} bytes that SHEER_HEAP_LIMIT allows"
            ));
        }
    }

    /// Takes note that `live` bytes survived and `wanted` more are about to be allocated.
    pub fn after_major(&mut self, live: usize, wanted: usize) {
        self.require_room(live + wanted);
        (self.minors_since_major, self.dragged) = (0, 0);
        self.live = live + self.stack;
        self.threshold = live + wanted + live.max(OLD_ALLOWANCE);
        self.nursery = self.nursery.min(self.largest_nursery());
    }
}

/// The most of a space that has been in use lately. Its pages are kept, since a program that has
/// needed them is likely to again. Time is counted in bytes allocated, so that clearing pages anew
/// is at most a fixed share of the work of allocating.
#[derive(Default)]
pub struct HighWater {
    pub bytes: usize,
    expiry: usize,
}

impl HighWater {
    /// How many times its own size a mark outlasts its last use by.
    const LIFETIME: usize = 4;

    /// Takes note that `used` bytes are in use `now`, and says whether the mark has fallen.
    pub fn observe(&mut self, used: usize, now: usize) -> bool {
        let is_needed = used >= self.bytes / 2 || self.bytes < MIB;
        let falls = !is_needed && now > self.expiry;
        if is_needed || falls {
            self.bytes = if falls { used } else { self.bytes.max(used) };
            self.expiry = now + Self::LIFETIME * self.bytes;
        }
        falls
    }
}
