//! Turning each value of an iteration into a vector of them.
//!
//! A lane of eight bytes holds a number as a register would. A narrower one holds the low bits of an
//! integer, which is all that sums, products and stores need. A comparison needs the whole number, so
//! each vector says whether its lanes are known to hold that.

use super::{Access, Obstacle};
use crate::passes::loops::induction::{Affine, Induction};
use rustc_hash::FxHashMap;
use sheer_ir::kernel::{Elements, Kernel, Vector, VectorOp};
use sheer_ir::{Arithmetic, Atom, Atoms, BitsOp, Comparison, Effect, Element, MachineOp, Narrow};
use sheer_ir::{FloatOp, Op, Rep, Statement};
use sheer_source::with_stack;

const UNSUPPORTED: Obstacle = "it has an operation that vectors lack";
const TOO_NARROW: Obstacle = "it needs more bits of some number than its elements have";
/// The most vectors in a kernel.
const MAX_VECTORS: usize = 200;

/// A vector, and the ways of reading its lanes that give the whole numbers.
#[derive(Clone, Copy)]
pub struct Lanes {
    pub vector: Vector,
    pub is_unsigned: bool,
    pub is_signed: bool,
}

pub struct Widener<'a> {
    pub induction: Induction<'a>,
    pub kernel: Kernel,
    /// The kernel's operands, of which the first is how many iterations it does.
    pub operands: Atoms,
    pub accesses: Vec<Access>,
    widened: FxHashMap<Atom, Lanes>,
}

impl<'a> Widener<'a> {
    pub fn new(induction: Induction<'a>, kernel: Kernel, count: Atom) -> Self {
        Self {
            induction,
            kernel,
            operands: [count][..].into(),
            accesses: Vec::new(),
            widened: FxHashMap::default(),
        }
    }

    /// Calls the kernel, and returns its result.
    pub fn finish(mut self) -> Result<(Induction<'a>, Atom), Obstacle> {
        let Induction {
            program, preheader, ..
        } = &mut self.induction;
        if preheader.is_hopeless {
            return Err("it is too short, or an iteration needs what the last ones wrote");
        }
        self.kernel.operands = self.operands.iter().map(|&one| program.rep(one)).collect();
        let kernel = Op::Kernel(program.kernels.push(self.kernel));
        let result = preheader.emit(program, kernel, &self.operands);
        Ok((self.induction, result))
    }

    /// Loads and stores keep their order. The rest is computed when it is needed.
    pub fn statement(&mut self, statement: &Statement) -> Result<(), Obstacle> {
        match *statement {
            Statement::Let(var, Op::Get(element), ref args) => {
                let access = self.access(element, args, var.into())?;
                if access.index.stride == Atom::Int(0) {
                    let args = [access.array, self.induction.first(access.index)].into();
                    let preheader = &mut self.induction.preheader;
                    preheader.hoist(self.induction.program, var, Op::Get(element), args);
                    return Ok(());
                }
                let (elements, narrow) = (self.elements(access)?, element.narrow());
                let is_signed = narrow.is_none_or(Narrow::is_signed);
                let lanes = self.push(VectorOp::Load(elements), [!is_signed, is_signed]);
                self.widened.insert(var.into(), lanes);
            }
            Statement::Let(_, Op::Set(element), ref args) => {
                let access = self.access(element, args, args[2])?;
                let (elements, value) = (self.elements(access)?, self.widen(args[2])?);
                self.push(VectorOp::Store(elements, value.vector), [false; 2]);
            }
            Statement::Let(_, op, _)
                if op.effect(&self.induction.program.shapes) < Effect::Writes => {}
            _ => return Err("it has an effect other than writing to arrays"),
        }
        Ok(())
    }

    fn access(&mut self, element: Element, args: &[Atom], value: Atom) -> Result<Access, Obstacle> {
        let array = self
            .induction
            .preheader
            .invariant(self.induction.body, args[0]);
        let access = Access {
            element,
            array: array.ok_or("it goes through several arrays")?,
            index: (self.induction.affine(args[1]))
                .ok_or("an index does not follow the counter")?,
            writes: args.len() > 2,
        };
        let is_fixed = access.index.stride == Atom::Int(0);
        if element == Element::Word && self.induction.program.rep(value) != Rep::Int && !is_fixed {
            return Err("its elements may be pointers");
        }
        self.accesses.push(access);
        Ok(access)
    }

