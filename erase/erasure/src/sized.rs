//! The primitives on sized integers. [`MachineOp`] says how those are represented.
//!
//! A narrow type computes with ordinary integers where that is exact enough, and wraps the result.
//! Otherwise it goes through 64 bits.

use super::Eraser;
use super::primitives::ZERO;
use sheer_core::{BuiltinTag, SizedOp, Width};
use sheer_ir::MachineOp::{self, *};
use sheer_ir::{
    Arithmetic, Atom, BitsOp, Comparison, Element, IntegerOp, Narrow, Op, Service, Shape,
};

fn narrow(width: Width) -> Option<Narrow> {
    let is_same = |it: &Narrow| (it.bits(), it.is_signed()) == (width.bits(), width.is_signed());
    Narrow::ALL.into_iter().find(is_same)
}

fn divides(op: SizedOp) -> bool {
    use SizedOp::{Div, FloorDiv, Mod, Rem};
    matches!(op, Div | Rem | FloorDiv | Mod)
}

impl Eraser<'_> {
    pub(super) fn sized_literal(&mut self, width: Width, bits: u64) -> Atom {
        match narrow(width) {
            Some(_) => Atom::Int(width.wrap(bits.into()) as i64),
            None => self.emit(Op::Construct(Shape::BITS), &[Atom::Bits(bits)]),
        }
    }

    pub(super) fn sized(&mut self, width: Width, op: SizedOp, args: &[Atom]) -> Atom {
        let element = Element::Unaligned(narrow(width));
        let op = match op {
            SizedOp::FloorDiv if !width.is_signed() => SizedOp::Div,
            SizedOp::Mod if !width.is_signed() => SizedOp::Rem,
            _ => op,
        };
        if let SizedOp::Load | SizedOp::Store = op {
            self.require_range(Element::Char, args, Atom::Int((width.bits() / 8).into()));
        }
        match (op, narrow(width)) {
            (SizedOp::Load, _) => self.emit(Op::Get(element), args),
            (SizedOp::Store, _) => self.emit(Op::Set(element), args),
            (_, Some(narrow)) => self.narrow(narrow, op, args),
            (_, None) => self.wide(width.is_signed(), op, args),
        }
    }

    fn machine(&mut self, op: MachineOp, args: &[Atom]) -> Atom {
        self.emit(Op::Machine(op), args)
    }

    fn int(&mut self, op: Arithmetic, a: Atom, b: Atom) -> Atom {
        self.emit(Op::Int(op), &[a, b])
    }

    fn narrow(&mut self, narrow: Narrow, op: SizedOp, args: &[Atom]) -> Atom {
        use Arithmetic::*;
        let (a, b, bits) = (args[0], args[args.len() - 1], i64::from(narrow.bits()));
        let b = match op {
            SizedOp::Shl | SizedOp::Shr | SizedOp::Rotl => self.int(And, b, Atom::Int(bits - 1)),
            _ => b,
        };
        if divides(op) {
            let allowed = self.differ(b, ZERO);
            self.require(allowed, BuiltinTag::Div);
        }
        let pattern = |this: &mut Self| this.int(And, a, Atom::Int((1 << bits) - 1));
        let (finish, result): (fn(_) -> _, _) = match op {
            SizedOp::Add => (Wrap, self.int(Add, a, b)),
            SizedOp::Sub => (Wrap, self.int(Sub, a, b)),
            SizedOp::Mul => (Wrap, self.int(Mul, a, b)),
            SizedOp::Div => (Wrap, self.int(Div, a, b)),
            SizedOp::FloorDiv => (Wrap, self.int(FloorDiv, a, b)),
            SizedOp::Shl => (Wrap, self.int(Shl, a, b)),
            SizedOp::Rem => (Assume, self.int(Rem, a, b)),
            SizedOp::Mod => (Assume, self.int(Mod, a, b)),
            SizedOp::And => (Assume, self.int(And, a, b)),
            SizedOp::Or => (Assume, self.int(Or, a, b)),
            SizedOp::Xor => (Assume, self.int(Xor, a, b)),
            SizedOp::Shr => (Assume, self.int(Shr, a, b)),
            SizedOp::Rotl => {
                let (pattern, rest) = (pattern(self), self.int(Sub, Atom::Int(bits), b));
                let (high, low) = (self.int(Shl, pattern, b), self.int(Shr, pattern, rest));
                (Wrap, self.int(Or, high, low))
            }
            SizedOp::MulHigh => {
                let product = self.exactly(BitsOp::Mul, a, b);
                let high = self.machine(Bits(BitsOp::UShr), &[product, Atom::Bits(bits as u64)]);
                (Wrap, self.machine(BitsToInt, &[high]))
            }
            SizedOp::FromInt => (Wrap, a),
            SizedOp::FromBits => (Wrap, self.machine(BitsToInt, args)),
            SizedOp::FromInteger => (Wrap, self.emit(Op::Integer(IntegerOp::ToInt), args)),
            SizedOp::FromFloat => (Saturate, a),
            SizedOp::Popcount | SizedOp::Clz | SizedOp::Ctz => {
                let pattern = pattern(self);
                return self.count_narrow(op, pattern, bits);
            }
            _ => return self.observe_narrow(narrow, op, args),
        };
        self.machine(finish(narrow), &[result])
    }

    /// The operations that give another type.
    fn observe_narrow(&mut self, narrow: Narrow, op: SizedOp, args: &[Atom]) -> Atom {
        let op = match op {
            SizedOp::AddOverflows => return self.overflows(narrow, BitsOp::Add, args),
            SizedOp::SubOverflows => return self.overflows(narrow, BitsOp::Sub, args),
            SizedOp::MulOverflows => return self.overflows(narrow, BitsOp::Mul, args),
            SizedOp::Eq => Op::Compare(Comparison::Same),
            SizedOp::Lt => Op::Compare(Comparison::Less),
            SizedOp::Le => Op::Compare(Comparison::AtMost),
            SizedOp::ToBits => Op::Machine(IntToBits),
            SizedOp::ToFloat => Op::IntToFloat,
            SizedOp::ToText => Op::Runtime(Service::IntToText),
            _ => return args[0],
        };
        self.emit(op, args)
    }

    fn count_narrow(&mut self, op: SizedOp, mut pattern: Atom, bits: i64) -> Atom {
        if op == SizedOp::Ctz {
            pattern = self.int(Arithmetic::Or, pattern, Atom::Int(1 << bits));
        }
        let wide = self.machine(IntToBits, &[pattern]);
        let count = self.wide(false, op, &[wide]);
        match op {
            SizedOp::Clz => self.int(Arithmetic::Sub, count, Atom::Int(64 - bits)),
            _ => count,
        }
    }

    fn exactly(&mut self, op: BitsOp, a: Atom, b: Atom) -> Atom {
        let operands = [a, b].map(|operand| self.machine(IntToBits, &[operand]));
        self.machine(Bits(op), &operands)
    }

    fn overflows(&mut self, narrow: Narrow, op: BitsOp, args: &[Atom]) -> Atom {
        let (least, greatest) = narrow.range().into_inner();
        let exact = self.exactly(op, args[0], args[1]);
        let distance = self.machine(Bits(BitsOp::Sub), &[exact, Atom::Bits(least as u64)]);
        let most = Atom::Bits((greatest - least) as u64);
        self.machine(Compare(Comparison::Below), &[most, distance])
    }

    fn wide(&mut self, is_signed: bool, op: SizedOp, args: &[Atom]) -> Atom {
        use BitsOp::*;
        let by_sign = |signed, unsigned| Op::Machine(if is_signed { signed } else { unsigned });
        let service = |signed, unsigned| Op::Runtime(if is_signed { signed } else { unsigned });
        let mut args = args.to_vec();
        if let SizedOp::Shl | SizedOp::Shr | SizedOp::Rotl = op {
            args[1] = self.machine(IntToBits, &args[1..]);
        }
        if divides(op) {
            let allowed = self.machine(Compare(Comparison::Below), &[Atom::Bits(0), args[1]]);
            self.require(allowed, BuiltinTag::Div);
        }
        let op = match op {
            SizedOp::Add => Op::Machine(Bits(Add)),
            SizedOp::Sub => Op::Machine(Bits(Sub)),
            SizedOp::Mul => Op::Machine(Bits(Mul)),
            SizedOp::MulHigh => by_sign(Bits(SMulHigh), Bits(UMulHigh)),
            SizedOp::Div => by_sign(Bits(SDiv), Bits(UDiv)),
            SizedOp::Rem => by_sign(Bits(SRem), Bits(URem)),
            SizedOp::FloorDiv => Op::Machine(Bits(FloorDiv)),
            SizedOp::Mod => Op::Machine(Bits(Mod)),
            SizedOp::And => Op::Machine(Bits(And)),
            SizedOp::Or => Op::Machine(Bits(Or)),
            SizedOp::Xor => Op::Machine(Bits(Xor)),
            SizedOp::Shl => Op::Machine(Bits(Shl)),
            SizedOp::Shr => by_sign(Bits(SShr), Bits(UShr)),
            SizedOp::Rotl => Op::Machine(Bits(Rotl)),
            SizedOp::Eq => Op::Machine(Compare(Comparison::Same)),
            SizedOp::Lt => by_sign(Compare(Comparison::Less), Compare(Comparison::Below)),
            SizedOp::Le if is_signed => Op::Machine(Compare(Comparison::AtMost)),
            SizedOp::Le => {
                let exceeds = self.machine(Compare(Comparison::Below), &[args[1], args[0]]);
                return self.int(Arithmetic::Xor, exceeds, Atom::Int(1));
            }
            SizedOp::AddOverflows => return self.carries(is_signed, Add, args[0], args[1]),
            SizedOp::SubOverflows => return self.carries(is_signed, Sub, args[0], args[1]),
            SizedOp::MulOverflows => return self.product_overflows(is_signed, &args),
            SizedOp::Popcount => Op::Machine(Popcount),
            SizedOp::Clz => Op::Machine(Clz),
            SizedOp::Ctz => Op::Machine(Ctz),
            SizedOp::FromInt => Op::Machine(IntToBits),
            SizedOp::ToInt => Op::Machine(BitsToInt),
            SizedOp::FromInteger => Op::Runtime(Service::IntegerToBits),
            SizedOp::ToInteger => service(Service::SignedToInteger, Service::UnsignedToInteger),
            SizedOp::FromFloat => by_sign(FloatToSigned, FloatToUnsigned),
            SizedOp::ToFloat => by_sign(SignedToFloat, UnsignedToFloat),
            SizedOp::ToText => service(Service::SignedToText, Service::UnsignedToText),
            SizedOp::FromBits | SizedOp::ToBits | SizedOp::Load | SizedOp::Store => return args[0],
        };
        self.emit(op, &args)
    }

    /// Whether a sum or a difference wraps.
    fn carries(&mut self, is_signed: bool, op: BitsOp, a: Atom, b: Atom) -> Atom {
        let result = self.machine(Bits(op), &[a, b]);
        // A difference wraps if adding it back does.
        let (sum, addends) = match op {
            BitsOp::Add => (result, [a, b]),
            _ => (a, [result, b]),
        };
        if !is_signed {
            return self.machine(Compare(Comparison::Below), &[sum, b]);
        }
        let changes = addends.map(|addend| self.machine(Bits(BitsOp::Xor), &[sum, addend]));
        let both = self.machine(Bits(BitsOp::And), &changes);
        self.machine(Compare(Comparison::Less), &[both, Atom::Bits(0)])
    }

    fn product_overflows(&mut self, is_signed: bool, args: &[Atom]) -> Atom {
        let mut excess = self.wide(is_signed, SizedOp::MulHigh, args);
        if is_signed {
            let low = self.machine(Bits(BitsOp::Mul), args);
            let sign = self.machine(Bits(BitsOp::SShr), &[low, Atom::Bits(63)]);
            excess = self.machine(Bits(BitsOp::Xor), &[excess, sign]);
        }
        self.machine(Compare(Comparison::Below), &[Atom::Bits(0), excess])
    }
}
