//! Edges between blocks.
//!
//! Each edge ends in a Cranelift block of its own, which stays empty until the target is lowered.
//! By then every edge into the target is known, so they can agree on where each root is to be.

use super::roots::{Residence, Roots};
use super::{Lowerer, WORD_TYPE, block_args};
use crate::flat::{self, Instruction};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, TrapCode, Value, types};
use sheer_ir::{Atom, Exit, Family, Label, Local, Op, Switch, Var};
use sheer_runtime::abi::{POINTER_TAG, int_word};
use std::mem;

/// Up to this many cases are tested one by one.
const FEW_CASES: usize = 3;

/// A forward edge whose target has not been lowered yet.
#[derive(Clone)]
pub struct Edge {
    block: clif::Block,
    args: Vec<Value>,
    roots: Roots,
    scope: Option<Local>,
}

/// The start of a loop, and the roots that go round it in registers.
pub struct Head {
    block: clif::Block,
    carried: Vec<Var>,
}

impl Lowerer<'_> {
    pub(super) fn enter_function(&mut self) {
        let block = self.builder.create_block();
        self.builder.append_block_params_for_function_params(block);
        let args = self.builder.block_params(block).to_vec();
        self.add_edge(Label::ENTRY, block, args);
    }

    /// Records that `block`, which is empty, goes on to `label`.
    pub(super) fn add_edge(&mut self, label: Label, block: clif::Block, args: Vec<Value>) {
        let live = self
            .roots
            .iter()
            .filter(|(var, _)| self.liveness.is_live_in(label, **var));
        let roots = live.map(|(&var, &residence)| (var, residence)).collect();
        if self.liveness.failing.contains(label) {
            self.builder.set_cold_block(block);
        }
        self.depths[block] = self.liveness.depths[label];
        let scope = self.locations.current.scope;
        self.incoming[label].push(Edge {
            block,
            args,
            roots,
            scope,
        });
    }

    /// A new block that goes on to `label`.
    pub(super) fn edge_to(&mut self, label: Label, args: Vec<Value>) -> clif::Block {
        let block = self.builder.create_block();
        self.add_edge(label, block, args);
        block
    }

    pub(super) fn enter_block(&mut self, label: Label) {
        let mut args = match <[Edge; 1]>::try_from(mem::take(&mut self.incoming[label])) {
            Ok([edge]) => self.resume(edge),
            Err(edges) => self.merge(label, edges),
        };
        if self.liveness.loops.contains_key(&label) {
            args = self.enter_loop(label, args);
        }
        for (&var, value) in self.function.blocks[label].params.iter().zip(args) {
            if !self.program.is_root(var) || self.liveness.range(var).is_some() {
                self.define(var, value);
            }
        }
    }

    fn resume(&mut self, edge: Edge) -> Vec<Value> {
        self.builder.switch_to_block(edge.block);
        self.roots = edge.roots;
        self.enter_scope(edge.scope);
        edge.args
    }

    fn merge(&mut self, label: Label, edges: Vec<Edge>) -> Vec<Value> {
        let (mut roots, mut carried) = (Roots::new(), Vec::new());
        for (&var, &first) in &edges[0].roots {
            let residences = || edges.iter().map(|edge| edge.roots[&var]);
            let saved = residences().all(|residence| residence.saved);
            let register = first
                .register
                .filter(|_| residences().all(|residence| residence.register == first.register));
            if register.is_none()
                && (!saved || residences().all(|residence| residence.register.is_some()))
            {
                carried.push(var);
            }
            roots.insert(var, Residence { register, saved });
        }
        let block = self.builder.create_block();
        if self.liveness.failing.contains(label) {
            self.builder.set_cold_block(block);
        }
        for edge in edges {
            let args = self.resume(edge);
            self.jump_carrying(block, args, &carried);
        }
        self.roots = roots;
        self.receive(label, block, &carried)
    }

    /// A root stays in a register round a loop if the loop uses it and makes no call that collects.
    fn enter_loop(&mut self, label: Label, args: Vec<Value>) -> Vec<Value> {
        let summary = &self.liveness.loops[&label];
        let moves = summary.calls_collector || summary.allocates;
        let stays = |var: &Var| !summary.calls_collector && summary.uses.contains(var);
        let (mut carried, others): (Vec<Var>, Vec<Var>) =
            self.roots.keys().copied().partition(stays);
        if moves {
            others.into_iter().for_each(|var| self.evict(var));
        } else {
            carried.drain(..).for_each(|var| _ = self.in_register(var));
        }
        let block = self.builder.create_block();
        self.jump_carrying(block, args, &carried);
        let params = self.receive(label, block, &carried);
        self.heads.insert(label, Head { block, carried });
        params
    }

    fn jump_carrying(&mut self, block: clif::Block, mut args: Vec<Value>, carried: &[Var]) {
        args.extend(carried.iter().map(|&var| self.in_register(var)));
        self.builder.ins().jump(block, &block_args(&args));
    }

    /// The block that starts a loop, and all that it takes from here.
    pub(super) fn back_edge(&mut self, head: Label, args: &[Atom]) -> (clif::Block, Vec<Value>) {
        let (mut args, carried) = (self.operands(args), self.heads[&head].carried.clone());
        args.extend(carried.into_iter().map(|var| self.in_register(var)));
        (self.heads[&head].block, args)
    }

    /// Enters a block that takes the parameters of `label` and then the `carried` roots.
    fn receive(&mut self, label: Label, block: clif::Block, carried: &[Var]) -> Vec<Value> {
        self.builder.switch_to_block(block);
        let params = self.parameters(label, block);
        for &var in carried {
            let register = Some(self.builder.append_block_param(block, WORD_TYPE));
            self.roots
                .entry(var)
                .and_modify(|residence| residence.register = register);
        }
        params
    }

    /// Gives `block` the parameters of `label`.
    pub(super) fn parameters(&mut self, label: Label, block: clif::Block) -> Vec<Value> {
        let params = self.function.blocks[label].params.iter();
        params
            .map(|&var| {
                let ty = self.type_of(var);
                self.builder.append_block_param(block, ty)
            })
            .collect()
    }

    pub(super) fn exit(&mut self, exit: &Exit) {
        match exit {
            Exit::Jump(head, args) if self.heads.contains_key(head) => {
                let (block, args) = self.back_edge(*head, args);
                self.builder.ins().jump(block, &block_args(&args));
            }
            Exit::Jump(label, args) => {
                let args = self.operands(args);
                let block = self.edge_to(*label, args);
                self.builder.ins().jump(block, &[]);
            }
            Exit::Switch(switch) => self.switch(switch),
            Exit::Call(call) if call.forces => self.force(call),
            Exit::Call(call) => self.call(call),
            Exit::Return(results) => {
                let results = self.operands(results);
                self.builder.ins().return_(&results);
            }
            Exit::Raise(exception) => {
                let exception = self.operand(*exception);
                let exception = self.fail_thunks(exception);
                self.call_runtime("raise", &[exception], None);
                self.unreachable();
            }
            Exit::Unreachable => self.unreachable(),
        }
    }

    fn unreachable(&mut self) {
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }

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

    fn switch(&mut self, switch: &Switch) {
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
        if cases.len() + default.iter().len() > FEW_CASES + 1 || self.numbers.contains_key(&word) {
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
        // Where the cases are exhaustive, the greatest needs no test.
        cases.sort_unstable();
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
