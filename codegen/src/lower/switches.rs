//! Choosing among the arms of a switch: by a flag, a row of tests, bisection or a jump table.

use super::Lowerer;
use crate::flat::{self, Instruction};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value, types};
use sheer_ir::{Atom, Exit, Family, Op, Switch};
use sheer_runtime::abi::{POINTER_TAG, int_word};

/// Up to this many cases are tested one by one.
const FEW_CASES: usize = 6;
/// Up to this many are found by bisection. A few direct branches are quicker than a jump table's one.
const MAX_BISECTED: usize = 12;

impl Lowerer<'_> {
    fn targets(&mut self, switch: &Switch) -> (Vec<(i64, clif::Block)>, Option<clif::Block>) {
        let cases = switch
            .cases
            .iter()
            .map(|&(value, label)| (value, self.edge_to(label, Vec::new())));
        (
            cases.collect(),
            switch.default.map(|label| self.edge_to(label, Vec::new())),
        )
    }

    /// A new block that will choose among these.
    fn block_before(
        &mut self,
        cases: &[(i64, clif::Block)],
        default: Option<clif::Block>,
    ) -> clif::Block {
        let targets = cases.iter().map(|case| case.1).chain(default);
        let block = self.builder.create_block();
        self.depths[block] = targets.map(|target| self.depths[target]).max().unwrap_or(0);
        block
    }

    /// Cranelift lays out a branch's second block next, so that should be the one that stays in a loop.
    fn branch(&mut self, condition: Value, yes: clif::Block, no: clif::Block) {
        if self.depths[yes] > self.depths[no] {
            let opposite = self.builder.ins().icmp_imm_u(IntCC::Equal, condition, 0);
            self.builder.ins().brif(opposite, no, &[], yes, &[]);
        } else {
            self.builder.ins().brif(condition, yes, &[], no, &[]);
        }
    }

    pub(super) fn switch(&mut self, switch: &Switch) {
        let word = self.operand(switch.on);
        let (cases, default) = self.targets(switch);
        let target = |value| {
            cases
                .iter()
                .find(|case| case.0 == value)
                .map(|case| case.1)
                .or(default)
        };
        match (self.flag(switch.on), target(1), target(0)) {
            (Some(condition), Some(yes), Some(no))
                if yes != no && cases.len() + default.iter().len() == 2 =>
            {
                self.branch(condition, yes, no);
            }
            _ => self.branch_on_word(word, cases, default),
        }
    }

    fn branch_on_word(
        &mut self,
        word: Value,
        cases: Vec<(i64, clif::Block)>,
        default: Option<clif::Block>,
    ) {
        if cases.len() + default.iter().len() > MAX_BISECTED + 1 || self.numbers.contains_key(&word)
        {
            let number = self.untag_int(word);
            return self.branch_on_number(number, cases, default);
        }
        let words = cases
            .into_iter()
            .map(|(n, block)| (int_word(n) as i64, block));
        self.branch_on_number(word, words.collect(), default);
    }

    fn branch_on_number(
        &mut self,
        number: Value,
        mut cases: Vec<(i64, clif::Block)>,
        default: Option<clif::Block>,
    ) {
        cases.sort_unstable();
        if (FEW_CASES + 1..=MAX_BISECTED)
            .contains(&(cases.len() + default.iter().len()).saturating_sub(1))
        {
            return self.bisect(number, cases, default);
        }
        // Where the cases are exhaustive, the greatest needs no test.
        let Some(default) = default.or_else(|| Some(cases.pop()?.1)) else {
            return self.unreachable();
        };
        if cases.len() > FEW_CASES {
            let mut table = cranelift_frontend::Switch::new();
            cases
                .into_iter()
                .for_each(|(n, block)| table.set_entry((n as u64).into(), block));
            return table.emit(&mut self.builder, number, default);
        }
        for (index, &(n, block)) in cases.iter().enumerate() {
            let equal = self.builder.ins().icmp_imm_s(IntCC::Equal, number, n);
            let next = self.block_before(&cases[index + 1..], Some(default));
            self.branch(equal, block, next);
            self.builder.switch_to_block(next);
        }
        self.builder.ins().jump(default, &[]);
    }

    /// Chooses between the lower and the upper half of some sorted cases.
    fn bisect(
        &mut self,
        number: Value,
        mut lower: Vec<(i64, clif::Block)>,
        default: Option<clif::Block>,
    ) {
        let upper = lower.split_off(lower.len() / 2);
        let is_lower = (self.builder.ins()).icmp_imm_s(IntCC::SignedLessThan, number, upper[0].0);
        let halves = [lower, upper].map(|half| (self.block_before(&half, default), half));
        self.branch(is_lower, halves[0].0, halves[1].0);
        for (block, half) in halves {
            self.builder.switch_to_block(block);
            self.branch_on_number(number, half, default);
        }
    }

    /// The value whose constructor a block ends by switching on, if nothing else needs the index.
    pub(super) fn fused_tag(&self, block: &flat::Block) -> Option<(Family, Atom)> {
        match (block.statements.last()?, &block.exit) {
            (Instruction::Compute(var, Op::Tag(family), args), Exit::Switch(switch))
                if switch.on == (*var).into() && !self.liveness.shared.contains(var) =>
            {
                Some((*family, args[0]))
            }
            _ => None,
        }
    }

    pub(super) fn switch_on_constructor(&mut self, family: Family, value: Atom, switch: &Switch) {
        let arities = &self.program.source.shapes[family].arities;
        let value = self.operand(value);
        let (cases, default) = self.targets(switch);
        let (objects, numbers): (Vec<_>, Vec<_>) = cases
            .into_iter()
            .partition(|case| arities[case.0 as usize] > 0);
        let boxed = arities.iter().filter(|&&arity| arity > 0).count();
        let object_default = default.filter(|_| objects.len() < boxed);
        let number_default = default.filter(|_| numbers.len() < arities.len() - boxed);
        if objects.is_empty() && object_default.is_none() {
            return self.branch_on_word(value, numbers, number_default);
        }
        if !numbers.is_empty() || number_default.is_some() {
            let object = self.block_before(&objects, object_default);
            let number = self.block_before(&numbers, number_default);
            let is_object = self.builder.ins().band_imm_u(value, POINTER_TAG as i64);
            self.branch(is_object, object, number);
            self.builder.switch_to_block(number);
            self.branch_on_word(value, numbers, number_default);
            self.builder.switch_to_block(object);
        }
        if let ([(_, only)], None) | ([], Some(only)) = (&objects[..], &object_default) {
            self.builder.ins().jump(*only, &[]);
            return;
        }
        // A table for a wider number would first test that it is this narrow.
        let tag = self.header_tag(value);
        let tag = self.builder.ins().ireduce(types::I32, tag);
        self.branch_on_number(tag, objects, object_default);
    }
}
