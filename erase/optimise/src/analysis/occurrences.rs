//! Whether the uses of a variable run at most once, all told, for each time that it is bound.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashSet;
use sheer_ir::analysis::{Callees, Loops};
use sheer_ir::{Exit, Func, Function, Label, Program, Statement, table_for};
use smallvec::SmallVec;
use std::cell::OnceCell;

/// The most blocks between two uses that are searched for a path from one to the other.
const MAX_APART: usize = 256;
/// The most uses, counting those of the functions and thunks that they stand in.
const MAX_USES: usize = 64;

pub type Location = (Func, Label);

/// Where each function is defined and entered.
pub struct Occurrences {
    pub definitions: SecondaryMap<Func, Location>,
    /// The first function of the group of each.
    pub groups: SecondaryMap<Func, Func>,
    /// The forces of each thunk, and the direct calls of each other function.
    pub entries: SecondaryMap<Func, SmallVec<[Location; 2]>>,
    loops: SecondaryMap<Func, OnceCell<Box<Loops>>>,
}

impl Occurrences {
    pub fn of(program: &Program, callees: &Callees) -> Self {
        let mut found = Self {
            definitions: SecondaryMap::with_default((program.main, Label::ENTRY)),
            groups: SecondaryMap::with_default(program.main),
            entries: table_for(&program.functions),
            loops: table_for(&program.functions),
        };
        for &func in &callees.functions {
            for (label, block) in &program.functions[func].blocks {
                for group in block.statements.iter().map(Statement::functions) {
                    for &child in group {
                        (found.definitions[child], found.groups[child]) = ((func, label), group[0]);
                    }
                }
                let entered = match &block.exit {
                    Exit::Call(call) if call.forces => callees.thunk(call.callee),
                    Exit::Call(call) => callees.direct(call),
                    _ => None,
                };
                if let Some(entered) = entered {
                    found.entries[entered].push((func, label));
                }
            }
        }
        found
    }

    pub fn loops(&self, program: &Program, func: Func) -> &Loops {
        self.loops[func].get_or_init(|| Loops::of(&program.functions[func]).into())
    }

    /// A function and those around it, from the inside out.
    pub fn enclosing(&self, func: Func) -> impl Iterator<Item = Func> {
        let parent = |&func: &Func| Some(self.definitions[func].0).filter(|&next| next != func);
        std::iter::successors(Some(func), parent)
    }

    /// Whether at most one of `uses` runs, and only once, for each run of the block `binder`.
    ///
    /// A use in a thunk is also a use where the thunk is defined, and one in a function is also a use
    /// at each of its calls. If then no run of any function meets two, there is just one chain of runs
    /// that leads to the variable. So the continuation of a loop passes, though the loop recurs.
    pub fn at_most_once(
        &self,
        program: &Program,
        callees: &Callees,
        binder: Location,
        uses: &[Location],
    ) -> bool {
        let mut uses: SmallVec<[Location; 8]> = uses.into();
        let mut next = 0;
        while let Some(&(func, _)) = uses.get(next) {
            if func != binder.0 && uses[..next].iter().all(|earlier| earlier.0 != func) {
                match program.functions[func].is_thunk() {
                    true => uses.push(self.definitions[func]),
                    false if callees.escapes(func) => return false,
                    false => uses.extend_from_slice(&self.entries[func]),
                }
            }
            if uses.len() > MAX_USES {
                return false;
            }
            next += 1;
        }
        uses.sort_unstable();
        uses.chunk_by(|a, b| a.0 == b.0).all(|uses| {
            let (func, loops) = (uses[0].0, self.loops(program, uses[0].0));
            let rebinds = |head| func == binder.0 && loops.around(binder.1).any(|own| own == head);
            (uses.iter()).all(|&(_, label)| loops.around(label).next().is_none_or(rebinds))
                && are_alternatives(&program.functions[func], uses)
        })
    }
}

/// Whether no forward path passes two of the uses, which are in order.
fn are_alternatives(function: &Function, uses: &[Location]) -> bool {
    let (first, last) = (uses[0].1.index(), uses[uses.len() - 1].1.index());
    let mut after = FxHashSet::default();
    uses.len() == 1
        || last - first <= MAX_APART
            && (first..=last).map(Label::new).all(|label| {
                let here = uses.iter().filter(|place| place.1 == label).count();
                let so_far = here + usize::from(after.contains(&label));
                if so_far > 0 {
                    after.extend(function.blocks[label].exit.successors());
                }
                so_far <= 1
            })
}
