//! The loop optimisations, and what they share. They run late, when layouts have been chosen.
//!
//! An operation that can go wrong relies on the tests before it ([`sheer_ir::Effect::Guarded`] and above). So it
//! leaves a loop only if each test on the way to it is made before the loop too, or if the
//! representation of its operand shows that it needs none.

mod body;
mod induction;
pub mod invariants;
mod preheader;
pub mod references;
mod region;
pub mod remarks;
pub mod rotate;
pub mod select;
pub mod strength;
pub mod unroll;
pub mod vectorise;
pub mod version;

use crate::Context;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Loops;
use sheer_ir::{Atom, Atoms, Exit, Function, Label, Program, Statement};

/// A natural loop that is entered from one block.
pub struct Loop {
    pub head: Label,
    /// The block that jumps to the head from outside.
    pub entry: Label,
    /// In order, so the head is the first.
    pub blocks: Vec<Label>,
    /// The blocks that jump back to the head.
    pub latches: Vec<Label>,
    pub is_innermost: bool,
}

impl Loop {
    /// Those of a function, each before any that it lies in.
    pub fn all(function: &Function) -> Vec<Self> {
        let forest = Loops::of(function);
        let mut members: FxHashMap<Label, Vec<Label>> = FxHashMap::default();
        for label in function.blocks.keys() {
            (forest.around(label)).for_each(|head| members.entry(head).or_default().push(label));
        }
        if members.is_empty() {
            return Vec::new();
        }
        let predecessors = function.predecessors();
        let natural = |head: Label| {
            let blocks = members.remove(&head)?;
            let (entries, latches): (Vec<Label>, _) =
                predecessors[head].iter().partition(|&&from| from < head);
            let &[entry] = &entries[..] else { return None };
            Some(Self {
                head,
                entry,
                is_innermost: !blocks[1..].iter().any(|&label| forest.is_head(label)),
                blocks,
                latches,
            })
        };
        function.blocks.keys().rev().filter_map(natural).collect()
    }

    pub fn contains(&self, label: Label) -> bool {
        self.blocks.binary_search(&label).is_ok()
    }

    /// What the head's parameters are at first.
    pub fn start(&self, function: &Function) -> Atoms {
        function.blocks[self.entry].exit.operands().collect()
    }

    pub fn statements<'a>(&self, function: &'a Function) -> impl Iterator<Item = &'a Statement> {
        (self.blocks.iter()).flat_map(|&label| &function.blocks[label].statements)
    }

    pub fn size(&self, function: &Function) -> usize {
        (self
            .blocks
            .iter()
            .map(|&label| function.blocks[label].size()))
        .sum()
    }

    /// Whether it calls a function, beside which a load or a test costs nothing.
    pub fn calls(&self, function: &Function) -> bool {
        let mut exits = self
            .blocks
            .iter()
            .map(|&label| &function.blocks[label].exit);
        exits.any(|exit| matches!(exit, Exit::Call(call) if !call.forces))
    }

    pub fn defines_functions(&self, function: &Function) -> bool {
        (self.statements(function)).any(|statement| !statement.functions().is_empty())
    }
}

/// Edits each function that has loops, out of the program. `edit` says whether it changed anything.
fn each_function(
    program: &mut Program,
    context: &mut Context,
    mut edit: impl FnMut(&mut Program, &mut Function, Vec<Loop>) -> bool,
) -> bool {
    let mut changed = false;
    for &func in context.looping(program).iter() {
        let mut function = program.functions[func].take();
        let loops = Loop::all(&function);
        if edit(program, &mut function, loops) {
            function.tidy();
            changed = true;
        }
        program.functions[func] = function;
    }
    changed
}

/// A switch with two arms.
#[derive(Clone, Copy)]
pub struct Branch {
    pub on: Atom,
    pub value: i64,
    /// Where it goes if `on` is `value`, and where otherwise.
    pub equal: Label,
    pub other: Label,
}

impl Branch {
    pub fn of(exit: &Exit) -> Option<Self> {
        let Exit::Switch(switch) = exit else {
            return None;
        };
        match (&switch.cases[..], switch.default) {
            (&[(value, equal)], Some(other)) | (&[(value, equal), (_, other)], None) => {
                Some(Self {
                    on: switch.on,
                    value,
                    equal,
                    other,
                })
            }
            _ => None,
        }
    }

    /// The arms for true and for false, given that `on` is a boolean.
    pub fn arms(self) -> Option<[Label; 2]> {
        match self.value {
            1 => Some([self.equal, self.other]),
            0 => Some([self.other, self.equal]),
            _ => None,
        }
    }
}
