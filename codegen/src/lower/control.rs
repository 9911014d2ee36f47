//! Edges between blocks.
//!
//! Each edge ends in a Cranelift block of its own, which stays empty until the target is lowered.
//! By then every edge into the target is known, so they can agree on where each root is to be.

use super::roots::{Residence, Roots};
use super::{Lowerer, WORD_TYPE, block_args};
use cranelift_codegen::ir::{self as clif, InstBuilder, TrapCode, Value};
use sheer_ir::{Atom, Exit, Label, Local, Var};
use std::mem;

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
    /// The indices of the parameters that go round in a float register too.
    singles: Vec<usize>,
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
    fn enter_loop(&mut self, label: Label, mut args: Vec<Value>) -> Vec<Value> {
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
        let singles = self.single_parameters(label);
        args.extend(carried.iter().map(|&var| self.in_register(var)));
        self.add_singles(&mut args, &singles);
        self.builder.ins().jump(block, &block_args(&args));
        let params = self.receive(label, block, &carried);
        for &index in &singles {
            let single = self.builder.append_block_param(block, clif::types::F32);
            self.singles.insert(params[index], single);
        }
        self.heads.insert(
            label,
            Head {
                block,
                carried,
                singles,
            },
        );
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
        self.add_singles(&mut args, &self.heads[&head].singles.clone());
        (self.heads[&head].block, args)
    }

    fn add_singles(&mut self, args: &mut Vec<Value>, indices: &[usize]) {
        for &index in indices {
            let single = self.single(args[index]);
            args.push(single);
        }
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

    pub(super) fn unreachable(&mut self) {
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }
}
