//! Arrays, text and bytes.

use super::heap::{HEADER_OFFSET, field_offset};
use super::{Lowerer, TRUSTED, WORD_TYPE};
use crate::symbols::{machine_type, runtime_function};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};
use sheer_ir::{Atom, Element, Narrow, Op, Rep, Var};
use sheer_runtime::abi::Header;

const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

/// The type of an element in memory, if it is narrower than in a register.
fn narrow(element: Element) -> Option<(Narrow, Type)> {
    let narrow = element.narrow()?;
    Some((narrow, Type::int(narrow.bits() as u16)?))
}

impl Lowerer<'_> {
    pub(super) fn make_array(
        &mut self,
        element: Element,
        mut args: Vec<Value>,
        dying: &[Var],
    ) -> Value {
        let name = runtime_function(Op::MakeArray(element)).expect("the runtime makes arrays");
        args.extend(narrow(element).map(|_| self.word(element.stride().into())));
        let call = self.call_allocator(name, &args, dying);
        self.builder.inst_results(call)[0]
    }

    pub(super) fn copy(&mut self, element: Element, mut args: Vec<Value>) -> Value {
        let name = runtime_function(Op::Copy(element)).expect("the runtime copies arrays");
        args.extend((element != Element::Word).then(|| self.word(element.stride().into())));
        self.call_runtime(name, &args, None);
        self.word(0)
    }

    pub(super) fn length(&mut self, element: Element, object: Value) -> Value {
        let header = (self.builder.ins()).load(WORD_TYPE, TRUSTED, object, HEADER_OFFSET);
        // The bit below the count is clear in the header of an array, and of text.
        if narrow(element).is_none() {
            return (self.builder.ins()).ushr_imm_u(header, i64::from(Header::FIELDS_SHIFT - 1));
        }
        let biased = (self.builder.ins()).ushr_imm_u(header, i64::from(Header::BYTES_SHIFT - 1));
        let bytes = (self.builder.ins()).iadd_imm_s(biased, -2 * Header::BYTES_BIAS as i64);
        self.shift(bytes, -(element.stride().ilog2() as i64))
    }

    /// Multiplies by a power of two, which may be negative.
    fn shift(&mut self, value: Value, power: i64) -> Value {
        match power {
            0 => value,
            1.. => self.builder.ins().ishl_imm_u(value, power),
            _ => self.builder.ins().sshr_imm_u(value, -power),
        }
    }

    /// The size of so many elements.
    pub(super) fn bytes_of(&mut self, stride: u32, count: Value) -> Value {
        match stride {
            1 => self.untag_int(count),
            _ => self.shift(count, i64::from(stride.ilog2()) - 1),
        }
    }

    /// The address of an element, as a base and a displacement.
    fn locate_element(&mut self, element: Element, object: Value, index: Value) -> (Value, i32) {
        let (index, offset) = self.sums.get(&index).copied().unwrap_or((index, 0));
        let distance = self.bytes_of(element.stride(), index);
        let base = self.builder.ins().iadd(object, distance);
        (base, field_offset(0) + offset * element.stride() as i32)
    }

    pub(super) fn get(&mut self, element: Element, object: Value, index: Value) -> Value {
        let (base, offset) = self.locate_element(element, object, index);
        let Some(narrow) = element.narrow() else {
            let flags = if element.stride() == 1 {
                UNALIGNED
            } else {
                TRUSTED
            };
            return (self.builder.ins()).load(machine_type(element.rep()), flags, base, offset);
        };
        let ins = self.builder.ins();
        let number = match narrow {
            Narrow::U8 => ins.uload8(WORD_TYPE, UNALIGNED, base, offset),
            Narrow::I8 => ins.sload8(WORD_TYPE, UNALIGNED, base, offset),
            Narrow::U16 => ins.uload16(WORD_TYPE, UNALIGNED, base, offset),
            Narrow::I16 => ins.sload16(WORD_TYPE, UNALIGNED, base, offset),
            Narrow::U32 => ins.uload32(UNALIGNED, base, offset),
            Narrow::I32 => ins.sload32(UNALIGNED, base, offset),
        };
        self.tag_small(number)
    }

    pub(super) fn set(&mut self, element: Element, args: &[Value], value: Atom) {
        let (base, offset) = self.locate_element(element, args[0], args[1]);
        let stored = match narrow(element) {
            Some((_, ty)) => {
                let number = self.untag_int(args[2]);
                self.builder.ins().ireduce(ty, number)
            }
            None if element.rep() == Rep::Bits => args[2],
            None => return self.store(Some(args[0]), base, offset, value),
        };
        self.builder.ins().store(UNALIGNED, stored, base, offset);
    }
}
