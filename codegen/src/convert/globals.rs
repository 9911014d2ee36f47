//! Letting go of top-level values.
//!
//! A global is a root, so it would keep its value alive to the end. If only `main` and functions
//! that are called directly can read it, `main` clears it once the last of those calls is past.

use super::plan::{Environment, Plan};
use crate::flat::Global;
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::analysis::Loops;
use sheer_ir::{Function, Label, Program, Var};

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
