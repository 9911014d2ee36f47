//! The operations that involve no shape. An integer `n` is the word `2n`.

use super::{Lowerer, WORD_TYPE};
use crate::flat::allocates;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value, types};
use sheer_ir::{Arithmetic, Atom, Comparison, FloatOp, Op, Service, Var};
use sheer_runtime::abi::POINTER_TAG;
use std::ops::RangeInclusive;

impl Lowerer<'_> {
    /// The value of `var`. `dying` are the roots that nothing later needs.
    pub(super) fn operation(&mut self, var: Var, op: Op, atoms: &[Atom], dying: &[Var]) -> Value {
        let args = self.operands(atoms);
        match op {
            Op::Int(Arithmetic::Xor)
                if let (Some(flag), Atom::Int(1)) = (self.flag(atoms[0]), atoms[1]) =>
            {
                let opposite = self.builder.ins().icmp_imm_u(IntCC::Equal, flag, 0);
                self.conditions.insert(var, opposite);
                self.truth(opposite)
            }
            Op::Int(op) if let Some(word) = self.divide_by_constant(op, args[0], atoms[1]) => word,
            Op::Int(op) => {
                let result = self.arithmetic(op, args[0], args[1]);
                self.note_sum(result, op, args[0], atoms[1]);
                result
            }
            Op::Float(op) => self.float(op, &args),
            Op::Compare(comparison) => {
                let [a, b] = self
                    .without_tags(atoms, &args)
                    .unwrap_or([args[0], args[1]]);
                self.test(var, comparison, a, b)
            }
            Op::Select(_) => {
                let flag = self.flag(atoms[0]).unwrap_or(args[0]);
                self.builder.ins().select(flag, args[1], args[2])
            }
            Op::Kernel(kernel) => self.kernel(&self.program.source.kernels[kernel], &args),
            Op::Integer(op) => self.integer(var, op, atoms, &args),
            Op::Machine(op) => self.machine(var, op, &args),
            Op::IntToFloat => {
                let n = self.untag_int(args[0]);
                self.builder.ins().fcvt_from_sint(types::F64, n)
            }
            Op::FloatToInt => self.saturate(args[0], i64::MIN >> 1..=i64::MAX >> 1),
            Op::Tag(_) => self.constructor_index(args[0]),
            Op::IsObject => {
                let tag = self.builder.ins().band_imm_u(args[0], POINTER_TAG as i64);
                self.conditions.insert(var, tag);
                self.tag_int(tag)
            }
            Op::Length(element) => self.length(element, args[0]),
            Op::Get(element) => self.get(element, args[0], args[1]),
            Op::Set(element) => {
                self.set(element, &args, atoms[2]);
                self.word(0)
            }
            Op::Copy(element) => self.copy(element, args),
            Op::MakeArray(element) => self.make_array(element, args, dying),
            Op::Foreign {
                index, reenters, ..
            } => self.call_foreign(index, reenters, &args),
            Op::Address(index) => self.foreign_address(index),
            Op::Name(local) => {
                self.name(local, atoms.iter().copied().zip(args).next());
                self.word(0)
            }
            Op::Scope(scope) => {
                self.enter_scope(scope);
                self.word(0)
            }
            Op::Stub(_) => unreachable!("the optimiser puts back what it sets aside"),
            // What C runs at exit may call back, and so needs the allocation pointer.
            Op::Runtime(Service::Exit) => {
                let call = self.enter_allocator(Service::Exit.name(), &args);
                self.builder.inst_results(call)[0]
            }
            Op::Runtime(Service::Equal) => self.equal(args[0], args[1]),
            Op::Runtime(service) if !allocates(service) => self.service(service, &args),
            Op::Runtime(service) => {
                let call = self.call_allocator(service.name(), &args, dying);
                self.builder.inst_results(call)[0]
            }
            Op::Construct(_) | Op::Field(..) | Op::SetField(..) | Op::SequencePoint => {
                unreachable!("closure conversion leaves none of these")
            }
        }
    }

    /// The flag of an operand that is a comparison.
    pub(super) fn flag(&self, atom: Atom) -> Option<Value> {
        self.conditions.get(&atom.var()?).copied()
    }

    fn note_sum(&mut self, sum: Value, op: Arithmetic, word: Value, addend: Atom) {
        const MAX_DISPLACEMENT: i64 = 1 << 12;
        let (root, offset) = self.sums.get(&word).copied().unwrap_or((word, 0));
        let offset = match (op, addend) {
            (Arithmetic::Add, Atom::Int(n)) => i64::from(offset) + n,
            (Arithmetic::Sub, Atom::Int(n)) => i64::from(offset) - n,
            _ => return,
        };
        if offset.abs() < MAX_DISPLACEMENT {
            self.sums.insert(sum, (root, offset as i32));
        }
    }

    /// Two integers as plain numbers, if the first was one and the second was too, or is a constant.
    fn without_tags(&mut self, atoms: &[Atom], words: &[Value]) -> Option<[Value; 2]> {
        let first = *self.numbers.get(&words[0])?;
        match atoms[1] {
            Atom::Int(number) => Some([first, self.word(number)]),
            _ => Some([first, *self.numbers.get(&words[1])?]),
        }
    }

    fn service(&mut self, service: Service, args: &[Value]) -> Value {
        let call = self.call_runtime(service.name(), args, Some(service.result()));
        self.builder.inst_results(call)[0]
    }

    fn arithmetic(&mut self, op: Arithmetic, a: Value, b: Value) -> Value {
        let n = self.untag_int(b);
        let ins = self.builder.ins();
        match op {
            Arithmetic::Add => ins.iadd(a, b),
            Arithmetic::Sub => ins.isub(a, b),
            Arithmetic::Mul => ins.imul(a, n),
            // The divisor's word is even, so it is not the -1 that would overflow.
            Arithmetic::Div => {
                let quotient = ins.sdiv(a, b);
                self.tag_int(quotient)
            }
            Arithmetic::Rem => ins.srem(a, b),
            Arithmetic::FloorDiv => {
                let truncated = ins.sdiv(a, b);
                let quotient = self.round_down(truncated, a, b);
                self.tag_int(quotient)
            }
            Arithmetic::Mod => self.modulus(a, b),
            Arithmetic::And => ins.band(a, b),
            Arithmetic::Or => ins.bor(a, b),
            Arithmetic::Xor => ins.bxor(a, b),
            Arithmetic::Shl => ins.ishl(a, n),
            Arithmetic::Shr => {
                let shifted = ins.sshr(a, n);
                self.builder.ins().band_imm_s(shifted, !1)
            }
        }
    }

    pub(super) fn float(&mut self, op: FloatOp, args: &[Value]) -> Value {
        let ins = self.builder.ins();
        match op {
            FloatOp::Add => ins.fadd(args[0], args[1]),
            FloatOp::Sub => ins.fsub(args[0], args[1]),
            FloatOp::Mul => ins.fmul(args[0], args[1]),
            FloatOp::Div => ins.fdiv(args[0], args[1]),
            FloatOp::Neg => ins.fneg(args[0]),
            FloatOp::Abs => ins.fabs(args[0]),
            FloatOp::Sqrt => ins.sqrt(args[0]),
            FloatOp::Floor => ins.floor(args[0]),
            FloatOp::Ceil => ins.ceil(args[0]),
            FloatOp::Trunc => ins.trunc(args[0]),
            FloatOp::Nearest => ins.nearest(args[0]),
            FloatOp::Copysign => ins.fcopysign(args[0], args[1]),
        }
    }

    /// The value of a comparison, whose flag is kept for a branch on `var`.
    pub(super) fn test(&mut self, var: Var, comparison: Comparison, a: Value, b: Value) -> Value {
        let condition = self.compare(comparison, a, b);
        self.conditions.insert(var, condition);
        self.truth(condition)
    }

    fn compare(&mut self, comparison: Comparison, a: Value, b: Value) -> Value {
        let ins = self.builder.ins();
        match comparison {
            Comparison::Same => ins.icmp(IntCC::Equal, a, b),
            Comparison::Less => ins.icmp(IntCC::SignedLessThan, a, b),
            Comparison::AtMost => ins.icmp(IntCC::SignedLessThanOrEqual, a, b),
            Comparison::Below => ins.icmp(IntCC::UnsignedLessThan, a, b),
            Comparison::FloatEqual => ins.fcmp(FloatCC::Equal, a, b),
            Comparison::FloatLess => ins.fcmp(FloatCC::LessThan, a, b),
            Comparison::FloatAtMost => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
        }
    }

    fn truth(&mut self, condition: Value) -> Value {
        let bit = self.builder.ins().uextend(WORD_TYPE, condition);
        self.tag_small(bit)
    }

    pub(super) fn saturate(&mut self, x: Value, range: RangeInclusive<i64>) -> Value {
        let (least, greatest) = (self.word(*range.start()), self.word(*range.end()));
        let n = self.builder.ins().fcvt_to_sint_sat(WORD_TYPE, x);
        let n = self.builder.ins().smax(n, least);
        let n = self.builder.ins().smin(n, greatest);
        self.tag_int(n)
    }

    fn constructor_index(&mut self, value: Value) -> Value {
        let is_object = self.builder.ins().band_imm_u(value, POINTER_TAG as i64);
        self.on_condition(is_object, false, &[value], |this| {
            let tag = this.header_tag(value);
            vec![this.tag_int(tag)]
        })[0]
    }

    /// Only two objects need the runtime.
    fn equal(&mut self, a: Value, b: Value) -> Value {
        let same = self.compare(Comparison::Same, a, b);
        let same = self.truth(same);
        let both = self.builder.ins().band(a, b);
        let both = self.builder.ins().band_imm_u(both, POINTER_TAG as i64);
        self.on_condition(both, false, &[same], |this| {
            vec![this.service(Service::Equal, &[a, b])]
        })[0]
    }
}
