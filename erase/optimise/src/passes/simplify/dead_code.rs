//! Simplifying one function, and eliminating the dead code of the result.

use super::inline::Site;
use super::{Definition, Frame, Simplified, Simplifier, Source, State};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_ir::{
    Atom, Block, Call, Effect, Exit, Func, Function, Label, Op, Statement, Var, atoms, table_for,
};
use sheer_source::with_stack;
use std::rc::Rc;
use std::{iter, mem};

/// How many calls would become direct if a variable were a known function, or a record of them.
pub type Demand = u16;

/// What a backward pass over a function has found so far.
#[derive(Default)]
struct Sweep {
    live: FxHashMap<Var, Demand>,
    /// The demand on the parameters of each block that has been passed.
    demands: SecondaryMap<Label, Vec<Demand>>,
    nested_size: usize,
    defines_recursion: bool,
}

impl Sweep {
    /// Notes a use of an operand, and says whether it is the first of a variable.
    fn mention(&mut self, atom: Atom, demand: Demand) -> bool {
        let Atom::Var(var) = atom else { return false };
        let before = self.live.len();
        let total = self.live.entry(var).or_default();
        *total = total.saturating_add(demand);
        self.live.len() > before
    }
}

impl Simplifier<'_> {
    pub(super) fn function(&mut self, func: Func, source: &Source) -> Simplified {
        let mut body = self.build(func, source);
        let mut sweep = Sweep {
            demands: table_for(&body.blocks),
            ..Sweep::default()
        };
        with_stack(|| {
            body.blocks
                .iter_mut()
                .rev()
                .for_each(|(label, block)| self.sweep(label, block, &mut sweep))
        });
        if make_tail_calls(&mut body) {
            self.changed = true;
            body.tidy();
        }
        self.census.add(&body);
        let calls_itself = sweep.live.contains_key(&body.name);
        let mut free: Vec<_> = sweep.live.into_iter().collect();
        free.sort_unstable();
        let in_cycle = self.await_siblings(func, &free);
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
            calls_itself,
            defines_recursion: sweep.defines_recursion,
            demands: mem::take(&mut sweep.demands[Label::ENTRY]),
            can_return: body.blocks.values().any(|block| {
                matches!(
                    block.exit,
                    Exit::Return(_) | Exit::Call(Call { next: None, .. })
                )
            }),
            in_cycle,
            breaks_cycle: self.entries[func].is_awaited,
            returns_code,
            body: Rc::new(body),
            free,
        }
    }

    /// Marks the siblings of a function that it mentions and that wait for it, and says if any do.
    fn await_siblings(&mut self, func: Func, free: &[(Var, Demand)]) -> bool {
        let (group, mut found) = (self.entries[func].group, false);
        for other in free
            .iter()
            .filter_map(|&(var, _)| self.definitions[var].code())
        {
            let other = &mut self.entries[other];
            if other.group == group && matches!(other.state, State::Taken) {
                (other.is_awaited, found) = (true, true);
            }
        }
        found
    }

    fn build(&mut self, func: Func, source: &Source) -> Function {
        let outer = mem::take(&mut self.builder);
        let params = source.body.params().iter();
        let params: Vec<Var> = params
            .map(|&param| self.renew(source.frame, param))
            .collect();
        let args = atoms(&params);
        self.builder.blocks[Label::ENTRY].params = params;
        self.builder.is_main = func == self.program.main;
        let site = Site {
            tail: true,
            catching: false,
            heat: self.entries[func].heat,
            loop_start: None,
            depth: 0,
            account: None,
            shared: Default::default(),
            span: Default::default(),
        };
        self.walk(source, &args, &[], site);
        let applied = source.body.applied.and_then(|var| match source.frame {
            Frame::INPUT => self.input_values[var],
            frame => self.frames[frame].get(&var).copied(),
        });
        let mut body = Function {
            name: self.entries[func].name,
            kind: source.body.kind,
            blocks: mem::replace(&mut self.builder, outer).blocks,
            results: source.body.results.clone(),
            applied: applied.and_then(Atom::var).filter(|_| self.curried),
        };
        body.tidy();
        body
    }

    fn sweep(&mut self, label: Label, block: &mut Block, sweep: &mut Sweep) {
        for (operand, demand) in block.exit.operands().zip(self.demands(&block.exit, sweep)) {
            sweep.mention(operand, demand);
        }
        block.statements.reverse();
        block.statements.retain_mut(|statement| match statement {
            Statement::Let(var, op, args) => {
                let has_effect = op.effect(&self.program.shapes) == Effect::Writes;
                let Some(demand) = sweep.live.remove(var).or(has_effect.then_some(0)) else {
                    return false;
                };
                let is_transparent = matches!(op, Op::Field(..) | Op::Construct(_));
                args.iter().for_each(|&arg| {
                    _ = sweep.mention(arg, if is_transparent { demand } else { 0 })
                });
                true
            }
            Statement::Functions(group) => {
                self.sweep_group(group, sweep);
                !group.is_empty()
            }
        });
        block.statements.reverse();
        sweep.demands[label] = block
            .params
            .iter()
            .map(|param| sweep.live.remove(param).unwrap_or(0))
            .collect();
    }

    /// The demand that an exit puts on each of its operands.
    fn demands(&self, exit: &Exit, sweep: &Sweep) -> impl Iterator<Item = Demand> + use<> {
        let known = match exit {
            Exit::Call(call) if call.forces => call
                .next
                .map_or(Vec::new(), |next| sweep.demands[next].clone()),
            Exit::Jump(target, _) => sweep.demands[*target].clone(),
            Exit::Call(call) => match *self.definition(call.callee) {
                Definition::Function(func) => match &self.entries[func].state {
                    State::Done(callee) => iter::once(0)
                        .chain(callee.demands.iter().copied())
                        .collect(),
                    _ => Vec::new(),
                },
                _ => vec![1],
            },
            _ => Vec::new(),
        };
        known.into_iter().chain(iter::repeat(0))
    }

    fn sweep_group(&mut self, group: &mut Vec<Func>, sweep: &mut Sweep) {
        let mut pending = group.clone();
        pending.retain(|&func| sweep.live.contains_key(&self.entries[func].name));
        while let Some(func) = pending.pop() {
            let done = self
                .simplified(func)
                .expect("a function that is referred to was not moved");
            sweep.nested_size += done.size;
            let recurs = (done.calls_itself || done.in_cycle) && !done.body.is_thunk();
            sweep.defines_recursion |= recurs || done.defines_recursion;
            for &(var, demand) in &done.free {
                if sweep.mention(var.into(), demand)
                    && let Some(other) = self.definitions[var].code()
                    && self.entries[other].group == self.entries[func].group
                {
                    pending.push(other);
                }
            }
        }
        // One that was inlined everywhere has gone, and what it used may now be used only once.
        self.changed |= group
            .iter()
            .any(|&func| !sweep.live.contains_key(&self.entries[func].name));
        group.retain(|&func| sweep.live.remove(&self.entries[func].name).is_some());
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
                statements,
                exit: Exit::Return(results),
            } = &function.blocks[next]
            && statements.is_empty()
            && *results == atoms(params)
        {
            function.blocks[label].exit = Exit::Call(Call {
                next: None,
                ..call.clone()
            });
            changed = true;
        }
    }
    changed
}
