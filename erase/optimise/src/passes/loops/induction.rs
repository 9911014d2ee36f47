//! Induction variables: which integers of a loop move by a fixed step, and how far they can go.
//!
//! A loop is *counted* if it goes on only while such a variable has not reached an invariant limit.
//! The *distance* of an iteration is how far that variable has moved by then. Sums and products wrap,
//! and are computed before the loop just as they are in it, so these formulas hold even on overflow.

use super::body::{Body, ExitTest};
use super::preheader::Preheader;
use sheer_ir::Arithmetic::{self, Add, And, Mul, Shl, Sub};
use sheer_ir::analysis::Dominators;
use sheer_ir::{Atom, Comparison, Exit, Label, Op, Program};

/// The bounds on the span of a loop, and on the stride of an index. Their product cannot overflow.
pub const MAX_SPAN: i64 = 1 << 40;
pub const MAX_STRIDE: i64 = 1 << 20;
/// The bound on the size of a limit, so that the counter cannot wrap round it.
const MAX_LIMIT: i64 = 1 << 60;
/// The most operations between an index and the counter.
const MAX_DEPTH: u32 = 8;

const ZERO: Atom = Atom::Int(0);

/// The test that counts a loop.
pub struct Counter {
    /// The block that makes it, and the arm that goes on.
    pub guard: Label,
    pub stay: Label,
    /// Which of the head's parameters it is on, and what it adds to that first.
    pub index: usize,
    offset: i64,
    limit: Atom,
    /// Whether the loop goes on at the limit itself.
    is_inclusive: bool,
    is_rising: bool,
    /// How far an iteration moves it, in its direction.
    pub step: Atom,
}

/// `base + offset + stride * distance`, where only the distance varies.
#[derive(Clone, Copy, PartialEq)]
pub struct Affine {
    pub base: Atom,
    /// It is small enough for a displacement in an address.
    pub offset: i64,
    pub stride: Atom,
}

impl Body<'_> {
    /// An operand as another plus a constant.
    fn offset_form(&self, mut atom: Atom) -> (Atom, i64) {
        let mut offset = 0;
        while let Some((Op::Int(op @ (Add | Sub)), &[a, Atom::Int(b)])) = self.definition(atom)
            && b.abs() < MAX_STRIDE
        {
            (atom, offset) = (a, if op == Add { offset + b } else { offset - b });
        }
        (atom, offset)
    }

    /// What every iteration adds to one of the head's parameters.
    pub fn step(&self, index: usize) -> Option<Atom> {
        let param = self.params()[index].into();
        let added = |next: Atom| match (self.offset_form(next), self.definition(next)) {
            ((from, offset), _) if from == param => Some(Atom::Int(offset)),
            (_, Some((Op::Int(Add), &[a, b]))) if a == param && self.is_invariant(b) => Some(b),
            (_, Some((Op::Int(Add), &[a, b]))) if b == param && self.is_invariant(a) => Some(a),
            _ => None,
        };
        let mut steps = self.next_values(index).map(added);
        let first = steps.next()?;
        first.filter(|_| steps.all(|step| step == first))
    }

    fn param_index(&self, atom: Atom) -> Option<usize> {
        self.params().iter().position(|&param| atom == param.into())
    }

    pub fn counter(&self, dominators: &Dominators) -> Option<Counter> {
        let latches = &self.shape.latches;
        let mut blocks = self.shape.blocks.iter().copied();
        blocks.find_map(|label| {
            let test = self.exit_test(label).filter(|&test| !self.is_check(test))?;
            let is_always_made = latches.iter().all(|&end| dominators.dominates(label, end));
            let counter = |side| self.counter_on(label, test, side);
            counter(0).or_else(|| counter(1)).filter(|_| is_always_made)
        })
    }

    fn counter_on(&self, guard: Label, test: ExitTest, side: usize) -> Option<Counter> {
        let ((param, offset), limit) = (
            self.offset_form(test.operands[side]),
            test.operands[1 - side],
        );
        let index = self
            .param_index(param)
            .filter(|_| self.is_invariant(limit))?;
        let step = self.step(index)?;
        let (is_rising, is_inclusive) = match (test.comparison, test.holds, step) {
            (Comparison::Same, false, Atom::Int(step @ (1 | -1))) => (step > 0, false),
            (Comparison::Less, holds, _) => (holds == (side == 0), !holds),
            (Comparison::AtMost, holds, _) => (holds == (side == 0), holds),
            _ => return None,
        };
        let step = match step {
            Atom::Int(step) if step != 0 && (step > 0) == is_rising => Atom::Int(step.abs()),
            Atom::Var(_) if is_rising => step,
            _ => return None,
        };
        Some(Counter {
            guard,
            stay: test.stay,
            index,
            offset,
            limit,
            is_inclusive,
            is_rising,
            step,
        })
    }
}

/// Writes formulas for the integers of a counted loop in its preheader.
pub struct Induction<'a> {
    pub program: &'a mut Program,
    pub body: &'a Body<'a>,
    pub counter: Counter,
    pub preheader: Preheader,
}

