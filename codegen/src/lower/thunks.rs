//! Forcing a word. A value and a thunk that is done take no call, and so spill nothing.

use super::calls::Callee;
use super::heap::{HEADER_OFFSET, field_offset};
use super::{Lowerer, TRUSTED, WORD_TYPE};
use crate::flat::Instruction;
use crate::frames::AWAITING;
use crate::symbols::signature;
use cranelift_codegen::ir::{Inst, InstBuilder, UserStackMapEntry, Value};
use cranelift_codegen::isa::CallConv;
use sheer_ir::{Atom, Call, Exit, Func, Rep, Var};
use sheer_runtime::abi::{POINTER_TAG, thunk};

impl Lowerer<'_> {
    pub(super) fn force(&mut self, call: &Call) {
        let word = self.operand(call.callee);
        let [object, is_thunk, waits, ready] = [(); 4].map(|()| self.builder.create_block());
        let value = self.builder.append_block_param(ready, WORD_TYPE);
        let is_object = self.builder.ins().band_imm_u(word, POINTER_TAG as i64);
        self.builder
            .ins()
            .brif(is_object, object, &[], ready, &[word.into()]);

        self.builder.switch_to_block(object);
        let header = self
            .builder
            .ins()
            .uload8(WORD_TYPE, TRUSTED, word, HEADER_OFFSET);
        let kind = self
            .builder
            .ins()
            .band_imm_u(header, thunk::KIND_BITS as i64);
        self.builder
            .ins()
            .brif(kind, ready, &[word.into()], is_thunk, &[]);

        self.builder.switch_to_block(is_thunk);
        let first = self
            .builder
            .ins()
            .load(WORD_TYPE, TRUSTED, word, field_offset(0));
        self.builder
            .ins()
            .brif(header, waits, &[], ready, &[first.into()]);

        self.builder.switch_to_block(ready);
        self.deliver(call, value);

        self.builder.switch_to_block(waits);
        let signature = signature(CallConv::Tail, [WORD_TYPE], [WORD_TYPE]);
        let signature = self.builder.import_signature(signature);
        if let [owner] = call.args[..] {
            let owner = self.operand(owner);
            self.call_runtime("forward", &[owner, word], None);
            (self.builder.ins()).return_call_indirect(signature, first, &[word]);
            return;
        }
        let code = match self.tail_force().filter(|_| call.next.is_none()) {
            Some(func) => Callee::Direct(self.import_code(func)),
            None => Callee::Indirect(signature, first),
        };
        self.enter(call, code, &[word]);
    }

    /// The function that tail forces go through, unless this is it.
    fn tail_force(&self) -> Option<Func> {
        let name = self.program.thunks?.tail_force;
        (self.program.code(name.into())).filter(|_| name != self.function.name)
    }

    /// Marks the stack map of a thunk's last call, if the thunk can be forwarded to its result.
    pub(super) fn mark_if_awaiting(&mut self, call: &Call, inst: Inst) {
        if let Some(next) = call.next.map(|next| &self.function.blocks[next])
            && let Exit::Call(force @ Call { forces: true, .. }) = &next.exit
            && let [Atom::Var(owner)] = force.args[..]
            && (next.statements.iter()).all(|next| matches!(next, Instruction::KeepAlive(_)))
            && next.params.first().map(|&result| result.into()) == Some(force.callee)
        {
            let (ty, slot, offset) = (AWAITING, self.spill_slot(owner), 0);
            let entry = UserStackMapEntry { ty, slot, offset };
            self.builder
                .func
                .dfg
                .append_user_stack_map_entry(inst, entry);
        }
    }

    /// Leaves an exception that is about to be raised in the thunks that it will end, and gives it back.
    pub(super) fn fail_thunks(&mut self, exception: Value) -> Value {
        if !self.program.thunks.is_some_and(|thunks| thunks.can_fail) {
            return exception;
        }
        let dying: Vec<Var> = self.roots.keys().copied().collect();
        let call = self.call_allocator("fail_thunks", &[exception], &dying);
        self.builder.inst_results(call)[0]
    }

    pub(super) fn ask_runtime(&mut self, answer: Var, name: &str, word: Value) {
        let call = self.call_runtime(name, &[word], Some(Rep::Int));
        self.define(answer, self.builder.inst_results(call)[0]);
    }

    fn deliver(&mut self, call: &Call, value: Value) {
        match call.next {
            Some(next) => self.go_on(next, vec![value]),
            None => _ = self.builder.ins().return_(&[value]),
        }
    }
}
