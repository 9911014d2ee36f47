//! Which function a variable names, and which functions are only ever called directly.

use super::BATCH;
use crate::{Atom, Block, Call, Exit, Func, Program, Statement, Var, table_for};
use cranelift_entity::{EntitySet, SecondaryMap};
use rayon::prelude::*;

/// What a variable is the name of.
#[derive(Clone, Copy, Default)]
enum Named {
    #[default]
    Nothing,
    Function {
        func: Func,
        arity: u32,
    },
    Thunk(Func),
}

/// The functions of a program, by name. A thunk is never called, and counts as used as a value.
pub struct Callees {
    names: SecondaryMap<Var, Named>,
    escaping: EntitySet<Func>,
    /// Every function, each before those that it contains.
    pub functions: Vec<Func>,
}

impl Callees {
    /// Names the functions that `main` contains, and finds those that escape.
    pub fn of(program: &Program) -> Self {
        Self::among(program, program.reachable())
    }

    /// The same, given the list of those functions.
    pub fn among(program: &Program, functions: Vec<Func>) -> Self {
        let (mut names, mut escaping) = (table_for(&program.vars), EntitySet::new());
        for &func in &functions {
            let function = &program.functions[func];
            let arity = function.params().len() as u32;
            names[function.name] = match function.is_thunk() {
                true => Named::Thunk(func),
                false => Named::Function { func, arity },
            };
            escaping.extend(function.is_thunk().then_some(func));
        }
        let mut this = Self {
            names,
            escaping,
            functions,
        };
        let values_in = |batch: &[Func]| {
            let mut found = Vec::new();
            let blocks = batch
                .iter()
                .flat_map(|&func| program.functions[func].blocks.values());
            blocks.for_each(|block| this.values(block).for_each(|func| found.push(func)));
            found
        };
        let values: Vec<_> = this.functions.par_chunks(BATCH).map(values_in).collect();
        this.escaping.extend(values.into_iter().flatten());
        this
    }

    /// The functions that a block uses as values.
    fn values(&self, block: &Block) -> impl Iterator<Item = Func> {
        let called = matches!(&block.exit, Exit::Call(call) if self.direct(call).is_some());
        let operands = block.statements.iter().flat_map(Statement::operands);
        let operands = operands
            .copied()
            .chain(block.exit.operands().skip(called.into()));
        operands.filter_map(|atom| self.named(atom))
    }

    /// The function that an operand names.
    #[inline]
    pub fn named(&self, atom: Atom) -> Option<Func> {
        match self.names[atom.var()?] {
            Named::Function { func, .. } => Some(func),
            _ => None,
        }
    }

    /// The thunk that an operand names.
    #[inline]
    pub fn thunk(&self, atom: Atom) -> Option<Func> {
        match self.names[atom.var()?] {
            Named::Thunk(func) => Some(func),
            _ => None,
        }
    }

    /// The function that a call names, if it is given exactly its arguments.
    #[inline]
    pub fn direct(&self, call: &Call) -> Option<Func> {
        let Named::Function { func, arity } = self.names[call.callee.var()?] else {
            return None;
        };
        (arity as usize == call.args.len() && !call.forces).then_some(func)
    }

    /// Whether a function is used other than in direct calls.
    #[inline]
    pub fn escapes(&self, func: Func) -> bool {
        self.escaping.contains(func)
    }

    /// The function that a call names, if all its calls are direct, so that its signature may change.
    #[inline]
    pub fn private(&self, call: &Call) -> Option<Func> {
        self.direct(call).filter(|&func| !self.escapes(func))
    }
}
