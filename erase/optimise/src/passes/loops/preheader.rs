//! Code that is to run before a loop: operations, and the tests that decide whether to go on.

use super::body::Body;
use rustc_hash::FxHashMap;
use sheer_ir::{Arithmetic, Atom, Atoms, Block, Comparison, Exit, Function, Label, Op, Program};
use sheer_ir::{Statement, Var};
use std::mem;

enum Step {
    Let(Statement),
    /// A boolean, and what it must be.
    Require(Atom, bool),
}

/// Until it is installed, it has changed nothing but the number of variables.
pub struct Preheader {
    /// Where its variables stand in the source.
    like: Var,
    steps: Vec<Step>,
    available: FxHashMap<(Op, Atoms), Atom>,
    /// The variables of the loop that it computes.
    pub hoisted: FxHashMap<Var, Atom>,
    /// One of its tests is known to fail.
    pub is_hopeless: bool,
}

impl Preheader {
    pub fn new(body: &Body) -> Self {
        Self {
            like: body.params().first().copied().unwrap_or(body.function.name),
            steps: Vec::new(),
            available: FxHashMap::default(),
            hoisted: FxHashMap::default(),
            is_hopeless: false,
        }
    }

    /// What an operand of the loop is here, if it is the same in every iteration.
    pub fn invariant(&self, body: &Body, atom: Atom) -> Option<Atom> {
        match body.is_invariant(atom) {
            true => Some(atom),
            false => self.hoisted.get(&atom.var()?).copied(),
        }
    }

    pub fn invariants(&self, body: &Body, atoms: &[Atom]) -> Option<Atoms> {
        atoms.iter().map(|&one| self.invariant(body, one)).collect()
    }

    /// Computes a variable of the loop here.
    pub fn hoist(&mut self, program: &mut Program, var: Var, op: Op, args: Atoms) {
        let copy = program.var_like(var);
        self.steps.push(Step::Let(Statement::Let(copy, op, args)));
        self.hoisted.insert(var, copy.into());
    }

    /// An operation on integers, folded and shared as far as the analyses need.
    pub fn emit(&mut self, program: &mut Program, op: Op, args: &[Atom]) -> Atom {
        if let Some(value) = fold(op, args) {
            return value;
        }
        *self.available.entry((op, args.into())).or_insert_with(|| {
            let var = program.var_for(self.like, op.result(&program.shapes));
            (self.steps).push(Step::Let(Statement::Let(var, op, args.into())));
            var.into()
        })
    }

    pub fn compute(&mut self, program: &mut Program, op: Arithmetic, a: Atom, b: Atom) -> Atom {
        self.emit(program, Op::Int(op), &[a, b])
    }

    pub fn require(&mut self, condition: Atom, holds: bool) {
        let is_same =
            |step: &Step| matches!(*step, Step::Require(on, is) if (on, is) == (condition, holds));
        match condition {
            Atom::Int(truth) => self.is_hopeless |= (truth == 1) != holds,
            _ if self.steps.iter().any(is_same) => {}
            _ => self.steps.push(Step::Require(condition, holds)),
        }
    }

    pub fn compare(
        &mut self,
        program: &mut Program,
        test: Comparison,
        pair: [Atom; 2],
        holds: bool,
    ) {
        let condition = self.emit(program, Op::Compare(test), &pair);
        self.require(condition, holds);
    }

    /// Requires that `low <= number < low + count`.
    pub fn within(&mut self, program: &mut Program, number: Atom, low: i64, count: i64) {
        let offset = self.compute(program, Arithmetic::Sub, number, Atom::Int(low));
        self.compare(program, Comparison::Below, [offset, Atom::Int(count)], true);
    }

    /// Appends it to a block, and returns the block that it ends in, which has no exit yet. A test that
    /// fails takes the exit that the first had, which is a jump.
    pub fn install(self, function: &mut Function, mut label: Label) -> Label {
        let failure = mem::take(&mut function.blocks[label].exit);
        for step in self.steps {
            match step {
                Step::Let(statement) => function.blocks[label].statements.push(statement),
                Step::Require(condition, holds) => {
                    let pass = function.blocks.push(Block::default());
                    let fail = function
                        .blocks
                        .push(Block::new(Vec::new(), failure.clone()));
                    let (yes, no) = if holds { (pass, fail) } else { (fail, pass) };
                    function.blocks[label].exit = Exit::branch(condition, yes, no);
                    label = pass;
                }
            }
        }
        label
    }
}

/// Gives a loop a block of its own to be entered from, which takes the head's first arguments, so that
/// several may jump there. Returns it.
pub fn funnel(program: &mut Program, function: &mut Function, entry: Label, head: Label) -> Label {
    let params = function.blocks[head].params.iter();
    let params: Vec<Var> = params.map(|&param| program.var_like(param)).collect();
    let exit = Exit::Jump(head, sheer_ir::atoms(&params));
    let funnel = function.blocks.push(Block::new(params, exit));
    function.blocks[entry].exit.relabel(|_| funnel);
    funnel
}

fn fold(op: Op, args: &[Atom]) -> Option<Atom> {
    use Arithmetic::{Add, Mul, Sub};
    const ZERO: Atom = Atom::Int(0);
    match (op, args) {
        (Op::Int(op), &[Atom::Int(a), Atom::Int(b)]) => op.fold(a, b).map(Atom::Int),
        (Op::Int(Add), &[ZERO, b]) | (Op::Int(Mul), &[Atom::Int(1), b]) => Some(b),
        (Op::Int(Mul), &[ZERO, _]) => Some(ZERO),
        (Op::Int(Sub), &[a, b]) if a == b => Some(ZERO),
        (Op::Int(op), &[a, Atom::Int(b)]) => op.identity(a, b),
        (Op::Compare(test), &[Atom::Int(a), Atom::Int(b)]) => {
            Some(Atom::Int(test.fold(a, b)?.into()))
        }
        (Op::Compare(Comparison::Same), &[a, b]) if a == b => Some(Atom::Int(1)),
        _ => None,
    }
}
