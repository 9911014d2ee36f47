//! The function being built in SSA form, with its available expressions, by which common
//! subexpressions are eliminated, and the outcomes of the switches that lead to each block.
//!
//! A fact holds wherever the block that established it dominates. Nothing is known across a
//! function's border, where sharing a value would only make a closure larger.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Dominators;
use sheer_ir::{Atom, Atoms, Block, Exit, Label, Op, Statement, Var};

pub struct SsaBuilder {
    pub blocks: PrimaryMap<Label, Block>,
    pub dominators: Dominators,
    /// The block that statements are appended to.
    pub current: Label,
    /// How many statements and blocks there are.
    pub size: usize,
    available: FxHashMap<(Op, Atoms), (Label, Var)>,
    /// The last block that switched on each variable.
    switches: FxHashMap<Var, Label>,
    /// The number that leads to each arm.
    arms: FxHashMap<Label, i64>,
}

impl Default for SsaBuilder {
    fn default() -> Self {
        Self {
            blocks: [Block::default()].into_iter().collect(),
            dominators: Dominators::default(),
            current: Label::ENTRY,
            size: 0,
            available: FxHashMap::default(),
            switches: FxHashMap::default(),
            arms: FxHashMap::default(),
        }
    }
}

impl SsaBuilder {
    /// A new block, which only paths through `dominator` will reach.
    pub fn block(&mut self, dominator: Label, params: Vec<Var>) -> Label {
        self.size += 1;
        self.dominators.add(dominator);
        self.blocks.push(Block::new(params, Exit::Unreachable))
    }

    pub fn push(&mut self, statement: Statement) {
        self.size += 1;
        self.blocks[self.current].statements.push(statement);
    }

    pub fn end(&mut self, exit: Exit) {
        self.blocks[self.current].exit = exit;
    }

    /// Records that `var` holds the result of an operation from here on.
    pub fn share(&mut self, var: Var, op: Op, args: Atoms) {
        self.available.insert((op, args), (self.current, var));
    }

    /// The variable that holds the result of an operation at the end of a block, if one does.
    pub fn available(&self, op: Op, args: &[Atom], at: Label) -> Option<Var> {
        let &(block, var) = self.available.get(&(op, args.into()))?;
        self.dominators.dominates(block, at).then_some(var)
    }

    /// Records that the current block switches on `var`, and which number leads to which arm.
    pub fn assume(&mut self, var: Var, cases: &[(i64, Label)]) {
        self.switches.insert(var, self.current);
        self.arms
            .extend(cases.iter().map(|&(number, arm)| (arm, number)));
    }

    /// The integer that an operand is at the end of a block, if that is known.
    pub fn number(&self, atom: Atom, at: Label) -> Option<i64> {
        match atom {
            Atom::Int(number) => Some(number),
            Atom::Var(var) => {
                let switch = *self.switches.get(&var)?;
                let below = switch != at && self.dominators.dominates(switch, at);
                self.arms
                    .get(&below.then(|| self.dominators.child_towards(switch, at))?)
                    .copied()
            }
            _ => None,
        }
    }
}
