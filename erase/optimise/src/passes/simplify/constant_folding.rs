//! Constant folding: operations whose results are known without running them.

use super::{Definition, Frame, Simplifier};
use sheer_ir::{Arithmetic, Atom, Atoms, Comparison, Effect, Element, FloatOp, Label, Op, Rep};
use sheer_ir::{BitsOp, IntegerOp, MachineOp, Service, Shape, ShapeKind, Statement, Var};

impl Simplifier<'_> {
    /// The value of `var`, which is in a frame, given its operands in the new program.
    pub(super) fn operation(&mut self, frame: Frame, var: Var, op: Op, mut args: Atoms) -> Atom {
        let op = self.specialise(frame, var, op, &mut args);
        if let Some(value) = self.fold(op, &args, self.builder.current) {
            self.changed = true;
            return value;
        }
        let var = self.renew(frame, var);
        if op.effect(&self.program.shapes) <= Effect::Guarded && !matches!(op, Op::Construct(_)) {
            self.builder.share(var, op, args.clone());
        }
        self.definitions[var] = Definition::Operation(op, args.clone());
        self.builder.push(Statement::Let(var, op, args));
        var.into()
    }

    /// A cheaper or more regular operation with the same result.
    fn specialise(&mut self, frame: Frame, var: Var, op: Op, args: &mut Atoms) -> Op {
        use Arithmetic::{Add, And, FloorDiv, Mod, Mul, Or, Shr, Xor};
        let reps = |this: &Self| [args[0], args[1]].map(|arg| this.program.rep(arg));
        match op {
            Op::Runtime(Service::Equal) if reps(self).contains(&Rep::Int) => {
                Op::Compare(Comparison::Same)
            }
            Op::Runtime(Service::Equal) if reps(self) == [Rep::Object(Shape::FLOAT); 2] => {
                for arg in args {
                    let raw = self.renew(frame, var);
                    self.program.vars[raw].rep = Rep::Float;
                    self.builder.push(Statement::Let(
                        raw,
                        Op::Field(Shape::FLOAT, 0),
                        [*arg][..].into(),
                    ));
                    *arg = raw.into();
                }
                Op::Compare(Comparison::FloatEqual)
            }
            Op::Integer(IntegerOp::Eq) if reps(self).contains(&Rep::Int) => {
                Op::Compare(Comparison::Same)
            }
            Op::Integer(IntegerOp::Lt) if reps(self) == [Rep::Int; 2] => {
                Op::Compare(Comparison::Less)
            }
            Op::Integer(IntegerOp::Le) if reps(self) == [Rep::Int; 2] => {
                Op::Compare(Comparison::AtMost)
            }
            Op::Runtime(Service::IntegerToFloat) if self.program.rep(args[0]) == Rep::Int => {
                Op::IntToFloat
            }
            Op::Int(op @ (FloorDiv | Mod)) if let Some(bits) = logarithm(args[1]) => {
                let (op, operand) = match op {
                    FloorDiv => (Shr, bits.into()),
                    _ => (And, (1 << bits) - 1),
                };
                args[1] = Atom::Int(operand);
                Op::Int(op)
            }
            Op::Machine(MachineOp::Bits(op @ (BitsOp::FloorDiv | BitsOp::Mod)))
                if let Some(bits) = logarithm(args[1]) =>
            {
                let (op, operand) = match op {
                    BitsOp::FloorDiv => (BitsOp::SShr, bits.into()),
                    _ => (BitsOp::And, (1 << bits) - 1),
                };
                args[1] = Atom::Bits(operand);
                Op::Machine(MachineOp::Bits(op))
            }
            Op::Int(Add | Mul | And | Or | Xor) | Op::Compare(Comparison::Same)
                if args[0].var().is_none() =>
            {
                args.swap(0, 1);
                op
            }
            _ => op,
        }
    }

    /// The result of an operation at the end of a block, if it is a constant or is already at hand.
    pub(super) fn fold(&self, op: Op, args: &[Atom], at: Label) -> Option<Atom> {
        let number = |index: usize| self.builder.number(args[index], at);
        let folded = match op {
            Op::Construct(shape) => return self.rebuilt(shape, args),
            Op::Field(shape, index) => self.field(shape, index, args[0]),
            Op::Tag(family) if self.program.shapes[family].arities.len() == 1 => Some(Atom::Int(0)),
            Op::Tag(_) => self.constructor(args[0]).map(Atom::Int),
            Op::Select(_) => match number(0) {
                Some(truth) => Some(args[if truth == 1 { 1 } else { 2 }]),
                None => (args[1] == args[2]).then_some(args[1]),
            },
            Op::IsObject => match self.program.rep(args[0]) {
                Rep::Int => Some(Atom::Int(0)),
                Rep::Object(_) | Rep::Pointer => Some(Atom::Int(1)),
                _ => None,
            },
            Op::Length(element) => self.length(element, args[0]),
            Op::Int(op) => match (number(0), number(1)) {
                (Some(a), Some(b)) => op.fold(a, b).map(Atom::Int),
                (_, Some(b)) => op.identity(args[0], b),
                _ => None,
            },
            Op::Compare(comparison) => {
                let truth = self.compare(comparison, args, [number(0), number(1)]);
                truth.map(|truth| Atom::Int(truth.into()))
            }
            Op::Integer(IntegerOp::ToInt) if self.program.rep(args[0]) == Rep::Int => Some(args[0]),
            Op::Integer(op) => integer(op, number(0), number(args.len() - 1)),
            Op::Machine(op) => op.fold(args),
            Op::Float(op) => float(op, args),
            Op::IntToFloat => number(0).map(|n| Atom::Float((n as f64).to_bits())),
            _ => None,
        };
        folded.or_else(|| self.builder.available(op, args, at).map(Atom::Var))
    }

    fn constructed(&self, atom: Atom) -> Option<(Shape, &Atoms)> {
        match self.definition(atom) {
            Definition::Operation(Op::Construct(shape), fields) => Some((*shape, fields)),
            _ => None,
        }
    }

    /// A field of a known object. Reading one of another shape happens only in code that never runs.
    fn field(&self, shape: Shape, index: u32, object: Atom) -> Option<Atom> {
        let field = self.program.shapes[shape].fields[index as usize];
        match self.constructed(object) {
            _ if object.var().is_none() => Some(field.rep.filler()),
            Some((actual, fields)) if actual == shape && !field.mutable => {
                Some(fields[index as usize])
            }
            _ => None,
        }
    }

    fn constructor(&self, value: Atom) -> Option<i64> {
        match (value, self.program.rep(value)) {
            (Atom::Int(index), _) => Some(index),
            (_, Rep::Object(shape)) => match self.program.shapes[shape].kind {
                ShapeKind::Constructor(_, index) => Some(index.into()),
                _ => None,
            },
            _ => None,
        }
    }

    /// The object that all the fields of a new one were read from.
    fn rebuilt(&self, shape: Shape, fields: &[Atom]) -> Option<Atom> {
        let origin = |index: usize| match self.definition(fields[index]) {
            Definition::Operation(op, args) if *op == Op::Field(shape, index as u32) => {
                Some(args[0])
            }
            _ => None,
        };
        let object = origin(0).filter(|_| !self.program.shapes[shape].has_identity())?;
        (1..fields.len())
            .all(|index| origin(index) == Some(object))
            .then_some(object)
    }

    fn length(&self, element: Element, object: Atom) -> Option<Atom> {
        match (object, self.definition(object)) {
            (Atom::Text(text), _) => Some(Atom::Int(self.program.texts[text].len() as i64)),
            (_, Definition::Operation(op, args)) if *op == Op::MakeArray(element) => Some(args[0]),
            _ => None,
        }
    }

    fn compare(
        &self,
        comparison: Comparison,
        args: &[Atom],
        numbers: [Option<i64>; 2],
    ) -> Option<bool> {
        let is_truth = matches!(
            self.definition(args[0]),
            Definition::Operation(Op::Compare(_), _)
        );
        let is_fresh = |atom| {
            self.constructed(atom)
                .is_some_and(|made| self.program.shapes[made.0].has_identity())
        };
        match (comparison, numbers, args) {
            (_, [Some(a), Some(b)], _) => comparison.fold(a, b),
            (Comparison::Below, [_, Some(2..)], _) if is_truth => Some(true),
            (Comparison::Same | Comparison::AtMost, _, [a, b]) if a == b => Some(true),
            (Comparison::Same, _, &[a, b]) if is_fresh(a) && is_fresh(b) => Some(false),
            (Comparison::Same, [_, Some(_)], _) if self.constructed(args[0]).is_some() => {
                Some(false)
            }
            (_, _, &[Atom::Float(a), Atom::Float(b)]) => {
                let (a, b) = (f64::from_bits(a), f64::from_bits(b));
                Some(match comparison {
                    Comparison::FloatLess => a < b,
                    Comparison::FloatAtMost => a <= b,
                    _ => a == b,
                })
            }
            _ => None,
        }
    }
}

