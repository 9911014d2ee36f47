//! The border with C: calls of its functions, and the entry points that it calls.

use super::heap::field_offset;
use super::{Lowerer, WORD_TYPE, calls};
use crate::symbols::{Symbols, signature};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, Type, Value, types};
use cranelift_codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use sheer_ir::{CType, Foreign};
use sheer_runtime::abi::WORD;

/// Both targets pass a narrow integer as the low part of a word.
fn machine_type(ty: CType) -> Type {
    match ty {
        CType::Single => types::F32,
        CType::Double => types::F64,
        _ => WORD_TYPE,
    }
}

pub fn signature_in_c(foreign: &Foreign) -> clif::Signature {
    let params = foreign.params.iter().copied().map(machine_type);
    signature(CallConv::SystemV, params, [machine_type(foreign.result)])
}

/// A register with the bits that `ty` does not have made to agree with it.
fn extended(builder: &mut FunctionBuilder, ty: CType, raw: Value) -> Value {
    let (bits, signed) = match ty {
        CType::Bool => (8, false),
        CType::Integer { bits, signed } => (bits, signed),
        _ => (64, false),
    };
    let high = builder.ins().ishl_imm_u(raw, i64::from(64 - bits));
    match signed {
        true => builder.ins().sshr_imm_u(high, i64::from(64 - bits)),
        false => builder.ins().ushr_imm_u(high, i64::from(64 - bits)),
    }
}

/// From an integer's word or a raw float.
fn to_c(builder: &mut FunctionBuilder, ty: CType, value: Value) -> Value {
    match ty {
        CType::Single => builder.ins().fdemote(types::F32, value),
        CType::Double => value,
        _ => {
            let n = builder.ins().sshr_imm_u(value, 1);
            extended(builder, ty, n)
        }
    }
}

/// To an integer's word or a raw float.
fn of_c(builder: &mut FunctionBuilder, ty: CType, value: Value) -> Value {
    match ty {
        CType::Single => builder.ins().fpromote(types::F64, value),
        CType::Double => value,
        _ => {
            let n = extended(builder, ty, value);
            builder.ins().ishl_imm_u(n, 1)
        }
    }
}

impl Lowerer<'_> {
    /// C cannot make the collector run, so it may be lent the insides of objects.
    pub(super) fn call_foreign(&mut self, index: u32, args: &[Value]) -> Value {
        let foreign = &self.program.source.foreign[index as usize];
        let convert = |(&ty, &value)| match ty {
            CType::String | CType::Buffer => self
                .builder
                .ins()
                .iadd_imm_s(value, i64::from(field_offset(0))),
            _ => to_c(&mut self.builder, ty, value),
        };
        let args: Vec<Value> = foreign.params.iter().zip(args).map(convert).collect();
        let function = self.import(
            self.shared.symbols.foreign[index as usize],
            signature_in_c(foreign),
        );
        let call = self.builder.ins().call(function, &args);
        let result = self.builder.inst_results(call)[0];
        of_c(&mut self.builder, foreign.result, result)
    }
}

/// The function that C calls. It hands its number and its arguments to the runtime's `sheer_call`.
pub fn entry_point(
    foreign: &Foreign,
    index: usize,
    symbols: &Symbols,
    config: TargetFrontendConfig,
) -> clif::Function {
    let name = clif::UserFuncName::user(0, symbols.foreign[index].as_u32());
    let mut function = clif::Function::with_name_signature(name, signature_in_c(foreign));
    let mut context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut context);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);

    let size = (WORD * foreign.params.len().max(1)) as u32;
    let slot = builder.create_sized_stack_slot(clif::StackSlotData::new(
        clif::StackSlotKind::ExplicitSlot,
        size,
        3,
    ));
    for (place, &ty) in foreign.params.iter().enumerate() {
        let given = builder.block_params(block)[place];
        let value = of_c(&mut builder, ty, given);
        builder
            .ins()
            .stack_store(WORD_TYPE, value, slot, (place * WORD) as i32);
    }
    let args = [
        builder.ins().iconst(WORD_TYPE, index as i64),
        builder.ins().stack_addr(WORD_TYPE, slot, 0),
    ];
    let call = signature(CallConv::SystemV, [WORD_TYPE; 2], [WORD_TYPE]);
    let call = calls::import(&mut builder, symbols.runtime["call"], call);
    let call = builder.ins().call(call, &args);
    let mut answer = builder.inst_results(call)[0];
    if machine_type(foreign.result).is_float() {
        answer = builder
            .ins()
            .bitcast(types::F64, MemFlagsData::new(), answer);
    }
    let result = to_c(&mut builder, foreign.result, answer);
    builder.ins().return_(&[result]);
    builder.seal_all_blocks();
    builder.finalize(config);
    function
}