    fn elements(&mut self, access: Access) -> Result<Elements, Obstacle> {
        let Affine {
            base,
            offset,
            stride,
        } = access.index;
        if stride != Atom::Int(1) {
            return Err("an index does not rise by one in each iteration");
        }
        Ok(Elements {
            array: self.operand(access.array),
            start: self.operand(base),
            offset: offset as i32,
        })
    }

    fn operand(&mut self, atom: Atom) -> usize {
        let known = self.operands.iter().position(|&operand| operand == atom);
        known.unwrap_or_else(|| {
            self.operands.push(atom);
            self.operands.len() - 1
        })
    }

    pub fn is_wide(&self) -> bool {
        self.kernel.lane_bytes == 8
    }

    pub fn push(&mut self, op: VectorOp, [is_unsigned, is_signed]: [bool; 2]) -> Lanes {
        Lanes {
            vector: self.kernel.vectors.push(op),
            is_unsigned: is_unsigned && !self.is_wide(),
            is_signed: is_signed || self.is_wide(),
        }
    }

    pub fn widen(&mut self, atom: Atom) -> Result<Lanes, Obstacle> {
        if let Some(&lanes) = self.widened.get(&atom) {
            return Ok(lanes);
        } else if self.kernel.vectors.len() + self.widened.len() > MAX_VECTORS {
            return Err("its body is too long");
        } else if !self.is_wide() && self.induction.program.rep(atom).is_raw() {
            return Err(TOO_NARROW);
        }
        let lanes = match (
            self.induction.affine(atom),
            self.induction.body.definition(atom),
        ) {
            (Some(formula), _) => self.series(formula),
            (None, Some((Op::Compare(_), _))) => {
                let [yes, no] = [self.widen(Atom::Int(1))?, self.widen(Atom::Int(0))?];
                self.select(atom, yes, no)?
            }
            (None, Some((op, args))) => with_stack(|| self.operation(op, args))?,
            (None, None) => return Err("an iteration needs a value from the one before"),
        };
        self.widened.insert(atom, lanes);
        Ok(lanes)
    }

    fn series(&mut self, formula: Affine) -> Lanes {
        let first = self.induction.first(formula);
        if formula.stride != Atom::Int(0) {
            let (start, step) = (self.operand(first), self.operand(formula.stride));
            return self.push(VectorOp::Ramp { start, step }, [false; 2]);
        }
        let half = 1_i64 << (8 * self.kernel.lane_bytes - 1).min(61);
        let fits = match first {
            Atom::Int(n) => [(0..2 * half).contains(&n), (-half..half).contains(&n)],
            _ => [false; 2],
        };
        let operand = self.operand(first);
        self.push(VectorOp::Splat(operand), fits)
    }

    fn operation(&mut self, op: Op, args: &[Atom]) -> Result<Lanes, Obstacle> {
        match op {
            Op::Int(op) => self.arithmetic(op, args),
            Op::Machine(op) => self.machine(op, args),
            Op::Float(op) => self.float(op, args),
            Op::Select(_) => {
                let (yes, no) = (self.widen(args[1])?, self.widen(args[2])?);
                self.select(args[0], yes, no)
            }
            _ => Err(UNSUPPORTED),
        }
    }

    fn float(&mut self, op: FloatOp, args: &[Atom]) -> Result<Lanes, Obstacle> {
        let [a, b] = [self.widen(args[0])?, self.widen(args[args.len() - 1])?];
        match op {
            FloatOp::Copysign => Err(UNSUPPORTED),
            _ => Ok(self.push(VectorOp::Float(op, a.vector, b.vector), [true, false])),
        }
    }

    fn arithmetic(&mut self, op: Arithmetic, args: &[Atom]) -> Result<Lanes, Obstacle> {
        use Arithmetic::*;
        let (a, bits) = (self.widen(args[0])?, 8 * i64::from(self.kernel.lane_bytes));
        let (op, fits) = match (op, args[1]) {
            (Shl, Atom::Int(n)) if (0..bits.min(63)).contains(&n) => {
                (VectorOp::ShiftLeft(a.vector, n as u8), [false; 2])
            }
            (Shr, Atom::Int(n)) if (0..bits).contains(&n) && a.is_unsigned => {
                (VectorOp::ShiftRight(a.vector, n as u8), [true, n > 0])
            }
            (Mul, Atom::Int(n @ 1..128)) if n.count_ones() <= 2 => return Ok(self.multiple(a, n)),
            (Div | Rem | FloorDiv | Mod | Shl | Shr, _) => return Err(UNSUPPORTED),
            (Mul, _) if !matches!(bits, 16 | 32) => return Err(UNSUPPORTED),
            _ => {
                let b = self.widen(args[1])?;
                let both = [a.is_unsigned && b.is_unsigned, a.is_signed && b.is_signed];
                let fits = match op {
                    And => [a.is_unsigned || b.is_unsigned, both[1]],
                    Or | Xor => both,
                    _ => [false; 2],
                };
                (VectorOp::Int(op, a.vector, b.vector), fits)
            }
        };
        Ok(self.push(op, fits))
    }

