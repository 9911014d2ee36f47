//! The function being built in SSA form, with its available expressions, by which common
//! subexpressions are eliminated, and the outcomes of the switches that lead to each block.
//!
//! A fact holds wherever the block that established it dominates. Nothing is known across a
//! function's border, where sharing a value would only make a closure larger.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Dominators;
use sheer_ir::{Atom, Atoms, Block, Exit, Label, Op, Statement, Switch, Var};

pub struct SsaBuilder {
    pub blocks: PrimaryMap<Label, Block>,
    pub dominators: Dominators,
    /// Whether it is the top level of the program.
    pub is_main: bool,
    /// The block that statements are appended to.
    pub current: Label,
    /// How many statements and blocks there are.
    pub size: usize,
    available: FxHashMap<(Op, Atoms), (Label, Var)>,
    /// The last block that switched on each variable.
    switches: FxHashMap<Var, Label>,
    /// The number that leads to each arm.
    arms: FxHashMap<Label, i64>,
    /// The numbers that do not lead to each default arm.
    excluded: FxHashMap<Label, Vec<i64>>,
}

impl Default for SsaBuilder {
    fn default() -> Self {
        Self {
            blocks: [Block::default()].into_iter().collect(),
            dominators: Dominators::default(),
            is_main: false,
            current: Label::ENTRY,
            size: 0,
            available: FxHashMap::default(),
            switches: FxHashMap::default(),
            arms: FxHashMap::default(),
            excluded: FxHashMap::default(),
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

    /// Ends the current block with a switch, and records which number leads to which arm.
    pub fn switch(&mut self, switch: Switch) {
        if let Atom::Var(var) = switch.on {
            let numbers = switch.cases.iter().map(|case| case.0);
            let excluded = self.excluded(var).iter().copied().chain(numbers);
            let default = switch.default.map(|arm| (arm, excluded.collect()));
            self.excluded.extend(default);
            self.switches.insert(var, self.current);
            (self.arms).extend(switch.cases.iter().map(|&(number, arm)| (arm, number)));
        }
        self.end(Exit::Switch(switch));
    }

    /// The integer that an operand is at the end of a block, if that is known.
    pub fn number(&self, atom: Atom, at: Label) -> Option<i64> {
        match atom {
            Atom::Int(number) => Some(number),
            Atom::Var(var) => self.arms.get(&self.arm(var, at)?).copied(),
            _ => None,
        }
    }

    /// Integers that a variable is known not to be in the current block.
    pub fn excluded(&self, var: Var) -> &[i64] {
        let arm = self.arm(var, self.current);
        arm.and_then(|arm| self.excluded.get(&arm))
            .map_or(&[], |numbers| numbers)
    }

    /// The arm of the last switch on a variable that a block lies in.
    fn arm(&self, var: Var, at: Label) -> Option<Label> {
        let switch = *self.switches.get(&var)?;
        let below = switch != at && self.dominators.dominates(switch, at);
        below.then(|| self.dominators.child_towards(switch, at))
    }
}
