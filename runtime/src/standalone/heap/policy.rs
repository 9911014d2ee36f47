//! When to collect, and how large each space may be.
//!
//! The nursery starts small enough to stay in the cache. It doubles while much of it survives,
//! since copying costs more than cache misses do, and halves when next to nothing does. The old
//! space may grow to a multiple of what the last major collection found alive, so the work of
//! collecting it is proportional to what is promoted.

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

pub struct Policy {
    limit: usize,
    stress: bool,
    nursery: usize,
    quiet_minors: usize,
    minors_since_major: usize,
    /// How many minor collections in a row have given way.
    gave_way: usize,
    /// The live bytes at the last major collection, the stack's included.
    live: usize,
    /// The old size at which the next major collection starts.
    threshold: usize,
}

impl Policy {
    pub fn new(limit: usize, stress: bool) -> Self {
        Self {
            limit,
            stress,
            nursery: SMALLEST_NURSERY,
            quiet_minors: 0,
            minors_since_major: 0,
            gave_way: 0,
            live: 0,
            threshold: OLD_ALLOWANCE.min(limit),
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
        self.threshold + self.largest_nursery()
    }

    fn largest_nursery(&self) -> usize {
        let wanted = self.live.clamp(NURSERY_ALLOWANCE, LARGEST_NURSERY);
        (1 << wanted.min(self.limit / 4).max(1).ilog2()).max(SMALLEST_NURSERY)
    }

    /// How much a minor collection of a lazy program promotes before it gives way to a major one.
    ///
    /// A dead thunk in the old space keeps alive all of a stream that has been produced since, though
    /// its consumer has moved on. Only a major collection sees that, and past this it is the cheaper.
    /// What one collection finds is likely to hold for the next, so after that only some try again.
    pub fn patience(&self) -> usize {
        match self.gave_way % 8 {
            _ if self.stress => self.minors_since_major % 8 * 64 + self.live,
            0 => 2 * self.live + 32 * KIB,
            _ => 0,
        }
    }

    pub fn wants_major(&self, old_size: usize) -> bool {
        // Under stress, as often as keeps the cost of each allocation constant.
        old_size > self.threshold || self.stress && self.minors_since_major > 64 + self.live / 256
    }

    pub fn after_minor(&mut self, allocated: usize, promoted: usize, finished: bool) {
        self.gave_way = if finished { 0 } else { self.gave_way + 1 };
        self.minors_since_major += 1;
        let quiet = finished && promoted < allocated / 1024;
        self.quiet_minors = if quiet { self.quiet_minors + 1 } else { 0 };
        let work = promoted + if finished { 0 } else { 2 * self.live };
        if work > self.nursery / 12 {
            self.nursery *= 2;
        } else if self.quiet_minors == PATIENCE {
            (self.nursery, self.quiet_minors) = (self.nursery / 2, 0);
        }
        self.nursery = self.nursery.clamp(SMALLEST_NURSERY, self.largest_nursery());
    }

    /// Takes note that `live` bytes survived and `wanted` more are about to be allocated.
    pub fn after_major(&mut self, live: usize, wanted: usize, stack: usize) {
        if live + wanted > self.limit {
            let limit = self.limit;
            fail(format_args!(
                "out of memory: the live data needs more than the {limit} bytes that SHEER_HEAP_LIMIT allows"
            ));
        }
        self.minors_since_major = 0;
        self.live = live + stack;
        self.threshold = (live + wanted + self.live.max(OLD_ALLOWANCE)).min(self.limit);
        self.nursery = self.nursery.min(self.largest_nursery());
    }
}
