//! The variables of a function in DWARF: their scopes, their types, and how to read them from words.
//!
//! Each variable that the body binds opens a lexical block, so an inner one hides an outer namesake.
//! Its location is an expression that loads its word from the frame, and takes off the tag or the box.

use super::Description;
use super::dwarf::string;
use super::unwind::frame_pointer;
use crate::Target;
use gimli::write::{AttributeValue, Expression, Range, RangeList, Unit, UnitEntryId};
use gimli::{DwAt, DwTag, Register};
use rustc_hash::FxHashMap;
use sheer_ir::{Binder, Builtin, Local, LocalData, Program, Width};
use sheer_runtime::abi::{Header, POINTER_TAG, WORD, thunk};
use std::iter;

/// From a pointer to the first field of its object.
const FIRST_FIELD: u64 = WORD as u64 - POINTER_TAG;

/// How a variable is shown.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum View {
    Scalar(Builtin),
    /// As whether it has been evaluated, and its value if so.
    Suspended(Builtin),
    Text,
    /// As the word itself.
    Opaque,
}

impl View {
    fn of(local: &LocalData) -> Self {
        match (local.ty, local.is_suspended) {
            (Some(Builtin::Text | Builtin::Bytes), false) => View::Text,
            (Some(Builtin::Text | Builtin::Bytes) | None, _) => View::Opaque,
            (Some(scalar), false) => View::Scalar(scalar),
            (Some(scalar), true) => View::Suspended(scalar),
        }
    }
}

pub struct Variables<'a> {
    program: &'a Program,
    frame: Register,
    types: FxHashMap<View, UnitEntryId>,
}

impl<'a> Variables<'a> {
    pub fn new(program: &'a Program, target: Target) -> Self {
        Self {
            program,
            frame: frame_pointer(target),
            types: FxHashMap::default(),
        }
    }

    /// Gives the entry of the function at `start` its variables.
    pub fn describe(&mut self, unit: &mut Unit, id: UnitEntryId, start: u32, of: &Description) {
        let (mut extents, mut blocks) = (self.extents(start, of), FxHashMap::default());
        for &(local, distance) in &of.locals {
            let data = &self.program.locals[local];
            let mut parent = (self.around(data.outer)).find_map(|it| blocks.get(&it).copied());
            if data.binder == Binder::Body {
                let Some(ranges) = extents.remove(&local) else {
                    continue;
                };
                let ranges = AttributeValue::RangeListRef(unit.ranges.add(RangeList(ranges)));
                let attributes = [(gimli::DW_AT_ranges, ranges)];
                let block = add(
                    unit,
                    parent.unwrap_or(id),
                    gimli::DW_TAG_lexical_block,
                    attributes,
                );
                blocks.insert(local, *parent.insert(block));
            }
            let tag = match data.binder {
                Binder::Parameter => gimli::DW_TAG_formal_parameter,
                Binder::Body | Binder::Closure => gimli::DW_TAG_variable,
            };
            let view = View::of(data);
            let location = distance.map(|it| AttributeValue::Exprloc(self.location(view, it)));
            let attributes = [
                (gimli::DW_AT_name, string(&self.program.names[data.name])),
                (gimli::DW_AT_type, self.ty(unit, view)),
            ];
            let location = location.map(|location| (gimli::DW_AT_location, location));
            add(
                unit,
                parent.unwrap_or(id),
                tag,
                attributes.into_iter().chain(location),
            );
        }
    }

    fn around(&self, scope: Option<Local>) -> impl Iterator<Item = Local> + use<'a> {
        let locals = &self.program.locals;
        iter::successors(scope, |&local| locals[local].outer)
    }

    /// The code that each variable is in scope for.
    fn extents(&self, start: u32, function: &Description) -> FxHashMap<Local, Vec<Range>> {
        let mut extents: FxHashMap<Local, Vec<Range>> = FxHashMap::default();
        let ends = (function.scopes.iter().skip(1).map(|it| it.0)).chain([function.size]);
        for (&(from, scope), to) in function.scopes.iter().zip(ends) {
            let [from, to] = [from, to].map(|offset| u64::from(start + offset));
            for local in self.around(scope).filter(|_| from < to) {
                let ranges = extents.entry(local).or_default();
                match ranges.last_mut() {
                    Some(Range::OffsetPair { end, .. }) if *end == from => *end = to,
                    _ => ranges.push(Range::OffsetPair {
                        begin: from,
                        end: to,
                    }),
                }
            }
        }
        extents
    }

    fn ty(&mut self, unit: &mut Unit, view: View) -> AttributeValue {
        if !self.types.contains_key(&view) {
            let id = self.define_type(unit, view);
            self.types.insert(view, id);
        }
        AttributeValue::UnitRef(self.types[&view])
    }

    fn define_type(&mut self, unit: &mut Unit, view: View) -> UnitEntryId {
        use gimli::{DW_AT_byte_size, DW_AT_name, DW_AT_type};
        let (root, number) = (unit.root(), AttributeValue::Udata);
        match view {
            View::Scalar(builtin) => {
                let (encoding, size) = encoding(builtin);
                let attributes = [
                    (DW_AT_name, string(builtin.name())),
                    (DW_AT_byte_size, number(size)),
                    (gimli::DW_AT_encoding, AttributeValue::Encoding(encoding)),
                ];
                add(unit, root, gimli::DW_TAG_base_type, attributes)
            }
            View::Suspended(builtin) => {
                let size = [(DW_AT_byte_size, number(2 * WORD as u64))];
                let pair = add(unit, root, gimli::DW_TAG_structure_type, size);
                for (name, ty, offset) in [("evaluated", Builtin::Bool, 0), ("value", builtin, 8)] {
                    let attributes = [
                        (DW_AT_name, string(name)),
                        (DW_AT_type, self.ty(unit, View::Scalar(ty))),
                        (gimli::DW_AT_data_member_location, number(offset)),
                    ];
                    add(unit, pair, gimli::DW_TAG_member, attributes);
                }
                pair
            }
            View::Text => {
                let element = [(DW_AT_type, self.ty(unit, View::Scalar(Builtin::Char)))];
                let array = add(unit, root, gimli::DW_TAG_array_type, element);
                let count = [(gimli::DW_AT_count, AttributeValue::Exprloc(text_length()))];
                add(unit, array, gimli::DW_TAG_subrange_type, count);
                array
            }
            View::Opaque => {
                let size = [(DW_AT_byte_size, number(WORD as u64))];
                add(unit, root, gimli::DW_TAG_pointer_type, size)
            }
        }
    }

    fn location(&self, view: View, distance: i64) -> Expression {
        let load = |code: &mut Expression| {
            code.op_breg(self.frame, distance);
            code.op_deref();
        };
        let mut code = Expression::new();
        load(&mut code);
        match view {
            View::Text => code.op_plus_uconst(FIRST_FIELD),
            View::Opaque => code.op(gimli::DW_OP_stack_value),
            View::Scalar(builtin) => {
                read_scalar(&mut code, builtin);
                code.op(gimli::DW_OP_stack_value);
            }
            View::Suspended(builtin) => {
                piece_of_suspension(&mut code, |code| {
                    code.op(gimli::DW_OP_drop);
                    code.op_constu(1);
                });
                load(&mut code);
                piece_of_suspension(&mut code, |code| read_scalar(code, builtin));
            }
        }
        code
    }
}

