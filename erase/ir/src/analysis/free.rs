//! The variables that each function takes from those around it.

use super::strongly_connected;
use crate::{Func, Program, Statement, Var, table_for};
use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;
use rustc_hash::FxHashMap;

/// The free variables of every function, in order. A recursive function's own name is among them.
pub fn free_vars(program: &Program) -> SecondaryMap<Func, Vec<Var>> {
    free_vars_among(program, &program.reachable())
}

/// Those of the functions in a list, where each is followed by all that it contains.
pub fn free_vars_among(program: &Program, functions: &[Func]) -> SecondaryMap<Func, Vec<Var>> {
    let mut owners: SecondaryMap<Var, PackedOption<Func>> = table_for(&program.vars);
    let mut free: SecondaryMap<Func, Vec<Var>> = table_for(&program.functions);
    let mut used = Vec::new();
    for &func in functions.iter().rev() {
        let function = &program.functions[func];
        used.clear();
        function.children().for_each(|child| {
            owners[program.functions[child].name] = func.into();
            used.extend(&free[child]);
        });
        for block in function.blocks.values() {
            block.bindings().for_each(|var| owners[var] = func.into());
            block.uses().for_each(|var| used.push(var));
        }
        used.retain(|&var| owners[var] != func.into());
        used.sort_unstable();
        used.dedup();
        free[func] = used.clone();
    }
    free
}

/// The variables that a statement reads, or that its functions capture.
pub fn mentions<'a>(
    free: &'a SecondaryMap<Func, Vec<Var>>,
    statement: &'a Statement,
) -> impl Iterator<Item = Var> {
    let captured = statement.functions().iter().flat_map(|&func| &free[func]);
    let read = statement.operands().iter().filter_map(|atom| atom.var());
    read.chain(captured.copied())
}

/// Splits a group into functions that need each other, each part after those that it needs.
pub fn components(
    program: &Program,
    free: &SecondaryMap<Func, Vec<Var>>,
    group: &[Func],
) -> Vec<Vec<Func>> {
    let names = group.iter().map(|&func| program.functions[func].name);
    let places: FxHashMap<Var, usize> = names.zip(0..).collect();
    let needs = |&func: &Func| {
        free[func]
            .iter()
            .filter_map(|var| places.get(var).copied())
            .collect()
    };
    let components = strongly_connected(&group.iter().map(needs).collect::<Vec<_>>());
    let members = |places: Vec<usize>| places.into_iter().map(|place| group[place]).collect();
    components.into_iter().map(members).collect()
}
