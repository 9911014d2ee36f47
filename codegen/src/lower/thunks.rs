//! Forcing a word. A value and a thunk that is done take no call, and so spill nothing.

use super::calls::Callee;
use super::heap::{HEADER_OFFSET, field_offset};
use super::{Lowerer, TRUSTED, WORD_TYPE};
use crate::symbols::signature;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_codegen::isa::CallConv;
use sheer_ir::Call;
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
        let code = Callee::Indirect(self.builder.import_signature(signature), first);
        self.enter(call, code, &[word]);
    }

    fn deliver(&mut self, call: &Call, value: Value) {
        match call.next {
            Some(next) => self.go_on(next, vec![value]),
            None => _ = self.builder.ins().return_(&[value]),
        }
    }
}
