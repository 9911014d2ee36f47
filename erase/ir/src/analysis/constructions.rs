//! The objects that variables are known to be.

use super::BATCH;
use crate::{Atom, Atoms, Func, Label, Op, Program, Shape, Statement, Var};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// One `Construct` statement.
pub struct Construction {
    /// What it makes.
    pub shape: Shape,
    /// The fields that it starts with.
    pub fields: Atoms,
    /// Where it stands.
    pub place: (Func, Label),
}

/// Every `Construct` statement of a program, by the variable that it binds.
pub struct Constructions(FxHashMap<Var, Construction>);

impl Constructions {
    /// Those that stand directly in `functions`.
    pub fn of(program: &Program, functions: &[Func]) -> Self {
        let batches = functions.par_chunks(BATCH);
        Self(
            batches
                .flat_map_iter(|batch| search(program, batch))
                .collect(),
        )
    }

    /// The statement that made an operand, if it is the variable of one.
    pub fn get(&self, atom: Atom) -> Option<&Construction> {
        self.0.get(&atom.var()?)
    }
}

fn search(program: &Program, functions: &[Func]) -> Vec<(Var, Construction)> {
    let mut found = Vec::new();
    for &func in functions {
        for (label, block) in &program.functions[func].blocks {
            for statement in &block.statements {
                if let Statement::Let(var, Op::Construct(shape), fields) = statement {
                    let made = Construction {
                        shape: *shape,
                        fields: fields.clone(),
                        place: (func, label),
                    };
                    found.push((*var, made));
                }
            }
        }
    }
    found
}
