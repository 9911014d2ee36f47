//! Where the fields of each shape lie in memory: the raw ones first, and then the words.

use crate::flat::Object;
use cranelift_entity::PrimaryMap;
use sheer_ir::{Atom, Atoms, MAX_RAW_FIELDS, Rep, Shape, ShapeData, ShapeKind, Shapes, Var};
use sheer_runtime::abi::{Builtin, Header, Kind, Number};

const _: () = assert!(MAX_RAW_FIELDS <= Header::MAX_RAW);

struct Layout {
    header: Header,
    positions: Vec<u32>,
}

pub struct Layouts(PrimaryMap<Shape, Layout>);

impl Layouts {
    pub fn of(shapes: &Shapes) -> Self {
        Self(shapes.shapes.values().map(layout).collect())
    }

    pub fn position(&self, shape: Shape, field: u32) -> u32 {
        self.0[shape].positions[field as usize]
    }

    pub fn object(&self, var: Var, shape: Shape, values: &[Atom]) -> Object {
        let Layout {
            header,
            ref positions,
        } = self.0[shape];
        let mut fields = Atoms::from_elem(Atom::Unused, values.len());
        for (&position, &value) in positions.iter().zip(values) {
            fields[position as usize] = value;
        }
        Object {
            var,
            header,
            fields,
        }
    }
}

fn layout(shape: &ShapeData) -> Layout {
    let is_raw = shape.fields.iter().map(|field| field.rep.is_raw());
    let raw = is_raw.clone().filter(|&raw| raw).count();
    let mut next = [raw as u32, 0];
    let positions = is_raw.map(|raw| {
        next[usize::from(raw)] += 1;
        next[usize::from(raw)] - 1
    });
    let builtin = |builtin: Builtin| (Kind::Builtin, builtin as u16);
    let (kind, tag) = match shape.kind {
        ShapeKind::Record => (Kind::Block, 0),
        ShapeKind::Constructor(_, tag) => (Kind::Block, tag),
        ShapeKind::Box if shape.fields[0].rep == Rep::Float => (Kind::Number, Number::Float as u16),
        ShapeKind::Box => (Kind::Number, Number::Bits as u16),
        ShapeKind::Ref => builtin(Builtin::Ref),
        ShapeKind::Tag => builtin(Builtin::Tag),
        ShapeKind::Exception => builtin(Builtin::Exception),
        ShapeKind::Suspension => builtin(Builtin::Suspension),
    };
    Layout {
        header: Header::new(kind, tag, raw, shape.fields.len()),
        positions: positions.collect(),
    }
}

/// The header of a closure whose code is followed by `raw` raw fields and `words` words.
pub fn closure_header(arity: usize, raw: usize, words: usize) -> Header {
    Header::new(Kind::Closure, arity as u16, 1 + raw, 1 + raw + words)
}

/// The most raw fields in a closure. Any more are boxed.
pub const MAX_RAW_CAPTURES: usize = Header::MAX_RAW - 1;
