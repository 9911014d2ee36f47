//! The variables that each function takes from those around it.

use crate::ir::{Func, Program, Var};
use cranelift_entity::SecondaryMap;

/// The free variables of every function, in order. A recursive function's own name is among them.
pub fn free_vars(program: &Program) -> SecondaryMap<Func, Vec<Var>> {
    let mut owners: SecondaryMap<Var, Option<Func>> = SecondaryMap::new();
    let mut free: SecondaryMap<Func, Vec<Var>> = SecondaryMap::new();
    for func in program.reachable().into_iter().rev() {
        let function = &program.functions[func];
        let mut used = Vec::new();
        for child in function.children() {
            owners[program.functions[child].name] = Some(func);
            used.extend(&free[child]);
        }
        for block in function.blocks.values() {
            block.bindings().for_each(|var| owners[var] = Some(func));
            used.extend(block.uses());
        }
        used.retain(|&var| owners[var] != Some(func));
        used.sort_unstable();
        used.dedup();
        free[func] = used;
    }
    free
}