impl<'a> Induction<'a> {
    pub fn of(program: &'a mut Program, body: &'a Body, dominators: &Dominators) -> Option<Self> {
        Some(Self {
            counter: body.counter(dominators)?,
            preheader: Preheader::new(body),
            program,
            body,
        })
    }

    pub fn compute(&mut self, op: Arithmetic, a: Atom, b: Atom) -> Atom {
        self.preheader.compute(self.program, op, a, b)
    }

    /// Whether the distance of an iteration is its number.
    pub fn is_unit(&self) -> bool {
        self.counter.step == Atom::Int(1)
    }

    /// Whether the counter's test is the loop's only branch, so that its statements run in order.
    pub fn is_straight(&self) -> bool {
        let Body {
            function, shape, ..
        } = self.body;
        shape.is_innermost
            && shape
                .blocks
                .iter()
                .all(|&label| match &function.blocks[label].exit {
                    Exit::Jump(target, args) => args.is_empty() || *target == shape.head,
                    _ => label == self.counter.guard,
                })
    }

    /// The *span*: the counter's test passes at just the distances below it. The preheader goes on only
    /// if that is so, and if the span is at least `least`.
    pub fn require_span(&mut self, least: i64) -> Atom {
        let Counter { limit, step, .. } = self.counter;
        let start = self.body.shape.start(self.body.function)[self.counter.index];
        let first = self.compute(Add, start, Atom::Int(self.counter.offset));
        let gap = match self.counter.is_rising {
            true => self.compute(Sub, limit, first),
            false => self.compute(Sub, first, limit),
        };
        let span = self.compute(Add, gap, Atom::Int(self.counter.is_inclusive.into()));
        self.preheader.within(self.program, span, least, MAX_SPAN);
        self.preheader
            .within(self.program, limit, -MAX_LIMIT, 2 * MAX_LIMIT);
        self.preheader.within(self.program, step, 1, MAX_SPAN);
        span
    }

    /// Rounds a span down to a multiple of a power of two. Cranelift would repeat one `and` with a
    /// constant in every iteration that is compared with it.
    pub fn round_down(&mut self, span: Atom, multiple: i64) -> Atom {
        let excess = self.compute(And, span, Atom::Int(multiple - 1));
        self.compute(Sub, span, excess)
    }

    /// The formula for an operand, if it has one.
    pub fn affine(&mut self, atom: Atom) -> Option<Affine> {
        self.affine_within(atom, MAX_DEPTH)
    }

    fn affine_within(&mut self, atom: Atom, depth: u32) -> Option<Affine> {
        if let Some(value) = self.preheader.invariant(self.body, atom) {
            return Some(Affine::from(value));
        }
        if let Some(index) = self.body.param_index(atom) {
            let stride = match index == self.counter.index {
                true => Atom::Int(if self.counter.is_rising { 1 } else { -1 }),
                false => self.body.step(index).filter(|_| self.is_unit())?,
            };
            let start = Affine::from(self.body.shape.start(self.body.function)[index]);
            return Some(Affine { stride, ..start });
        }
        let (Op::Int(op @ (Add | Sub | Mul | Shl)), &[a, b]) = self.body.definition(atom)? else {
            return None;
        };
        let depth = depth.checked_sub(1)?;
        let (a, b) = (self.affine_within(a, depth)?, self.affine_within(b, depth)?);
        match (op, a.stride, b.stride) {
            (Add | Sub, ..) => Some(Affine {
                base: self.compute(op, a.base, b.base),
                offset: op.fold(a.offset, b.offset)?,
                stride: self.compute(op, a.stride, b.stride),
            }),
            (Mul, ZERO, _) => Some(self.scaled(Mul, b, a)),
            (_, _, ZERO) => Some(self.scaled(op, a, b)),
            _ => None,
        }
    }

    fn scaled(&mut self, op: Arithmetic, formula: Affine, by: Affine) -> Affine {
        let (first, by) = (self.first(formula), self.first(by));
        Affine {
            stride: self.compute(op, formula.stride, by),
            ..Affine::from(self.compute(op, first, by))
        }
    }

    /// What a formula gives in the first iteration.
    pub fn first(&mut self, formula: Affine) -> Atom {
        self.compute(Add, formula.base, Atom::Int(formula.offset))
    }

    pub fn at(&mut self, formula: Affine, distance: Atom) -> Atom {
        let moved = self.compute(Mul, distance, formula.stride);
        let base = self.compute(Add, formula.base, moved);
        self.first(Affine { base, ..formula })
    }
}

impl From<Atom> for Affine {
    fn from(invariant: Atom) -> Self {
        let (base, offset) = match invariant {
            Atom::Int(number) if number.abs() < 1 << 12 => (ZERO, number),
            _ => (invariant, 0),
        };
        Self {
            base,
            offset,
            stride: ZERO,
        }
    }
}
