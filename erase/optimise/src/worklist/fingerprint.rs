//! Telling whether a function has changed, though the simplifier renames everything in each round.
//!
//! A variable counts by its place in the source and its representation, which renaming keeps. So a
//! function also changes when it learns more of a variable from outside. A change that goes unseen only
//! waits for the round over the whole program.

use rustc_hash::{FxHashSet, FxHasher};
use sheer_ir::{Atom, Block, Program, Statement, Var};
use std::hash::{Hash, Hasher};
use std::mem::discriminant;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

/// Every form that a function or a block has had.
#[derive(Default)]
pub struct History {
    pub functions: FxHashSet<Fingerprint>,
    pub blocks: FxHashSet<Fingerprint>,
}

impl Fingerprint {
    /// That of some blocks of the function called `name`.
    pub fn of<'a>(
        program: &Program,
        name: Var,
        blocks: impl IntoIterator<Item = &'a Block>,
    ) -> Self {
        let mut writer = Writer {
            program,
            hasher: FxHasher::default(),
        };
        writer.var(name);
        blocks.into_iter().for_each(|block| writer.block(block));
        Self(writer.hasher.finish())
    }

    /// The same with one more fact about the function.
    pub fn and(self, fact: bool) -> Self {
        Self(self.0 ^ u64::from(fact))
    }
}

struct Writer<'a> {
    program: &'a Program,
    hasher: FxHasher,
}

impl Writer<'_> {
    fn block(&mut self, block: &Block) {
        block.params.iter().for_each(|&param| self.var(param));
        for statement in &block.statements {
            if let Statement::Let(_, op, args) = statement {
                op.hash(&mut self.hasher);
                args.iter().for_each(|&arg| self.operand(arg));
            }
        }
        discriminant(&block.exit).hash(&mut self.hasher);
        block.exit.operands().for_each(|one| self.operand(one));
    }

    fn var(&mut self, var: Var) {
        let data = self.program.vars[var];
        (data.span, data.rep).hash(&mut self.hasher);
    }

    fn operand(&mut self, atom: Atom) {
        match atom {
            Atom::Var(var) => self.var(var),
            constant => constant.hash(&mut self.hasher),
        }
    }
}
