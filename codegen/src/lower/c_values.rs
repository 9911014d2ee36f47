//! Values as C has them, in registers and in memory.

use super::WORD_TYPE;
use crate::Target;
use crate::symbols::signature;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Signature, Type, Value, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use sheer_ir::{CType, Foreign, Rep};

/// Both targets pass a narrow integer as the low part of a word.
pub fn register_type(ty: CType) -> Type {
    match ty {
        CType::Single => types::F32,
        CType::Double => types::F64,
        _ => WORD_TYPE,
    }
}

pub fn signature_in_c(foreign: &Foreign) -> Signature {
    let params = foreign.params.iter().copied().map(register_type);
    signature(CallConv::SystemV, params, [register_type(foreign.result)])
}

/// How many bits an integer or an address has, and whether the program sees a sign in them.
fn width(ty: CType) -> (u32, bool) {
    match ty {
        CType::Bool | CType::Char => (8, false),
        CType::Integer { bits, signed } => (bits.into(), signed),
        CType::Sized(width) => (width.bits(), width.is_signed()),
        _ => (64, false),
    }
}

/// A register whose high bits have been made to agree with its low `bits`.
fn extended(builder: &mut FunctionBuilder, (bits, signed): (u32, bool), raw: Value) -> Value {
    let high = builder.ins().ishl_imm_u(raw, i64::from(64 - bits));
    match signed {
        true => builder.ins().sshr_imm_u(high, i64::from(64 - bits)),
        false => builder.ins().ushr_imm_u(high, i64::from(64 - bits)),
    }
}

/// From an integer's word or a raw number.
pub fn to_c(builder: &mut FunctionBuilder, target: Target, ty: CType, value: Value) -> Value {
    let width = match ty {
        CType::Single => return builder.ins().fdemote(types::F32, value),
        _ if Rep::of_c(ty).is_raw() => return value,
        CType::Char => (8, target.is_char_signed()),
        _ => width(ty),
    };
    let number = builder.ins().sshr_imm_u(value, 1);
    extended(builder, width, number)
}

/// To an integer's word or a raw number.
pub fn of_c(builder: &mut FunctionBuilder, ty: CType, value: Value) -> Value {
    match ty {
        CType::Single => builder.ins().fpromote(types::F64, value),
        _ if Rep::of_c(ty).is_raw() => value,
        _ => {
            let number = extended(builder, width(ty), value);
            builder.ins().ishl_imm_u(number, 1)
        }
    }
}

/// Its type in memory, if that is narrower than in a register.
fn narrow(ty: CType) -> Option<Type> {
    Type::int(width(ty).0 as u16).filter(|&narrow| narrow != WORD_TYPE)
}

/// Reads from any address what a C function would have returned.
pub fn load(builder: &mut FunctionBuilder, ty: CType, address: Value) -> Value {
    let stored = narrow(ty).unwrap_or(register_type(ty));
    let value = builder.ins().load(stored, MemFlagsData::new(), address, 0);
    narrow(ty).map_or(value, |_| builder.ins().uextend(WORD_TYPE, value))
}

/// Writes to any address what a C function would have been passed.
pub fn store(builder: &mut FunctionBuilder, ty: CType, address: Value, value: Value) {
    let value = narrow(ty).map_or(value, |narrow| builder.ins().ireduce(narrow, value));
    builder.ins().store(MemFlagsData::new(), value, address, 0);
}
