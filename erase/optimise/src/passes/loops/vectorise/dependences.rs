//! The tests that no iteration reads or overwrites what another in the same vector should have written
//! first.

use super::lanes::Widener;
use super::{Access, Obstacle};
use crate::passes::loops::body::may_overlap;
use sheer_ir::Arithmetic::{Add, And, Sub};
use sheer_ir::{Atom, Comparison, Op};

/// The most pairs of accesses that are compared before a loop.
const MAX_PAIRS: usize = 24;

impl Widener<'_> {
    pub fn require_independence(&mut self) -> Result<(), Obstacle> {
        let (accesses, mut pairs) = (std::mem::take(&mut self.accesses), 0);
        for (index, &later) in accesses.iter().enumerate() {
            for &earlier in &accesses[..index] {
                if (earlier.writes || later.writes) && may_overlap(earlier.element, later.element) {
                    self.require_apart(earlier, later);
                    pairs += 1;
                }
            }
        }
        match pairs <= MAX_PAIRS {
            true => Ok(()),
            false => Err("too many of its arrays might be the same"),
        }
    }

    /// A kernel makes the earlier access for all its lanes and then the later one. That is wrong just if
    /// the later is ahead by less than a vector. An element that is read only once, before the kernel,
    /// must be written by none of its iterations.
    fn require_apart(&mut self, earlier: Access, later: Access) {
        let is_fixed = |access: Access| access.index.stride == Atom::Int(0);
        let lanes = Atom::Int(i64::from(self.kernel.lanes()) - 1);
        let (ahead, behind, least, count) = match () {
            _ if is_fixed(earlier) => (earlier, later, 0, self.operands[0]),
            _ if is_fixed(later) => (later, earlier, 0, self.operands[0]),
            _ => (later, earlier, 1, lanes),
        };
        let induction = &mut self.induction;
        let gap = induction.compute(Sub, ahead.index.base, behind.index.base);
        let offset = Atom::Int(ahead.index.offset - behind.index.offset - least);
        let gap = induction.compute(Add, gap, offset);
        let (program, preheader) = (&mut *induction.program, &mut induction.preheader);
        let is_near = preheader.emit(program, Op::Compare(Comparison::Below), &[gap, count]);
        let arrays = [earlier.array, later.array];
        let is_same = preheader.emit(program, Op::Compare(Comparison::Same), &arrays);
        let clashes = preheader.compute(program, And, is_same, is_near);
        preheader.require(clashes, false);
    }
}
