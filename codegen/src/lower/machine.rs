//! Integers of a fixed width, and single floats.

use super::{Lowerer, WORD_TYPE};
use crate::flat::{self, Instruction};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value, types};
use rustc_hash::FxHashSet;
use sheer_ir::{BitsOp, Label, MachineOp, Narrow, Op, Var};

/// The variables that a function computes with as single floats.
pub fn single_operands(function: &flat::Function) -> FxHashSet<Var> {
    let statements = function.blocks.values().flat_map(|block| &block.statements);
    let operands = statements.flat_map(|statement| match statement {
        Instruction::Compute(_, Op::Machine(MachineOp::Single(_)), args) => &args[..],
        _ => &[],
    });
    operands.filter_map(|operand| operand.var()).collect()
}

impl Lowerer<'_> {
    /// The value of `var`.
    pub(super) fn machine(&mut self, var: Var, op: MachineOp, args: &[Value]) -> Value {
        let (a, ins) = (args[0], self.builder.ins());
        let untagged = match op {
            MachineOp::Popcount => ins.popcnt(a),
            MachineOp::Clz => ins.clz(a),
            MachineOp::Ctz => ins.ctz(a),
            MachineOp::BitsToInt => a,
            MachineOp::FloatToSingle => {
                let single = ins.fdemote(types::F32, a);
                return self.word_of_single(single);
            }
            MachineOp::Single(op) => {
                let operands = [self.single(a), self.single(args[1])];
                let single = self.float(op, &operands);
                return self.word_of_single(single);
            }
            MachineOp::SingleToFloat => {
                let single = self.single(a);
                return self.builder.ins().fpromote(types::F64, single);
            }
            MachineOp::Bits(op) => return self.bits(op, a, args[1]),
            MachineOp::Compare(comparison) => return self.test(var, comparison, a, args[1]),
            MachineOp::Wrap(narrow) => return self.wrap(narrow, a),
            MachineOp::Assume(_) => return a,
            MachineOp::Saturate(narrow) => return self.saturate(a, narrow.range()),
            MachineOp::IntToBits => return self.untag_int(a),
            MachineOp::FloatAsBits => return self.reinterpret(WORD_TYPE, a),
            MachineOp::BitsAsFloat => return self.reinterpret(types::F64, a),
            MachineOp::SignedToFloat => return ins.fcvt_from_sint(types::F64, a),
            MachineOp::UnsignedToFloat => return ins.fcvt_from_uint(types::F64, a),
            MachineOp::FloatToSigned => return ins.fcvt_to_sint_sat(WORD_TYPE, a),
            MachineOp::FloatToUnsigned => return ins.fcvt_to_uint_sat(WORD_TYPE, a),
        };
        self.tag_int(untagged)
    }

    fn bits(&mut self, op: BitsOp, a: Value, b: Value) -> Value {
        let ins = self.builder.ins();
        match op {
            BitsOp::Add => ins.iadd(a, b),
            BitsOp::Sub => ins.isub(a, b),
            BitsOp::Mul => ins.imul(a, b),
            BitsOp::SMulHigh => ins.smulhi(a, b),
            BitsOp::UMulHigh => ins.umulhi(a, b),
            BitsOp::SDiv => self.wrapping_quotient(a, b),
            BitsOp::UDiv => ins.udiv(a, b),
            BitsOp::SRem => ins.srem(a, b),
            BitsOp::URem => ins.urem(a, b),
            BitsOp::FloorDiv => {
                let truncated = self.wrapping_quotient(a, b);
                self.round_down(truncated, a, b)
            }
            BitsOp::Mod => self.modulus(a, b),
            BitsOp::And => ins.band(a, b),
            BitsOp::Or => ins.bor(a, b),
            BitsOp::Xor => ins.bxor(a, b),
            BitsOp::Shl => ins.ishl(a, b),
            BitsOp::SShr => ins.sshr(a, b),
            BitsOp::UShr => ins.ushr(a, b),
            BitsOp::Rotl => ins.rotl(a, b),
        }
    }

    /// Dividing the least number by -1 would trap, so for that divisor both operands change sign.
    fn wrapping_quotient(&mut self, a: Value, b: Value) -> Value {
        let negates = self.builder.ins().icmp_imm_s(IntCC::Equal, b, -1);
        let [a, b] = [a, b].map(|operand| {
            let negated = self.builder.ins().ineg(operand);
            self.builder.ins().select(negates, negated, operand)
        });
        self.builder.ins().sdiv(a, b)
    }

    fn wrap(&mut self, narrow: Narrow, word: Value) -> Value {
        if !narrow.is_signed() {
            return (self.builder.ins()).band_imm_u(word, 2 * *narrow.range().end());
        }
        let spare = i64::from(63 - narrow.bits());
        let high = self.builder.ins().ishl_imm_u(word, spare);
        self.builder.ins().sshr_imm_u(high, spare)
    }

    fn reinterpret(&mut self, ty: Type, value: Value) -> Value {
        self.builder.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    /// The indices of the parameters of a loop that are operands of arithmetic on single floats.
    pub(super) fn single_parameters(&self, head: Label) -> Vec<usize> {
        let params = self.function.blocks[head].params.iter().enumerate();
        let singles = params
            .filter(|&(_, &var)| self.single_operands.contains(&var) && !self.program.is_root(var));
        singles.map(|(index, _)| index).collect()
    }

    pub(super) fn single(&mut self, word: Value) -> Value {
        if let Some(&known) = self.singles.get(&word) {
            return known;
        }
        let bits = self.untag_int(word);
        let bits = self.builder.ins().ireduce(types::I32, bits);
        self.reinterpret(types::F32, bits)
    }

    fn word_of_single(&mut self, single: Value) -> Value {
        let bits = self.reinterpret(types::I32, single);
        let bits = self.builder.ins().uextend(WORD_TYPE, bits);
        let word = self.tag_int(bits);
        self.singles.insert(word, single);
        word
    }
}
