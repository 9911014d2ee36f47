//! Thunks that only build a function, which is cheaper to build again than to keep.
//!
//! In `loop n = step n >> loop (n + 1)`, the action for the next round is suspended outside the closure
//! that runs it, since that might run twice. Built at each run instead, it is a call with all its
//! arguments, and `raise-arity` then removes the closures. Only a bounded amount of work is repeated.

use crate::analysis::occurrences::Occurrences;
use sheer_ir::analysis::{Callees, Census};
use sheer_ir::{Effect, Exit, Func, Op, Program, Statement};

/// The most code in each function that builds an action, and the most that may call each other.
const MAX_SIZE: usize = 40;
const MAX_DEPTH: u32 = 4;

pub struct Actions<'a> {
    pub program: &'a Program,
    pub callees: &'a Callees,
    pub census: &'a Census,
    pub occurrences: &'a Occurrences,
}

impl Actions<'_> {
    pub fn is_cheap_action(&self, thunk: Func) -> bool {
        self.is_action(thunk) && self.is_cheap(thunk, &mut Vec::new(), MAX_DEPTH)
    }

    /// Whether a thunk is only ever forced in closures, to be called at once.
    fn is_action(&self, thunk: Func) -> bool {
        let (functions, forces) = (&self.program.functions, &self.occurrences.entries[thunk]);
        let owner = self.occurrences.definitions[thunk].0;
        forces.len() == self.census.count(functions[thunk].name) as usize
            && forces.iter().all(|&(func, label)| {
                let blocks = &functions[func].blocks;
                let next = blocks[label].exit.forced().and_then(|force| force.1);
                let is_called = next.map(|next| &blocks[next]).is_some_and(|next| {
                    let value = next.params[0];
                    matches!(&next.exit, Exit::Call(call) if !call.forces && call.callee == value.into())
                        && self.census.count(value) == 1
                });
                is_called && func != owner && !functions[func].is_thunk()
            })
    }

    /// Whether a function does little, even once the thunks that it makes are forced. The `actions`
    /// among those are taken to be cheap while they are looked at.
    fn is_cheap(&self, func: Func, actions: &mut Vec<Func>, depth: u32) -> bool {
        let function = &self.program.functions[func];
        if function.is_thunk() && self.is_action(func) {
            if actions.contains(&func) {
                return true;
            }
            actions.push(func);
        }
        let Some(depth) = depth.checked_sub(u32::from(!function.is_thunk())) else {
            return false;
        };
        function.size() <= MAX_SIZE
            && !function.has_loop()
            && function.blocks.values().all(|block| {
                let does_little = block.statements.iter().all(|statement| match statement {
                    Statement::Let(_, Op::Runtime(_) | Op::Integer(_), _) => false,
                    Statement::Let(_, op, _) => op.effect(&self.program.shapes) <= Effect::Guarded,
                    Statement::Functions(group) => group.iter().all(|&child| {
                        !self.program.functions[child].is_thunk()
                            || self.is_cheap(child, actions, depth)
                    }),
                });
                does_little
                    && match &block.exit {
                        Exit::Call(call) if call.forces => {
                            (self.callees.thunk(call.callee)).is_none_or(|one| !self.is_action(one))
                        }
                        Exit::Call(call) => (self.callees.direct(call))
                            .is_some_and(|callee| self.is_cheap(callee, actions, depth)),
                        _ => true,
                    }
            })
    }
}
