//! Calls of C, and the other things that a declaration can name.

use super::border::{call_c, call_out_signature};
use super::c_values::{load, of_c, store, to_c};
use super::heap::field_offset;
use super::{Lowerer, TRUSTED, WORD_TYPE};
use cranelift_codegen::ir::{InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use sheer_ir::{CType, Entity};

impl Lowerer<'_> {
    /// C is lent the insides of objects. If it `reenters` they are pinned, and stay roots meanwhile.
    pub(super) fn call_foreign(&mut self, index: u32, reenters: bool, args: &[Value]) -> Value {
        let (foreign, symbols) = (
            &self.program.source.foreign[index as usize],
            self.shared.symbols,
        );
        let address = (foreign.entity == Entity::Pointer).then_some(CType::ADDRESS);
        let types = address.into_iter().chain(foreign.params.iter().copied());
        let convert = |(ty, &value)| match ty {
            CType::String | CType::Buffer => {
                (self.builder.ins()).iadd_imm_s(value, i64::from(field_offset(0)))
            }
            _ => to_c(&mut self.builder, self.shared.target, ty, value),
        };
        let args: Vec<Value> = types.zip(args).map(convert).collect();
        let result = match foreign.entity {
            Entity::Load => load(&mut self.builder, foreign.result, args[0]),
            Entity::Store => {
                store(&mut self.builder, foreign.params[1], args[0], args[1]);
                args[0]
            }
            Entity::Text => args[0],
            _ if reenters => {
                let stub = self.import(symbols.call_outs[&index], call_out_signature(foreign));
                let call = self.safepoint(|this| this.builder.ins().call(stub, &args));
                self.builder.inst_results(call)[0]
            }
            _ => call_c(&mut self.builder, symbols, foreign, index, &args),
        };
        of_c(&mut self.builder, foreign.result, result)
    }

    /// What C defines may lie far away, so the linker leaves its address in a word of data.
    pub(super) fn foreign_address(&mut self, index: u32) -> Value {
        let symbols = self.shared.symbols;
        let address = match symbols.addresses.get(&index) {
            Some(&word) => {
                let word = self.data_address(word, 0);
                self.builder.ins().load(WORD_TYPE, TRUSTED, word, 0)
            }
            None => {
                let entry = self.import(symbols.foreign[&index], Signature::new(CallConv::SystemV));
                self.builder.ins().func_addr(WORD_TYPE, entry)
            }
        };
        self.tag_int(address)
    }
}
