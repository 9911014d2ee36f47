//! Allocation and the write barrier, inline. [`sheer_runtime::abi`] explains the two tests.

use super::{Lowerer, TRUSTED, WORD_TYPE};
use crate::flat::{Global, Instruction, Object};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use sheer_ir::Atom;
use sheer_runtime::abi::{Header, NURSERY_SPAN, POINTER_TAG, WORD, YOUNG_MASK};

/// The most bytes that one test sets aside for several allocations.
const MAX_COMBINED: usize = 4096;

/// From a pointer to its object's header.
pub const HEADER_OFFSET: i32 = -(POINTER_TAG as i32);

/// From a pointer to a field of its object.
pub fn field_offset(index: u32) -> i32 {
    HEADER_OFFSET + (1 + index as i32) * WORD as i32
}

/// Nursery space that has been set aside, and that no safepoint comes before the filling of.
#[derive(Clone, Copy)]
pub struct Reservation {
    /// The address after it.
    end: Value,
    used: usize,
    size: usize,
}

fn size_of_all(objects: &[Object]) -> usize {
    objects
        .iter()
        .map(|object| (1 + object.fields.len()) * WORD)
        .sum()
}

/// The bytes that the first of `statements` allocates, and as many of the next as can share its test.
fn combined_size(statements: &[Instruction]) -> usize {
    let mut total = 0;
    for statement in statements
        .iter()
        .take_while(|statement| !statement.asks_for_object() && !statement.calls_collector())
    {
        if let Instruction::Allocate(objects) = statement {
            if total > 0 && total + size_of_all(objects) > MAX_COMBINED {
                break;
            }
            total += size_of_all(objects);
        }
    }
    total
}

impl Lowerer<'_> {
    /// Makes the objects of the first of `statements`.
    pub(super) fn allocate(&mut self, objects: &[Object], statements: &[Instruction]) {
        let Reservation {
            end,
            mut used,
            size,
        } = match self.reserved.take() {
            Some(reservation) => reservation,
            None => self.reserve(combined_size(statements)),
        };
        let mut offsets = Vec::new();
        for object in objects {
            let pointer = self
                .builder
                .ins()
                .iadd_imm_s(end, (used + POINTER_TAG as usize) as i64 - size as i64);
            self.define(object.var, pointer);
            offsets.push(used as i32 - size as i32);
            used += (1 + object.fields.len()) * WORD;
        }
        for (object, offset) in objects.iter().zip(offsets) {
            let header = self.word(object.header.0 as i64);
            self.builder.ins().store(TRUSTED, header, end, offset);
            for (&field, index) in object.fields.iter().zip(1..) {
                let value = self.operand(field);
                self.builder
                    .ins()
                    .store(TRUSTED, value, end, offset + index * WORD as i32);
            }
        }
        self.reserved = (used < size).then_some(Reservation { end, used, size });
    }

    fn reserve(&mut self, size: usize) -> Reservation {
        let start = self.builder.ins().get_pinned_reg(WORD_TYPE);
        let end = self.builder.ins().iadd_imm_u(start, size as i64);
        self.builder.ins().set_pinned_reg(end);
        let full = self.builder.ins().band_imm_u(end, NURSERY_SPAN as i64);
        let end = self.rare_safepoint(
            full,
            end,
            |this| {
                // In words, so that Cranelift does not share the constant with the hot path.
                let words = this.word((size / WORD) as i64);
                this.call_preserving_all("collect", words)
            },
            |this| this.builder.ins().get_pinned_reg(WORD_TYPE),
        );
        Reservation { end, used: 0, size }
    }

    /// Stores into a slot that may already be in use, in `object` or among the globals.
    pub(super) fn store(&mut self, object: Option<Value>, base: Value, offset: i32, atom: Atom) {
        let value = self.operand(atom);
        if atom.var().is_some_and(|var| self.program.is_root(var)) {
            let inside = self.builder.ins().get_pinned_reg(WORD_TYPE);
            let remember = |this: &mut Self| {
                let young = this.compare_with_young(IntCC::Equal, value, inside);
                this.on_condition(young, false, &[], |this| {
                    let slot = this.builder.ins().iadd_imm_s(base, i64::from(offset));
                    this.call_preserving_all("remember", slot);
                    Vec::new()
                })
            };
            match object {
                Some(object) => {
                    let old = self.compare_with_young(IntCC::NotEqual, object, inside);
                    self.on_condition(old, false, &[], remember)
                }
                None => remember(self),
            };
        }
        self.builder.ins().store(TRUSTED, value, base, offset);
    }

    fn compare_with_young(&mut self, condition: IntCC, word: Value, inside: Value) -> Value {
        let difference = self.builder.ins().bxor(word, inside);
        let difference = self.builder.ins().band_imm_s(difference, YOUNG_MASK as i64);
        self.builder
            .ins()
            .icmp_imm_u(condition, difference, POINTER_TAG as i64)
    }

    pub(super) fn global_address(&mut self, global: Global) -> Value {
        let symbols = self.shared.symbols;
        let id = if global.scanned {
            symbols.scanned_globals
        } else {
            symbols.raw_globals
        };
        self.data_address(id, u64::from(global.index) * WORD as u64)
    }

    /// Adds to a counter a constant, or the size of an object.
    pub(super) fn count(&mut self, counter: Global, amount: Atom) {
        let word = self.operand(amount);
        let number = self.word(if let Atom::Int(n) = amount { n } else { 0 });
        let is_object = self.builder.ins().band_imm_u(word, POINTER_TAG as i64);
        let amount = self.on_condition(is_object, false, &[number], |this| {
            let header = this
                .builder
                .ins()
                .load(WORD_TYPE, TRUSTED, word, HEADER_OFFSET);
            let fields = this
                .builder
                .ins()
                .ushr_imm_u(header, i64::from(Header::FIELDS_SHIFT));
            let words = this.builder.ins().iadd_imm_u(fields, 1);
            vec![
                this.builder
                    .ins()
                    .ishl_imm_u(words, i64::from(WORD.ilog2())),
            ]
        });
        let address = self.global_address(counter);
        let before = self.builder.ins().load(WORD_TYPE, TRUSTED, address, 0);
        let after = self.builder.ins().iadd(before, amount[0]);
        self.builder.ins().store(TRUSTED, after, address, 0);
    }

    /// The tag in an object's header, as a raw number.
    pub(super) fn header_tag(&mut self, object: Value) -> Value {
        let offset = HEADER_OFFSET + Header::TAG_OFFSET as i32;
        let unaligned = MemFlagsData::new().with_notrap();
        self.builder
            .ins()
            .uload16(WORD_TYPE, unaligned, object, offset)
    }
}