fn add(
    unit: &mut Unit,
    parent: UnitEntryId,
    tag: DwTag,
    attributes: impl IntoIterator<Item = (DwAt, AttributeValue)>,
) -> UnitEntryId {
    let id = unit.add(parent, tag);
    (attributes.into_iter()).for_each(|(name, value)| unit.get_mut(id).set(name, value));
    id
}

/// How a debugger is to print a scalar, and its size in bytes.
fn encoding(builtin: Builtin) -> (gimli::DwAte, u64) {
    let width = Width::ALL.into_iter().find(|it| it.builtin() == builtin);
    match (builtin, width) {
        (_, Some(width)) if width.is_signed() => (gimli::DW_ATE_signed, 8),
        (_, Some(_)) => (gimli::DW_ATE_unsigned, 8),
        (Builtin::Bool, _) => (gimli::DW_ATE_boolean, 1),
        (Builtin::Char, _) => (gimli::DW_ATE_unsigned_char, 1),
        (Builtin::Float, _) => (gimli::DW_ATE_float, 8),
        (Builtin::Float32, _) => (gimli::DW_ATE_float, 4),
        _ => (gimli::DW_ATE_signed, 8),
    }
}

fn with_constant(code: &mut Expression, operation: gimli::DwOp, constant: u64) {
    code.op_constu(constant);
    code.op(operation);
}

/// Replaces a word by the bits of the scalar that it stands for.
fn read_scalar(code: &mut Expression, builtin: Builtin) {
    if let Builtin::Float | Builtin::Int64 | Builtin::Word64 = builtin {
        code.op_plus_uconst(FIRST_FIELD);
        code.op_deref();
    } else {
        with_constant(code, gimli::DW_OP_shra, 1);
    }
}

fn text_length() -> Expression {
    let mut code = Expression::new();
    code.op(gimli::DW_OP_push_object_address);
    with_constant(&mut code, gimli::DW_OP_minus, WORD as u64);
    code.op_deref();
    with_constant(&mut code, gimli::DW_OP_shr, Header::BYTES_SHIFT.into());
    with_constant(&mut code, gimli::DW_OP_minus, Header::BYTES_BIAS as u64);
    code
}

/// Makes a piece of what `read` makes of a suspension's value, or of zero if it has none yet.
fn piece_of_suspension(code: &mut Expression, read: impl FnOnce(&mut Expression)) {
    let land = |code: &mut Expression, branch| code.set_target(branch, code.next_index());
    code.op(gimli::DW_OP_dup);
    with_constant(code, gimli::DW_OP_and, POINTER_TAG);
    let (is_object, is_integer) = (code.op_bra(), code.op_skip());
    land(code, is_object);
    code.op(gimli::DW_OP_dup);
    with_constant(code, gimli::DW_OP_minus, POINTER_TAG);
    code.op_deref_size(1);
    code.op(gimli::DW_OP_dup);
    with_constant(code, gimli::DW_OP_and, thunk::KIND_BITS);
    let (is_value, waits) = (code.op_bra(), code.op_bra());
    code.op_plus_uconst(FIRST_FIELD);
    code.op_deref();
    let is_done = code.op_skip();
    land(code, waits);
    with_constant(code, gimli::DW_OP_and, 0);
    let has_none = code.op_skip();
    land(code, is_value);
    code.op(gimli::DW_OP_drop);
    land(code, is_integer);
    land(code, is_done);
    read(code);
    land(code, has_none);
    code.op(gimli::DW_OP_stack_value);
    code.op_piece(WORD as u64);
}
