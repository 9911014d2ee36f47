//! When top-level values are loaded, and when they are let go.
//!
//! A global is a root, so it would keep its value alive to the end. If only `main` and functions
//! that are called directly can read it, `main` clears it once the last of those calls is past.

use super::plan::{Environment, Plan};
use crate::flat::Global;
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::analysis::{Dominators, Loops};
use sheer_ir::{Function, Label, Program, Var};

/// The globals that stay in registers across the loops that make no calls.
#[derive(Default)]
pub struct Preloads {
    /// What to load at the end of each block.
    pub loads: SecondaryMap<Label, Vec<Var>>,
    /// For each block in such a loop, the one that loads for it.
    pub loaders: SecondaryMap<Label, Option<Label>>,
}

pub fn preloads(plan: &Plan, function: &Function) -> Preloads {
    let mut preloads = Preloads::default();
    if !function.has_loop() {
        return preloads;
    }
    let (loops, dominators) = (Loops::of(function), Dominators::of(function));
    let mut calling = EntitySet::new();
    calling.extend(function.calls().flat_map(|(label, _)| loops.around(label)));
    for (label, block) in &function.blocks {
        let quiet = loops
            .around(label)
            .take_while(|&head| !calling.contains(head));
        if let Some(loader) = quiet.last().and_then(|head| dominators.parent(head)) {
            preloads.loaders[label] = Some(loader);
            preloads.loads[loader].extend(block.uses().filter(|&var| plan.globals[var].is_some()));
        }
    }
    preloads
}

/// The globals to clear at the start of each block of `main`.
pub fn releases(
    plan: &Plan,
    program: &Program,
    main: &Function,
) -> SecondaryMap<Label, Vec<Global>> {
    let mut reader = Reader {
        plan,
        seen: EntitySet::new(),
    };
    for &func in &plan.callees.functions {
        if matches!(plan.environments[func], Environment::Closure(_)) {
            reader.newly_read(vec![program.functions[func].name]);
        }
    }
    let loops = Loops::of(main);
    let mut releases: SecondaryMap<Label, Vec<Global>> = SecondaryMap::new();
    // No path leads back from a block that lies in no loop. One that ends the program is no use.
    let mut later = None;
    for (label, block) in main.blocks.iter().rev() {
        let globals = reader.newly_read(block.uses().collect());
        if let Some(later) = later {
            releases[later].extend(globals);
        }
        if !loops.repeats(label) && !block.exit.successors().is_empty() {
            later = Some(label);
        }
    }
    releases
}

struct Reader<'a> {
    plan: &'a Plan,
    seen: EntitySet<Var>,
}

impl Reader<'_> {
    /// The globals that using `pending` may read, and that no earlier answer included.
    fn newly_read(&mut self, mut pending: Vec<Var>) -> Vec<Global> {
        let mut globals = Vec::new();
        while let Some(var) = pending.pop() {
            if self.seen.insert(var) {
                globals.extend(self.plan.globals[var].filter(|global| global.scanned));
                if let Some(func) = self.plan.callees.named(var.into()) {
                    pending.extend(&self.plan.free[func]);
                }
            }
        }
        globals
    }
}
