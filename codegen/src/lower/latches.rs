//! The branch that ends an iteration, made to go straight to the head of its loop.
//!
//! Cranelift computes a sum with a constant again in each block that uses it. With a block of its own
//! on the way back, a counter would be incremented twice, and the loop would end with two jumps.

use super::{Lowerer, block_args};
use crate::flat::Instruction;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use sheer_ir::{Arithmetic, Atom, Exit, Family, Label, Op, Switch};
use sheer_runtime::abi::{POINTER_TAG, int_word};

/// The most increments that are made before the branch, and so once too often.
const MAX_INCREMENTS: usize = 2;

impl Lowerer<'_> {
    /// Lowers a switch with two arms, if one only goes round again, and says whether it did. That arm
    /// then has no edge. `fused` is the value whose constructor is switched on, if one is.
    pub(super) fn branch_back(&mut self, switch: &Switch, fused: Option<(Family, Atom)>) -> bool {
        let (value, equal, other) = match (&switch.cases[..], switch.default) {
            (&[(value, equal)], Some(other)) | (&[(value, equal), (_, other)], None) => {
                (value, equal, other)
            }
            _ => return false,
        };
        let Some(latch) = [equal, other].into_iter().find(|&arm| self.is_latch(arm)) else {
            return false;
        };
        let Some((condition, means_equal)) = self.condition(switch.on, value, fused) else {
            return false;
        };
        let block = &self.function.blocks[latch];
        (block.statements.iter()).for_each(|statement| self.instruction(statement, &[], &[]));
        let Exit::Jump(head, args) = &block.exit else {
            unreachable!("a latch jumps");
        };
        let (head, args) = self.back_edge(*head, args);
        let leave = self.edge_to(if latch == equal { other } else { equal }, Vec::new());
        let args = block_args(&args);
        match (latch == equal) == means_equal {
            true => self.builder.ins().brif(condition, head, &args, leave, &[]),
            false => self.builder.ins().brif(condition, leave, &[], head, &args),
        };
        true
    }

    fn is_latch(&self, label: Label) -> bool {
        let block = &self.function.blocks[label];
        let increments = |statement: &Instruction| {
            matches!(
                statement,
                Instruction::Compute(_, Op::Int(Arithmetic::Add | Arithmetic::Sub), _)
            )
        };
        matches!(block.exit, Exit::Jump(head, _) if self.heads.contains_key(&head))
            && block.statements.len() <= MAX_INCREMENTS
            && block.statements.iter().all(increments)
    }

    /// A flag for whether a switch is on `value`, and whether it is set if so or if not.
    fn condition(
        &mut self,
        on: Atom,
        value: i64,
        fused: Option<(Family, Atom)>,
    ) -> Option<(Value, bool)> {
        if let Some((family, object)) = fused {
            let arities = &self.program.source.shapes[family].arities;
            let is_boxed = matches!(arities[..], [a, b] if (a == 0) != (b == 0))
                .then(|| arities[value as usize] > 0)?;
            let object = self.operand(object);
            return Some((
                self.builder.ins().band_imm_u(object, POINTER_TAG as i64),
                is_boxed,
            ));
        }
        match self.flag(on) {
            Some(flag) if matches!(value, 0 | 1) => Some((flag, value == 1)),
            _ => {
                let (word, wanted) = (self.operand(on), int_word(value) as i64);
                Some((
                    self.builder.ins().icmp_imm_s(IntCC::Equal, word, wanted),
                    true,
                ))
            }
        }
    }
}
