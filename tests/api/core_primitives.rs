//! The primitives and foreign functions of `sheer::core`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use sheer::core::{Builtin, BuiltinTag, CType, Foreign, Operand, Primitive, Purity};

fn the_builtin_tag() {
    implements! { BuiltinTag: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync }
    variants! { BuiltinTag: Fail Io Div Subscript Match Undefined NotFound }
    let _: [BuiltinTag; 7] = BuiltinTag::ALL;
    let _: fn(BuiltinTag) -> &'static str = BuiltinTag::name;
    let _: fn(&str) -> Option<BuiltinTag> = BuiltinTag::from_name;
    let _: fn(BuiltinTag) -> Operand = BuiltinTag::payload;
}

fn the_c_type() {
    implements! { CType: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync }
    variants! { CType: Void Bool Single Double String Buffer }
    let _ = |bits: u8, signed: bool| CType::Integer { bits, signed };
    let _: fn(CType) -> Operand = CType::operand;
}

fn the_foreign<'a>() {
    implements! {
        Foreign: Clone + Debug + Display + Eq + FromStr<Err = String> + Hash + PartialEq + Send
            + Sync
    }
    let _: fn(Foreign) -> bool = |it| it.exported;
    let _: fn(Foreign) -> String = |it| it.name;
    let _: fn(Foreign) -> Vec<CType> = |it| it.params;
    let _: fn(Foreign) -> CType = |it| it.result;
    let _: usize = Foreign::MAX_PARAMS;
    let _: fn(&'a Foreign) -> &'a str = Foreign::prototype;
    let _: fn(&Foreign) -> usize = Foreign::arity;
    let _: fn(&Foreign) -> Vec<Operand> = Foreign::operands;
}

fn the_operand() {
    implements! { Operand: Clone + Copy + Debug + Eq + PartialEq + Send + Sync }
    variants! { Operand: Int Float Bool Char Text Bytes Exn Unit A RefA ArrayA TagA }
    const _: () = assert!(Operand::TagA as u8 == 11);
    let _: fn(Operand) -> Option<Builtin> = Operand::builtin;
}

fn the_primitive() {
    implements! { Primitive: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync }
    variants! { Primitive:
        Add Sub Mul Div Rem And Or Xor Shl Shr Eq Ne Lt Le Gt Ge FAdd FSub FMul FDiv FPow FAtan2
        FNeg FAbs FSqrt FFloor FCeil FExp FLog FSin FCos FTan FEq FLt FLe IntToFloat FloatToInt
        CharToInt IntToChar CharToText IntToText FloatToText TextToFloat TextLength TextGet
        TextSub TextAppend TextEq TextCompare BytesMake BytesLength BytesGet BytesSet BytesWrite
        BytesToText RefNew RefGet RefSet RefSame ArrayMake ArrayEmpty ArrayLength ArrayGet
        ArraySet Equal Exception Exn Raise Error PrintInt PrintText PrintError Flush ReadLine
        ReadAll ReadFile WriteFile ArgCount Arg HasEnv GetEnv Clock Exit
    }
    const _: () = assert!(Primitive::Sub as u8 == 1 && Primitive::Exit as usize == 82);
    let _: &[Primitive] = Primitive::ALL;
    let _: fn(Primitive) -> &'static str = Primitive::name;
    let _: fn(&str) -> Option<Primitive> = Primitive::from_name;
    let _: fn(Primitive) -> Purity = Primitive::purity;
    let _: fn(Primitive) -> &'static [Operand] = Primitive::params;
    let _: fn(Primitive) -> Operand = Primitive::result;
    let _: fn(Primitive) -> usize = Primitive::arity;
    let _: fn(Primitive) -> bool = Primitive::is_polymorphic;
}
