//! Which functions are recursive, as a guess at which are hot.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::{Func, Program, Statement, Var, table_for};
use sheer_source::with_stack;

/// The names of the functions in each group where one mentions itself, or a later one.
pub fn recursive_functions(program: &Program) -> EntitySet<Var> {
    let mut search = Search {
        program,
        unfinished: table_for(&program.vars),
        cyclic: EntitySet::new(),
        found: EntitySet::new(),
    };
    search.function(program.main);
    search.found
}

struct Search<'a> {
    program: &'a Program,
    /// For each function that has been defined and not yet left, the first of its group.
    unfinished: SecondaryMap<Var, PackedOption<Func>>,
    cyclic: EntitySet<Func>,
    found: EntitySet<Var>,
}

impl Search<'_> {
    fn function(&mut self, func: Func) {
        for block in self.program.functions[func].blocks.values() {
            let groups = block.uses().filter_map(|var| self.unfinished[var].expand());
            groups.for_each(|first| _ = self.cyclic.insert(first));
            for statement in &block.statements {
                if let Statement::Functions(group) = statement {
                    with_stack(|| self.group(group));
                }
            }
        }
    }

    fn group(&mut self, group: &[Func]) {
        let name = |func: &Func| self.program.functions[*func].name;
        for func in group {
            self.unfinished[name(func)] = group[0].into();
        }
        for func in group {
            self.function(*func);
            self.unfinished[name(func)] = None.into();
        }
        if group
            .first()
            .is_some_and(|&first| self.cyclic.contains(first))
        {
            self.found.extend(group.iter().map(name));
        }
    }
}
