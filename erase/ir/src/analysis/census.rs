//! Occurrence analysis: how often each variable is used, and where.

use crate::{Func, Function, Label, Program, Var, table_for};
use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;

#[derive(Clone, Copy, Default)]
struct Uses {
    count: u32,
    /// The name of the function that binds the variable, once that has been counted.
    owner: PackedOption<Var>,
    last: PackedOption<Label>,
    captured: bool,
}

/// The uses of variables in the functions that have been counted.
pub struct Census {
    uses: SecondaryMap<Var, Uses>,
}

impl Census {
    /// Counts a whole program.
    pub fn of(program: &Program) -> Self {
        Self::among(program, &program.reachable())
    }

    /// Counts some functions, each of which comes before those that it contains.
    pub fn among(program: &Program, functions: &[Func]) -> Self {
        let mut census = Self::empty_for(program);
        for &func in functions {
            census.add(&program.functions[func]);
        }
        census
    }

    /// One that has counted nothing yet, and has room for the variables of a program.
    pub fn empty_for(program: &Program) -> Self {
        let uses = table_for(&program.vars);
        Self { uses }
    }

    /// Counts one function, but not those inside it.
    pub fn add(&mut self, function: &Function) {
        let owner = function.name.into();
        for (label, block) in &function.blocks {
            block
                .bindings()
                .for_each(|var| self.uses[var].owner = owner);
            block.uses().for_each(|var| {
                let uses = &mut self.uses[var];
                uses.count += 1;
                match uses.owner == owner {
                    true => uses.last = label.into(),
                    false => uses.captured = true,
                }
            });
        }
    }

    /// How many times a variable is used.
    #[inline]
    pub fn count(&self, var: Var) -> u32 {
        self.uses[var].count
    }

    /// Whether a parameter or the result of an operation is used in a nested function.
    #[inline]
    pub fn is_captured(&self, var: Var) -> bool {
        self.uses[var].captured
    }

    /// The last block of its own function that uses a parameter or the result of an operation.
    #[inline]
    pub fn last_use(&self, var: Var) -> Option<Label> {
        self.uses[var].last.expand()
    }
}
