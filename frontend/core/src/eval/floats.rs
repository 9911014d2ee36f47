//! The primitives on floats.

use super::heap::Value;
use super::primitives::truth;
use super::sized;
use crate::{INT_MAX, INT_MIN, Primitive, Width};

pub fn single(value: Value) -> f32 {
    f32::from_bits(value.number() as u32)
}

fn of_single(float: f32) -> Value {
    Value::Number(float.to_bits().into())
}

/// The result of a primitive, if it is one of these.
pub fn primitive(primitive: Primitive, a: Value, b: Value, c: Value) -> Option<Value> {
    use Primitive::*;
    let unary = |function: fn(f64) -> f64| Value::Float(function(a.float()));
    let binary = |function: fn(f64, f64) -> f64| Value::Float(function(a.float(), b.float()));
    Some(match primitive {
        FAdd => binary(|x, y| x + y),
        FSub => binary(|x, y| x - y),
        FMul => binary(|x, y| x * y),
        FDiv => binary(|x, y| x / y),
        FRem => binary(libm::fmod),
        FPow => binary(libm::pow),
        FAtan2 => binary(libm::atan2),
        FHypot => binary(libm::hypot),
        FCopysign => binary(libm::copysign),
        FNeg => unary(|x| -x),
        FAbs => unary(libm::fabs),
        FSqrt => unary(libm::sqrt),
        FCbrt => unary(libm::cbrt),
        FFloor => unary(libm::floor),
        FCeil => unary(libm::ceil),
        FTrunc => unary(libm::trunc),
        FRound => unary(libm::round),
        FNearest => unary(libm::rint),
        FExp => unary(libm::exp),
        FExp2 => unary(libm::exp2),
        FExpm1 => unary(libm::expm1),
        FLog => unary(libm::log),
        FLog2 => unary(libm::log2),
        FLog10 => unary(libm::log10),
        FLog1p => unary(libm::log1p),
        FSin => unary(libm::sin),
        FCos => unary(libm::cos),
        FTan => unary(libm::tan),
        FAsin => unary(libm::asin),
        FAcos => unary(libm::acos),
        FAtan => unary(libm::atan),
        FSinh => unary(libm::sinh),
        FCosh => unary(libm::cosh),
        FTanh => unary(libm::tanh),
        FAsinh => unary(libm::asinh),
        FAcosh => unary(libm::acosh),
        FAtanh => unary(libm::atanh),
        FErf => unary(libm::erf),
        FErfc => unary(libm::erfc),
        FGamma => unary(libm::tgamma),
        FLgamma => unary(libm::lgamma),
        FMulAdd => Value::Float(libm::fma(a.float(), b.float(), c.float())),
        FScale => Value::Float(libm::scalbn(
            a.float(),
            b.number().clamp(-9999, 9999) as i32,
        )),
        FEq => truth(a.float() == b.float()),
        FLt => truth(a.float() < b.float()),
        FLe => truth(a.float() <= b.float()),
        IntToFloat => Value::Float(a.number() as f64),
        FloatToInt => Value::Number((a.float() as i64).clamp(INT_MIN, INT_MAX)),
        FloatToBits => Value::Bits(a.float().to_bits()),
        BitsToFloat => Value::Float(f64::from_bits(sized::number(Width::Word64, a) as u64)),
        Float32Add => of_single(single(a) + single(b)),
        Float32Sub => of_single(single(a) - single(b)),
        Float32Mul => of_single(single(a) * single(b)),
        Float32Div => of_single(single(a) / single(b)),
        Float32ToFloat => Value::Float(single(a).into()),
        FloatToFloat32 => of_single(a.float() as f32),
        Float32ToBits | BitsToFloat32 => a,
        _ => return None,
    })
}
