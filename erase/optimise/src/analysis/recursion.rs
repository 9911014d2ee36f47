//! Which functions are recursive, as a guess at which are hot.

use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::{Func, Program, Statement, Var};
use sheer_source::with_stack;

/// The names of the functions in each group where one mentions itself, or a later one.
pub fn recursive_functions(program: &Program) -> EntitySet<Var> {
    let mut search = Search {
        program,
        unfinished: SecondaryMap::new(),
        cyclic: EntitySet::new(),
        found: EntitySet::new(),
    };
    search.function(program.main);
    search.found
}

struct Search<'a> {
    program: &'a Program,
    /// For each function that has been defined and not yet left, the first of its group.
    unfinished: SecondaryMap<Var, Option<Func>>,
    cyclic: EntitySet<Func>,
    found: EntitySet<Var>,
}

impl Search<'_> {
    fn function(&mut self, func: Func) {
        for block in self.program.functions[func].blocks.values() {
            (self.cyclic).extend(block.uses().filter_map(|var| self.unfinished[var]));
            for group in block.statements.iter().map(Statement::functions) {
                with_stack(|| self.group(group));
            }
        }
    }

    fn group(&mut self, group: &[Func]) {
        let name = |func: &Func| self.program.functions[*func].name;
        for func in group {
            self.unfinished[name(func)] = Some(group[0]);
        }
        for func in group {
            self.function(*func);
            self.unfinished[name(func)] = None;
        }
        if group
            .first()
            .is_some_and(|&first| self.cyclic.contains(first))
        {
            self.found.extend(group.iter().map(name));
        }
    }
}
