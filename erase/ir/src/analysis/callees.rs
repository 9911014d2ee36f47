//! Which function a variable names, and which functions are only ever called directly.

use crate::{Atom, Call, Exit, Func, Program, Statement, Var};
use cranelift_entity::{EntitySet, SecondaryMap};

/// The functions of a program, by name. A thunk is never called, and counts as used as a value.
pub struct Callees {
    named: SecondaryMap<Var, Option<(Func, usize)>>,
    escaping: EntitySet<Func>,
    thunks: SecondaryMap<Var, Option<Func>>,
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
        let mut this = Self {
            named: SecondaryMap::new(),
            escaping: EntitySet::new(),
            thunks: SecondaryMap::new(),
            functions,
        };
        let mut escaping = EntitySet::new();
        for &func in &this.functions {
            let function = &program.functions[func];
            if function.is_thunk() {
                this.thunks[function.name] = Some(func);
                escaping.insert(func);
            } else {
                this.named[function.name] = Some((func, function.params().len()));
            }
        }
        for &func in &this.functions {
            for block in program.functions[func].blocks.values() {
                let called = matches!(&block.exit, Exit::Call(call) if this.direct(call).is_some());
                let statements = block
                    .statements
                    .iter()
                    .flat_map(Statement::operands)
                    .copied();
                let values = statements.chain(block.exit.operands().skip(called.into()));
                escaping.extend(values.filter_map(|atom| this.named(atom)));
            }
        }
        Self { escaping, ..this }
    }

    /// The function that an operand names.
    #[inline]
    pub fn named(&self, atom: Atom) -> Option<Func> {
        Some(self.named[atom.var()?]?.0)
    }

    /// The thunk that an operand names.
    #[inline]
    pub fn thunk(&self, atom: Atom) -> Option<Func> {
        self.thunks[atom.var()?]
    }

    /// The function that a call names, if it is given exactly its arguments.
    #[inline]
    pub fn direct(&self, call: &Call) -> Option<Func> {
        let (func, arity) = self.named[call.callee.var()?]?;
        (arity == call.args.len() && !call.forces).then_some(func)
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
