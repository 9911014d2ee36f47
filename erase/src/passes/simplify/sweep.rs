//! Simplifying one function, and dropping what nothing needs from the result.

use super::calls::Site;
use super::{Definition, Frame, Simplified, Simplifier, Source, State};
use crate::ir::{Atom, Block, Effect, Exit, Func, Function, Label, Step, Var, atoms};
use rustc_hash::FxHashSet;
use sheer_source::with_stack;
use std::mem;
use std::rc::Rc;

/// What a backward pass over a function has found so far.
#[derive(Default)]
struct Sweep {
    live: FxHashSet<Var>,
    nested_size: usize,
}

impl Simplifier<'_> {
    pub(super) fn function(&mut self, func: Func, source: &Source) -> Simplified {
        let mut body = self.draft_of(func, source);
        let mut sweep = Sweep::default();
        with_stack(|| {
            body.blocks
                .values_mut()
                .rev()
                .for_each(|block| self.sweep(block, &mut sweep))
        });
        if make_tail_calls(&mut body) {
            self.changed = true;
            body.tidy();
        }
        self.census.add(&body);
        let waits_for_this = |&var: &Var| match self.definitions[var] {
            Definition::Function(other) => {
                let (other, this) = (&self.entries[other], &self.entries[func]);
                other.group == this.group && matches!(other.state, State::Taken)
            }
            _ => false,
        };
        let mut free: Vec<Var> = sweep.live.into_iter().collect();
        free.sort_unstable();
        let returns = body
            .blocks
            .values()
            .map(|block| &block.exit)
            .filter(|exit| matches!(exit, Exit::Return(_)));
        let returns_code = returns
            .flat_map(Exit::operands)
            .any(|result| self.holds_code(result));
        Simplified {
            size: body.size() + sweep.nested_size,
            calls_itself: free.contains(&body.name),
            in_cycle: free.iter().any(waits_for_this),
            returns_code,
            body: Rc::new(body),
            free,
        }
    }

    fn draft_of(&mut self, func: Func, source: &Source) -> Function {
        let outer = mem::take(&mut self.draft);
        let params = source.body.params().iter();
        let params: Vec<Var> = params
            .map(|&param| self.renew(source.frame, param))
            .collect();
        let args = atoms(&params);
        self.draft.blocks[Label::ENTRY].params = params;
        let site = Site {
            tail: true,
            catching: false,
            hot: func != self.program.main,
            span: Default::default(),
        };
        self.walk(source, &args, &[], site);
        let applied = source.body.applied.and_then(|var| match source.frame {
            Frame::INPUT => self.input_values[var],
            frame => self.frames[frame].get(&var).copied(),
        });
        let mut body = Function {
            name: self.entries[func].name,
            blocks: mem::replace(&mut self.draft, outer).blocks,
            results: source.body.results.clone(),
            applied: applied.and_then(Atom::var).filter(|_| self.curried),
        };
        body.tidy();
        body
    }

    fn sweep(&mut self, block: &mut Block, sweep: &mut Sweep) {
        sweep
            .live
            .extend(block.exit.operands().filter_map(Atom::var));
        block.steps.reverse();
        block.steps.retain_mut(|step| match step {
            Step::Let(var, op, args) => {
                let needed =
                    sweep.live.remove(var) || op.effect(&self.program.shapes) == Effect::Writes;
                if needed {
                    sweep.live.extend(args.iter().filter_map(|arg| arg.var()));
                }
                needed
            }
            Step::Functions(group) => {
                self.sweep_group(group, sweep);
                !group.is_empty()
            }
        });
        block.steps.reverse();
        block
            .params
            .iter()
            .for_each(|param| _ = sweep.live.remove(param));
    }

    fn sweep_group(&mut self, group: &mut Vec<Func>, sweep: &mut Sweep) {
        let mut pending = group.clone();
        pending.retain(|&func| sweep.live.contains(&self.entries[func].name));
        while let Some(func) = pending.pop() {
            let done = self
                .force(func)
                .expect("a function that is referred to was not moved");
            sweep.nested_size += done.size;
            for &var in &done.free {
                if sweep.live.insert(var)
                    && let Definition::Function(other) = self.definitions[var]
                    && self.entries[other].group == self.entries[func].group
                {
                    pending.push(other);
                }
            }
        }
        // One that was inlined everywhere has gone, and what it used may now be used only once.
        self.changed |= group
            .iter()
            .any(|&func| !sweep.live.contains(&self.entries[func].name));
        group.retain(|&func| sweep.live.remove(&self.entries[func].name));
    }
}

/// Turns each call whose results are only returned into a tail call.
fn make_tail_calls(function: &mut Function) -> bool {
    let mut changed = false;
    for label in function.blocks.keys() {
        if let Exit::Call(call) = &function.blocks[label].exit
            && let (Some(next), None) = (call.next, call.handler)
            && let Block {
                params,
                steps,
                exit: Exit::Return(results),
            } = &function.blocks[next]
            && steps.is_empty()
            && *results == atoms(params)
        {
            function.blocks[label].exit =
                Exit::tail_call(call.callee, call.args.clone(), call.span);
            changed = true;
        }
    }
    changed
}
