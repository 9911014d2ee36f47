//! Loop rotation: a test at the head is made once before the loop, and then at its end. An iteration
//! then takes one branch and not two.
//!
//! ```text
//! b1(i): if less(i, n) then b2 else b3        if less(i0, n) then b2(i0) else b3
//! b2: ...; jump b1(j)                         b2(i): ...; if less(j, n) then b2(j) else b3
//! ```

use super::{Branch, Loop, each_function, region};
use crate::Context;
use sheer_ir::{Function, Label, Program};

/// The largest head that is copied, and the largest loop to which one branch matters.
const MAX_HEAD: usize = 6;
const MAX_SIZE: usize = 120;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    each_function(program, context, |program, function, mut loops| {
        loops.retain(|shape| gains(function, shape));
        if loops.is_empty() {
            return false;
        }
        let heads: Vec<&[Label]> = loops.iter().map(|shape| &shape.blocks[..1]).collect();
        let heads = region::close(program, function, &heads);
        for (shape, head) in loops.iter().zip(heads) {
            let copies = region::duplicate(program, function, &head, Default::default());
            (function.blocks[shape.entry].exit).relabel(|head| copies[&head]);
        }
        true
    })
}

fn gains(function: &Function, shape: &Loop) -> bool {
    let head = &function.blocks[shape.head];
    let leaves = |branch: Branch| !shape.contains(branch.equal) || !shape.contains(branch.other);
    let is_tested_last = |&latch: &Label| {
        function.blocks[latch].statements.len() <= 1 && head.exit.successors().contains(&latch)
    };
    !shape.calls(function)
        && head.size() <= MAX_HEAD
        && shape.size(function) <= MAX_SIZE
        && Branch::of(&head.exit).is_some_and(leaves)
        && head.statements.iter().all(|one| one.functions().is_empty())
        && !(head.statements.len() > 1 && shape.latches.iter().any(is_tested_last))
}
