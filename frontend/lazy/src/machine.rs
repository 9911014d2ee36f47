//! How Core represents characters, and the integers that fit a register.

use sheer_core::{Primitive, SizedOp, Width};

use crate::IntBits;
use crate::symbols::TyCon;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Machine {
    /// Core's `Int`.
    Tagged,
    Sized(Width),
}

impl Machine {
    pub fn of(tycon: TyCon, int_bits: IntBits) -> Option<Machine> {
        Some(Machine::Sized(match tycon {
            TyCon::INT if int_bits == IntBits::SixtyFour => Width::Int64,
            TyCon::INT | TyCon::CHAR => return Some(Machine::Tagged),
            TyCon::INT8 => Width::Int8,
            TyCon::INT16 => Width::Int16,
            TyCon::INT32 => Width::Int32,
            TyCon::INT64 => Width::Int64,
            TyCon::WORD8 => Width::Word8,
            TyCon::WORD16 => Width::Word16,
            TyCon::WORD32 => Width::Word32,
            TyCon::WORD64 | TyCon::WORD => Width::Word64,
            _ => return None,
        }))
    }

    pub fn primitive(self, operation: SizedOp) -> Primitive {
        match (self, operation) {
            (Machine::Sized(width), _) => Primitive::sized(width, operation),
            (_, SizedOp::Add) => Primitive::Add,
            (_, SizedOp::Sub) => Primitive::Sub,
            (_, SizedOp::Mul) => Primitive::Mul,
            (_, SizedOp::Div) => Primitive::Div,
            (_, SizedOp::Rem) => Primitive::Rem,
            (_, SizedOp::FloorDiv) => Primitive::FloorDiv,
            (_, SizedOp::Mod) => Primitive::Mod,
            (_, SizedOp::And) => Primitive::And,
            (_, SizedOp::Or) => Primitive::Or,
            (_, SizedOp::Xor) => Primitive::Xor,
            (_, SizedOp::Shl) => Primitive::Shl,
            (_, SizedOp::Shr) => Primitive::Shr,
            (_, SizedOp::Eq) => Primitive::Eq,
            (_, SizedOp::Lt) => Primitive::Lt,
            (_, SizedOp::Le) => Primitive::Le,
            (_, SizedOp::ToInteger) => Primitive::IntToInteger,
            (_, SizedOp::FromInteger) => Primitive::IntegerToInt,
            (_, SizedOp::ToFloat) => Primitive::IntToFloat,
            (_, SizedOp::FromFloat) => Primitive::FloatToInt,
            (_, SizedOp::ToText) => Primitive::IntToText,
            _ => unreachable!("the library does not ask this of an `Int`"),
        }
    }

    /// The primitives that make one of these a `target`, in order. They wrap.
    pub fn conversion(self, target: Machine) -> Vec<Primitive> {
        match (self, target) {
            _ if self == target => Vec::new(),
            (Machine::Tagged, _) => vec![target.primitive(SizedOp::FromInt)],
            (_, Machine::Tagged) => vec![self.primitive(SizedOp::ToInt)],
            _ => vec![
                self.primitive(SizedOp::ToBits),
                target.primitive(SizedOp::FromBits),
            ],
        }
    }
}
