//! Integers of any size.
//!
//! Each operation is done as if its operands were words, which is harmless if they are not. One test
//! then finds whether either was an object or the result has overflowed, and if so the runtime does
//! it again.

use super::{Lowerer, WORD_TYPE};
use crate::symbols::runtime_function;
use cranelift_codegen::ir::{InstBuilder, Value};
use sheer_ir::{Arithmetic, Atom, Comparison, IntegerOp, Op, Rep, Var};
use sheer_runtime::abi::POINTER_TAG;
use std::cell::Cell;

fn division(op: IntegerOp) -> Option<Arithmetic> {
    match op {
        IntegerOp::Div => Some(Arithmetic::Div),
        IntegerOp::Rem => Some(Arithmetic::Rem),
        IntegerOp::FloorDiv => Some(Arithmetic::FloorDiv),
        IntegerOp::Mod => Some(Arithmetic::Mod),
        _ => None,
    }
}

impl Lowerer<'_> {
    /// The value of `var`.
    pub(super) fn integer(
        &mut self,
        var: Var,
        op: IntegerOp,
        atoms: &[Atom],
        args: &[Value],
    ) -> Value {
        let name = runtime_function(Op::Integer(op)).expect("the runtime does each of them");
        let either = self.builder.ins().bor(args[0], args[args.len() - 1]);
        let is_large = self.builder.ins().band_imm_u(either, POINTER_TAG as i64);
        let ask = |this: &mut Self| {
            let call = this.call_runtime(name, args, Some(Rep::Int));
            this.builder.inst_results(call)[0]
        };
        let comparison = match op {
            IntegerOp::Eq => Comparison::Same,
            IntegerOp::Lt => Comparison::Less,
            IntegerOp::Le => Comparison::AtMost,
            IntegerOp::ToInt => {
                return self.on_condition(is_large, true, args, |this| {
                    let bits = ask(this);
                    vec![this.tag_int(bits)]
                })[0];
            }
            _ => return self.integer_arithmetic(op, name, atoms[1], args, is_large),
        };
        let words = self.on_condition(is_large, true, args, |this| vec![ask(this), this.word(0)]);
        self.test(var, comparison, words[0], words[1])
    }

    fn integer_arithmetic(
        &mut self,
        op: IntegerOp,
        name: &str,
        second: Atom,
        args: &[Value],
        is_large: Value,
    ) -> Value {
        let (guess, overflow) = division(op)
            .and_then(|op| self.divide_by_constant(op, args[0], second))
            .map_or_else(|| self.on_words(op, args[0], args[1]), |word| (word, None));
        let is_wrong = overflow.map_or(is_large, |overflow| {
            let overflow = self.builder.ins().uextend(WORD_TYPE, overflow);
            self.builder.ins().bor(is_large, overflow)
        });
        let answer = Cell::new(guess);
        let call = |this: &mut Self| {
            let call = this.enter_allocator(name, args);
            answer.set(this.builder.inst_results(call)[0]);
            call
        };
        self.rare_safepoint(is_wrong, guess, call, |_| answer.get())
    }

    /// The result for two words, and whether it has overflowed, if it can.
    fn on_words(&mut self, op: IntegerOp, a: Value, b: Value) -> (Value, Option<Value>) {
        let (result, overflow) = match op {
            IntegerOp::Add => self.builder.ins().sadd_overflow(a, b),
            IntegerOp::Sub => self.builder.ins().ssub_overflow(a, b),
            IntegerOp::Mul => {
                let n = self.untag_int(b);
                self.builder.ins().smul_overflow(a, n)
            }
            IntegerOp::Div | IntegerOp::FloorDiv => {
                let mut quotient = self.builder.ins().sdiv(a, b);
                if op == IntegerOp::FloorDiv {
                    quotient = self.round_down(quotient, a, b);
                }
                self.builder.ins().sadd_overflow(quotient, quotient)
            }
            IntegerOp::Rem => return (self.builder.ins().srem(a, b), None),
            IntegerOp::Mod => return (self.modulus(a, b), None),
            IntegerOp::And => return (self.builder.ins().band(a, b), None),
            IntegerOp::Or => return (self.builder.ins().bor(a, b), None),
            IntegerOp::Xor => return (self.builder.ins().bxor(a, b), None),
            _ => unreachable!("the others give no integer of any size"),
        };
        (result, Some(overflow))
    }
}