/// The exponent of a constant that is a positive power of two.
fn logarithm(atom: Atom) -> Option<u32> {
    let number = match atom {
        Atom::Int(number) => number,
        Atom::Bits(bits) => bits as i64,
        _ => return None,
    };
    number.checked_ilog2().filter(|_| number.count_ones() == 1)
}

/// The result of an operation on integers of any size, if it and the operands are words.
fn integer(op: IntegerOp, a: Option<i64>, b: Option<i64>) -> Option<Atom> {
    let (a, b) = (a?, b?);
    let modulus = || Some((a.checked_rem(b)? + b) % b);
    let exact = match op {
        IntegerOp::Add => a + b,
        IntegerOp::Sub => a - b,
        IntegerOp::Mul => a.checked_mul(b)?,
        IntegerOp::Div => a.checked_div(b)?,
        IntegerOp::Rem => a.checked_rem(b)?,
        IntegerOp::FloorDiv => (a - modulus()?) / b,
        IntegerOp::Mod => modulus()?,
        IntegerOp::And => a & b,
        IntegerOp::Or => a | b,
        IntegerOp::Xor => a ^ b,
        IntegerOp::Eq => (a == b).into(),
        IntegerOp::Lt => (a < b).into(),
        IntegerOp::Le => (a <= b).into(),
        IntegerOp::ToInt => a,
    };
    (exact << 1 >> 1 == exact).then_some(Atom::Int(exact))
}

fn float(op: FloatOp, args: &[Atom]) -> Option<Atom> {
    let value = |index: usize| match args[index] {
        Atom::Float(bits) => Some(f64::from_bits(bits)),
        _ => None,
    };
    let a = value(0)?;
    let result = match op {
        FloatOp::Add => a + value(1)?,
        FloatOp::Sub => a - value(1)?,
        FloatOp::Mul => a * value(1)?,
        FloatOp::Div => a / value(1)?,
        FloatOp::Neg => -a,
        FloatOp::Abs => a.abs(),
        FloatOp::Sqrt => a.sqrt(),
        FloatOp::Floor => a.floor(),
        FloatOp::Ceil => a.ceil(),
        FloatOp::Trunc => a.trunc(),
        FloatOp::Nearest => a.round_ties_even(),
        FloatOp::Copysign => a.copysign(value(1)?),
    };
    // The bits of a NaN depend on the processor, and those of the output must not.
    (!result.is_nan()).then(|| Atom::Float(result.to_bits()))
}
