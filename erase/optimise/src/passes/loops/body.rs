//! What a loop computes and writes, and how it is left.

use super::{Branch, Loop};
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Comparison, Effect, Element, Exit, Function, Label, Op, Program, Rep};
use sheer_ir::{Statement, Var};

/// The most blocks that are followed to see whether an exit is a failure.
const MAX_TO_FAILURE: usize = 8;

pub struct Body<'a> {
    pub function: &'a Function,
    pub shape: &'a Loop,
    /// Each variable that it binds, with its operation unless it is a parameter or a function.
    bound: FxHashMap<Var, Option<(Op, &'a [Atom])>>,
    writes: Vec<Op>,
    /// Even a force may write, if it runs a deferred effect.
    pub runs_other_code: bool,
}

/// A branch with one arm in the loop, which is taken if a comparison gives `holds`.
#[derive(Clone, Copy)]
pub struct ExitTest {
    pub stay: Label,
    pub leave: Label,
    pub comparison: Comparison,
    pub operands: [Atom; 2],
    pub holds: bool,
}

impl<'a> Body<'a> {
    pub fn of(program: &Program, function: &'a Function, shape: &'a Loop) -> Self {
        let (mut bound, mut writes) = (FxHashMap::default(), Vec::new());
        for &label in &shape.blocks {
            bound.extend((function.blocks[label].params.iter()).map(|&param| (param, None)));
        }
        for statement in shape.statements(function) {
            let names = statement.functions().iter();
            bound.extend(names.map(|&func| (program.functions[func].name, None)));
            if let Statement::Let(var, op, args) = statement {
                bound.insert(*var, Some((*op, &args[..])));
                if op.effect(&program.shapes) == Effect::Writes && !writes.contains(op) {
                    writes.push(*op);
                }
            }
        }
        let calls = |&label: &Label| matches!(function.blocks[label].exit, Exit::Call(_));
        Self {
            runs_other_code: shape.blocks.iter().any(calls),
            function,
            shape,
            bound,
            writes,
        }
    }

    pub fn params(&self) -> &'a [Var] {
        &self.function.blocks[self.shape.head].params
    }

    pub fn is_invariant(&self, atom: Atom) -> bool {
        atom.var().is_none_or(|var| !self.bound.contains_key(&var))
    }

    /// The operation in the loop that gives an operand.
    pub fn definition(&self, atom: Atom) -> Option<(Op, &'a [Atom])> {
        *self.bound.get(&atom.var()?)?
    }

    /// What each latch passes to one of the head's parameters.
    pub fn next_values(&self, index: usize) -> impl Iterator<Item = Atom> {
        let latches = self.shape.latches.iter();
        latches.filter_map(move |&latch| self.function.blocks[latch].exit.operands().nth(index))
    }

    pub fn exit_test(&self, label: Label) -> Option<ExitTest> {
        let branch = Branch::of(&self.function.blocks[label].exit)?;
        let (comparison, operands, [yes, no]) = match self.definition(branch.on) {
            Some((Op::Compare(comparison), &[a, b])) => (comparison, [a, b], branch.arms()?),
            _ => (
                Comparison::Same,
                [branch.on, Atom::Int(branch.value)],
                [branch.equal, branch.other],
            ),
        };
        let holds = self.shape.contains(yes);
        let (stay, leave) = if holds { (yes, no) } else { (no, yes) };
        (!self.shape.contains(leave)).then_some(ExitTest {
            stay,
            leave,
            comparison,
            operands,
            holds,
        })
    }

    /// Whether an exit test guards against a failure, and so is expected to pass.
    pub fn is_check(&self, test: ExitTest) -> bool {
        let next = |label: &Label| match self.function.blocks[*label].exit {
            Exit::Jump(next, _) => Some(next),
            Exit::Call(ref call) => call.next,
            _ => None,
        };
        let mut path = std::iter::successors(Some(test.leave), next).take(MAX_TO_FAILURE);
        (test.comparison, test.holds) == (Comparison::Below, true)
            || path.any(|label| {
                matches!(
                    self.function.blocks[label].exit,
                    Exit::Raise(_) | Exit::Unreachable
                )
            })
    }

    /// Whether an operation gives the same in each iteration if its operands do, and allocates nothing.
    pub fn is_repeatable(&self, program: &Program, op: Op) -> bool {
        match (op, op.effect(&program.shapes)) {
            (Op::Field(..) | Op::Get(_), Effect::Reads) => {
                !self.runs_other_code && !self.writes.iter().any(|&write| may_change(write, op))
            }
            (Op::Field(..), _) => true,
            (_, effect) => {
                let rep = op.result(&program.shapes);
                effect <= Effect::Guarded && (rep == Rep::Int || rep.is_raw())
            }
        }
    }
}

/// Whether an operation does no harm whatever tests have or have not been made before it.
pub fn needs_no_test(program: &Program, op: Op, args: &[Atom]) -> bool {
    match (op, args.first().map(|&arg| program.rep(arg))) {
        (Op::Length(_), Some(Rep::Pointer)) => true,
        (Op::Field(shape, _), Some(rep)) => rep == Rep::Object(shape),
        (Op::Runtime(_), _) => false,
        _ => op.effect(&program.shapes) == Effect::None,
    }
}

/// Whether a write may change what a read gives.
pub fn may_change(write: Op, read: Op) -> bool {
    match (write, read) {
        (Op::SetField(a, i), Op::Field(b, j)) => (a, i) == (b, j),
        (Op::Set(a) | Op::Copy(a), Op::Get(b)) => may_overlap(a, b),
        (Op::SetField(..) | Op::Set(_) | Op::Copy(_) | Op::SequencePoint, _) => false,
        _ => true,
    }
}

/// Whether elements of two sorts may lie in one object.
pub fn may_overlap(a: Element, b: Element) -> bool {
    let in_bytes = |element| matches!(element, Element::Byte | Element::Unaligned(_));
    a == b || in_bytes(a) && in_bytes(b)
}
