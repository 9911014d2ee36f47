//! From the typed rows of a match to code, and to warnings of what it misses or never reaches.
//!
//! `sheer_patterns` makes the decision tree. This module knows no names and no expressions: the
//! guards and bodies of the rows are terms already.

mod columns;
mod coverage;
mod lower;
mod switches;

use std::hash::{Hash, Hasher};

use sheer_patterns::{Patterns, Plan, Siblings};
use sheer_source::Span;

use crate::ast::{Literal, Name, Pattern};
use crate::term::{Term, Typed, Variable};
use crate::types::Type;
use columns::{Columns, columns};
pub use coverage::Coverage;
pub use lower::{Fault, Match};

/// What a pattern asks of the outermost layer of a value.
#[derive(Clone, Copy)]
pub enum Test<'a> {
    Literal(Literal<'a>),
    /// That it is a record, whose fields are in the order of their labels.
    Record,
    /// That it is built by the constructor with this name and this field.
    Constructor(&'a str, Typed<'a>),
    /// That it is the exception that is written so and has this tag.
    Exception(&'a str, Typed<'a>),
}

impl Test<'_> {
    fn key(&self) -> (u64, &[u8]) {
        match *self {
            Test::Literal(Literal::Int(value)) => (value as u64, &[]),
            Test::Literal(Literal::Float(value)) => ((value + 0.0).to_bits(), &[]),
            Test::Literal(Literal::Bool(value)) => (value.into(), &[]),
            Test::Literal(Literal::Char(value)) => (value.into(), &[]),
            Test::Literal(Literal::Text(bytes)) => (0, bytes),
            Test::Record => (0, &[]),
            Test::Constructor(name, _) | Test::Exception(name, _) => (0, name.as_bytes()),
        }
    }
}

impl PartialEq for Test<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Test<'_> {}

impl Hash for Test<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl sheer_patterns::Test for Test<'_> {
    fn siblings(&self) -> Siblings {
        match *self {
            Test::Literal(Literal::Bool(_)) => Siblings::Finite(2),
            Test::Literal(Literal::Char(_)) => Siblings::Finite(256),
            Test::Literal(_) => Siblings::Infinite,
            Test::Record => Siblings::Finite(1),
            Test::Constructor(_, field) => Siblings::Finite(field.ty.cases().len()),
            Test::Exception(..) => Siblings::Overlapping,
        }
    }
}

#[derive(Clone, Copy)]
pub struct RowVariable<'a> {
    pub name: Name<'a>,
    pub variable: Variable<'a>,
    pub ty: Type<'a>,
}

#[derive(Clone)]
pub struct Row<'a> {
    pub pattern: sheer_patterns::Pattern,
    pub span: Span,
    pub binders: Vec<RowVariable<'a>>,
    pub guard: Option<Term<'a>>,
    pub body: Term<'a>,
}

/// The arms of one match.
#[derive(Clone, Default)]
pub struct Rows<'a> {
    pub patterns: Patterns<Test<'a>>,
    pub rows: Vec<Row<'a>>,
    pub columns: Columns<'a>,
    /// Whether a pattern has an error, which leaves nothing to plan or to warn about.
    pub broken: bool,
    /// The variables of the pattern being typed, and those bound on the current alternative.
    pub binders: Vec<RowVariable<'a>>,
    pub bound: Vec<Name<'a>>,
}

impl<'a> Rows<'a> {
    /// No rows yet, for a match that is to have these `patterns`.
    pub fn new(arena: &'a bumpalo::Bump, patterns: Vec<Pattern<'a>>) -> Self {
        Rows {
            columns: columns(arena, patterns),
            ..Rows::default()
        }
    }

    pub fn plan(&self) -> Plan<Test<'a>> {
        let arms = self.rows.iter().map(|row| sheer_patterns::Arm {
            pattern: row.pattern,
            guarded: row.guard.is_some(),
        });
        self.patterns.compile(&arms.collect::<Vec<_>>())
    }

    pub fn finish_row(&mut self, guard: Option<Term<'a>>, body: Term<'a>) {
        if let Some(row) = self.rows.last_mut() {
            (row.guard, row.body) = (guard, body);
        }
    }
}
