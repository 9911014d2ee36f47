//! The small functions at the border with C: the entry points that it calls, and the way out to C
//! that may call back. The runtime's `foreign::calls` shows how their frames fit together.

use super::c_values::{of_c, register_type, signature_in_c, to_c};
use super::calls::import;
use super::{Lowering, TRUSTED, WORD_TYPE, data_address};
use crate::symbols::{Symbols, signature, signature_of};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, TrapCode, Value, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::FuncId;
use sheer_ir::{Entity, Foreign};
use sheer_runtime::abi::{CALLBACK, Registers, WORD};
use std::mem::offset_of;

/// That of the function, after its address if it is reached through a pointer.
pub fn call_out_signature(foreign: &Foreign) -> clif::Signature {
    let mut signature = signature_in_c(foreign);
    if foreign.entity == Entity::Pointer {
        signature.params.insert(0, clif::AbiParam::new(WORD_TYPE));
    }
    signature
}

/// Calls the function with this index, given what [`call_out_signature`] lists.
pub fn call_c(
    builder: &mut FunctionBuilder,
    symbols: &Symbols,
    foreign: &Foreign,
    index: u32,
    args: &[Value],
) -> Value {
    let call = if foreign.entity == Entity::Pointer {
        let signature = builder.import_signature(signature_in_c(foreign));
        builder.ins().call_indirect(signature, args[0], &args[1..])
    } else {
        let function = import(builder, symbols.foreign[&index], signature_in_c(foreign));
        builder.ins().call(function, args)
    };
    builder.inst_results(call)[0]
}

impl Lowering<'_> {
    /// Every function of the border, in the order of the declarations.
    pub fn border(&self) -> Vec<(FuncId, clif::Function)> {
        let mut functions = Vec::new();
        for (foreign, index) in self.program.source.foreign.iter().zip(0..) {
            if foreign.exported {
                let (id, signature) = (self.symbols.foreign[&index], signature_in_c(foreign));
                functions.push(self.stub(id, signature, |builder, args| {
                    self.entry_point(builder, foreign, index, args)
                }));
            } else if let Some(&id) = self.symbols.call_outs.get(&index) {
                functions.push(self.stub(id, call_out_signature(foreign), |builder, args| {
                    self.call_out(builder, foreign, index, args)
                }));
            }
        }
        functions
    }

    /// A function that returns what `body` makes of its parameters.
    fn stub(
        &self,
        id: FuncId,
        signature: clif::Signature,
        body: impl FnOnce(&mut FunctionBuilder, &[Value]) -> Value,
    ) -> (FuncId, clif::Function) {
        let name = clif::UserFuncName::user(0, id.as_u32());
        let mut function = clif::Function::with_name_signature(name, signature);
        let mut context = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut function, &mut context);
        let block = builder.create_block();
        builder.append_block_params_for_function_params(block);
        builder.switch_to_block(block);
        let params = builder.block_params(block).to_vec();
        let result = body(&mut builder, &params);
        builder.ins().return_(&[result]);
        builder.seal_all_blocks();
        builder.finalize(self.config);
        (id, function)
    }

    /// Hands C's arguments to the runtime's `sheer_call`.
    fn entry_point(
        &self,
        builder: &mut FunctionBuilder,
        foreign: &Foreign,
        index: u32,
        given: &[Value],
    ) -> Value {
        let size = (WORD * given.len().max(1)) as u32;
        let slot = clif::StackSlotData::new(clif::StackSlotKind::ExplicitSlot, size, 3);
        let slot = builder.create_sized_stack_slot(slot);
        for ((&ty, &given), offset) in foreign.params.iter().zip(given).zip((0..).step_by(WORD)) {
            let value = of_c(builder, ty, given);
            builder.ins().stack_store(WORD_TYPE, value, slot, offset);
        }
        let which = match foreign.entity {
            Entity::Pointer => CALLBACK as i64,
            _ => index.into(),
        };
        let respond = self.program.respond.expect("the program has an export");
        let (id, respond) = (
            self.symbols.functions[respond],
            signature_of(self.program, respond),
        );
        let respond = import(builder, id, respond);
        let args = [
            builder.ins().iconst(WORD_TYPE, which),
            builder.ins().stack_addr(WORD_TYPE, slot, 0),
            builder.ins().func_addr(WORD_TYPE, respond),
        ];
        let call = signature(CallConv::SystemV, [WORD_TYPE; 3], [WORD_TYPE]);
        let call = import(builder, self.symbols.runtime["call"], call);
        let call = builder.ins().call(call, &args);
        let mut answer = builder.inst_results(call)[0];
        if register_type(foreign.result).is_float() {
            answer = (builder.ins()).bitcast(types::F64, MemFlagsData::new(), answer);
        }
        to_c(builder, self.target, foreign.result, answer)
    }

    /// Leaves the allocation pointer and this frame where a call from C will find them, and calls C.
    fn call_out(
        &self,
        builder: &mut FunctionBuilder,
        foreign: &Foreign,
        index: u32,
        args: &[Value],
    ) -> Value {
        const NEXT: i32 = offset_of!(Registers, next) as i32;
        let places = |builder: &mut FunctionBuilder| {
            let [registers, turn] =
                [self.symbols.registers, self.symbols.turn].map(|id| data_address(builder, id, 0));
            (registers, turn, builder.ins().get_frame_pointer(WORD_TYPE))
        };
        let (registers, turn, frame) = places(builder);
        let next = builder.ins().get_pinned_reg(WORD_TYPE);
        builder.ins().store(TRUSTED, next, registers, NEXT);
        builder.ins().store(TRUSTED, frame, turn, 0);
        let result = call_c(builder, self.symbols, foreign, index, args);

        // Another thread may have called in meanwhile, and not have returned.
        let (registers, turn, frame) = places(builder);
        let [resumes, overlaps] = [(); 2].map(|()| builder.create_block());
        let waiting = builder.ins().load(WORD_TYPE, TRUSTED, turn, 0);
        let is_own = builder.ins().icmp(IntCC::Equal, waiting, frame);
        builder.ins().brif(is_own, resumes, &[], overlaps, &[]);
        builder.set_cold_block(overlaps);
        builder.switch_to_block(overlaps);
        let fail = clif::Signature::new(CallConv::SystemV);
        let fail = import(builder, self.symbols.runtime["overlap"], fail);
        builder.ins().call(fail, &[]);
        builder.ins().trap(TrapCode::unwrap_user(1));

        builder.switch_to_block(resumes);
        let running = builder.ins().iconst(WORD_TYPE, 0);
        builder.ins().store(TRUSTED, running, turn, 0);
        let next = builder.ins().load(WORD_TYPE, TRUSTED, registers, NEXT);
        builder.ins().set_pinned_reg(next);
        result
    }
}