    /// A product by a constant with one or two bits set, as shifts.
    fn multiple(&mut self, lanes: Lanes, factor: i64) -> Lanes {
        let [low, high] = [factor.trailing_zeros(), factor.ilog2()]
            .map(|power| self.push(VectorOp::ShiftLeft(lanes.vector, power as u8), [false; 2]));
        match factor.count_ones() {
            1 => low,
            _ => self.push(
                VectorOp::Int(Arithmetic::Add, low.vector, high.vector),
                [false; 2],
            ),
        }
    }

    fn machine(&mut self, op: MachineOp, args: &[Atom]) -> Result<Lanes, Obstacle> {
        let bits = 8 * self.kernel.lane_bytes;
        match (op, args) {
            (MachineOp::Wrap(narrow) | MachineOp::Assume(narrow), _) if narrow.bits() == bits => {
                Ok(Lanes {
                    is_unsigned: !narrow.is_signed(),
                    is_signed: narrow.is_signed(),
                    ..self.widen(args[0])?
                })
            }
            (MachineOp::Assume(_), _) => self.widen(args[0]),
            (MachineOp::Single(op), _) if bits == 32 => self.float(op, args),
            (MachineOp::Bits(BitsOp::Add), _) => self.arithmetic(Arithmetic::Add, args),
            (MachineOp::Bits(BitsOp::Sub), _) => self.arithmetic(Arithmetic::Sub, args),
            (MachineOp::Bits(BitsOp::And), _) => self.arithmetic(Arithmetic::And, args),
            (MachineOp::Bits(BitsOp::Or), _) => self.arithmetic(Arithmetic::Or, args),
            (MachineOp::Bits(BitsOp::Xor), _) => self.arithmetic(Arithmetic::Xor, args),
            _ => Err(UNSUPPORTED),
        }
    }

    /// Chooses by a boolean, which is not itself widened if it is a comparison.
    pub fn select(&mut self, condition: Atom, yes: Lanes, no: Lanes) -> Result<Lanes, Obstacle> {
        let mask = match self.induction.body.definition(condition) {
            Some((Op::Compare(comparison), &[a, b])) => self.mask(comparison, [a, b])?,
            _ => self.mask(Comparison::Same, [condition, Atom::Int(1)])?,
        };
        let fits = [
            yes.is_unsigned && no.is_unsigned,
            yes.is_signed && no.is_signed,
        ];
        Ok(self.push(VectorOp::Select(mask, yes.vector, no.vector), fits))
    }

    fn mask(&mut self, comparison: Comparison, operands: [Atom; 2]) -> Result<Vector, Obstacle> {
        let [a, b] = [self.widen(operands[0])?, self.widen(operands[1])?];
        let (a, b) = (
            self.fitted(operands[0], a, b),
            self.fitted(operands[1], b, a),
        );
        let is_signed = match (a.is_signed && b.is_signed, a.is_unsigned && b.is_unsigned) {
            (false, false) => return Err(TOO_NARROW),
            (is_signed, _) => is_signed,
        };
        let op = VectorOp::Compare {
            comparison,
            is_signed,
            operands: [a.vector, b.vector],
        };
        Ok(self.push(op, [false; 2]).vector)
    }

    /// An invariant can be made to fit the lanes as `other` does, by a test before the kernel.
    fn fitted(&mut self, atom: Atom, lanes: Lanes, other: Lanes) -> Lanes {
        let Induction {
            program,
            body,
            preheader,
            ..
        } = &mut self.induction;
        match preheader.invariant(body, atom) {
            Some(value)
                if !lanes.is_signed
                    && !lanes.is_unsigned
                    && other.is_signed != other.is_unsigned =>
            {
                let count = 1 << (8 * self.kernel.lane_bytes);
                preheader.within(
                    program,
                    value,
                    if other.is_signed { -count / 2 } else { 0 },
                    count,
                );
                Lanes {
                    vector: lanes.vector,
                    ..other
                }
            }
            _ => lanes,
        }
    }
}
