//! The kinds of object that a program makes.
//!
//! Erasure keeps apart records with different labels and constructors of different types. That is
//! no part of their meaning, but it lets the flow analysis follow each through polymorphic code.

use super::Rep;
use cranelift_entity::{PrimaryMap, entity_impl};
use sheer_source::{Name, Names};
use std::ops::Index;

/// A kind of object with a fixed number of fields.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape(u32);
entity_impl!(Shape, "shape");

impl Shape {
    /// The box around a raw float. It is an ordinary shape, so that the passes which remove
    /// records remove boxes too.
    pub const FLOAT: Self = Self(0);
    /// A reference.
    pub const REF: Self = Self(1);
    /// An exception constructor: its name.
    pub const TAG: Self = Self(2);
    /// An exception: its constructor and its payload.
    pub const EXCEPTION: Self = Self(3);
    /// A suspension that must be told from its value: its thunk.
    pub const SUSPENSION: Self = Self(4);
    /// Where a `let rec` keeps a value that may be read early: whether it is ready, and the value.
    pub const KNOT: Self = Self(5);
    /// The box around raw bits.
    pub const BITS: Self = Self(6);
}

/// The constructors of one type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Family(u32);
entity_impl!(Family, "family");

/// How many fields each constructor of a family has. One with none is the integer that is its index.
#[derive(Clone, Debug)]
pub struct FamilyData {
    /// The counts, by index.
    pub arities: Vec<usize>,
}

/// What the runtime takes an object for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ShapeKind {
    /// A record.
    Record,
    /// The constructor with this index.
    Constructor(Family, u16),
    /// [`Shape::FLOAT`] or [`Shape::BITS`].
    Box,
    /// [`Shape::REF`], or a variant of it with a narrower field.
    Ref,
    /// [`Shape::TAG`].
    Tag,
    /// [`Shape::EXCEPTION`].
    Exception,
    /// [`Shape::SUSPENSION`].
    Suspension,
}

/// One field of a shape.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Field {
    /// What it holds.
    pub rep: Rep,
    /// Whether it may change.
    pub mutable: bool,
}

impl Field {
    /// An immutable word.
    pub const WORD: Self = Self {
        rep: Rep::Any,
        mutable: false,
    };
}

/// What is known of a shape.
#[derive(Clone, Debug)]
pub struct ShapeData {
    /// A name for people.
    pub name: Name,
    /// What the runtime takes it for.
    pub kind: ShapeKind,
    /// Its fields, of which there is at least one.
    pub fields: Vec<Field>,
}

impl ShapeData {
    /// Whether two objects with the same fields can be told apart.
    pub fn has_identity(&self) -> bool {
        self.kind == ShapeKind::Tag || self.is_mutable()
    }

    /// Whether any field may change.
    pub fn is_mutable(&self) -> bool {
        self.fields.iter().any(|field| field.mutable)
    }
}

/// The shapes and families of a program.
#[derive(Clone, Debug, Default)]
pub struct Shapes {
    /// The shapes, starting with the built-in ones.
    pub shapes: PrimaryMap<Shape, ShapeData>,
    /// The families.
    pub families: PrimaryMap<Family, FamilyData>,
}

impl Shapes {
    /// The built-in shapes.
    pub fn new(names: &mut Names) -> Self {
        let field = |rep, mutable| Field { rep, mutable };
        let (fixed, cell, flag) = (Field::WORD, field(Rep::Any, true), field(Rep::Int, true));
        let builtin = [
            ("Float", ShapeKind::Box, vec![field(Rep::Float, false)]),
            ("Ref", ShapeKind::Ref, vec![cell]),
            ("Tag", ShapeKind::Tag, vec![fixed, fixed]),
            ("Exn", ShapeKind::Exception, vec![fixed, fixed]),
            ("Lazy", ShapeKind::Suspension, vec![fixed]),
            ("Knot", ShapeKind::Record, vec![flag, cell]),
            ("Bits", ShapeKind::Box, vec![field(Rep::Bits, false)]),
        ];
        let shapes = builtin.into_iter().map(|(name, kind, fields)| {
            let name = names.intern(name);
            ShapeData { name, kind, fields }
        });
        Self {
            shapes: shapes.collect(),
            families: PrimaryMap::new(),
        }
    }
}

impl Index<Shape> for Shapes {
    type Output = ShapeData;

    fn index(&self, shape: Shape) -> &ShapeData {
        &self.shapes[shape]
    }
}

impl Index<Family> for Shapes {
    type Output = FamilyData;

    fn index(&self, family: Family) -> &FamilyData {
        &self.families[family]
    }
}
