//! From the typed rows of a match to code, and to warnings of what it misses or never reaches.
//!
//! `sheer_patterns` makes the decision tree, which `lower` follows unless the match reveals types. This module knows no names and no expressions: the
//! guards and bodies of the rows are terms already.

mod columns;
mod coverage;
mod impossible;
mod lower;
mod sequential;
mod switches;

use std::hash::{Hash, Hasher};

use cranelift_entity::SecondaryMap;
use sheer_patterns::{Patterns, Plan, Siblings};
use sheer_source::Span;

use crate::ast::{Literal, Name, Pattern};
use crate::term::{Axioms, Refinement, Term, Typed, Variable};
use crate::types::{Label, Level, Type, TypeVariable};
use columns::{Columns, columns};
pub use coverage::Coverage;
pub use lower::{Fault, Match};

/// What a pattern asks of the outermost layer of a value.
#[derive(Clone, Copy)]
pub enum Test<'a> {
    Literal(Literal<'a>),
    /// That it is a record, of which these fields are looked at.
    Record(&'a [Label<'a>]),
    /// That it is a `wrap` or a `rec` type, whose contents are looked at.
    Contents,
    /// That it is built by the constructor with this name and this field.
    Constructor(&'a str, Typed<'a>),
    /// That it is the exception that is written so and has this tag.
    Exception(&'a str, Typed<'a>),
}

impl Test<'_> {
    /// Under a GADT, tests of different sorts may be put to one place.
    fn key(&self) -> (u8, u64, &[u8]) {
        match *self {
            Test::Literal(Literal::Int(value)) => (0, value as u64, &[]),
            Test::Literal(Literal::Float(value)) => (1, (value + 0.0).to_bits(), &[]),
            Test::Literal(Literal::Bool(value)) => (2, value.into(), &[]),
            Test::Literal(Literal::Char(value)) => (3, value.into(), &[]),
            Test::Literal(Literal::Text(bytes)) => (4, 0, bytes),
            Test::Record(_) => (5, 0, &[]),
            Test::Contents => (6, 0, &[]),
            Test::Constructor(name, _) | Test::Exception(name, _) => (7, 0, name.as_bytes()),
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
            Test::Record(_) | Test::Contents => Siblings::Finite(1),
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

/// How one pattern was typed.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// The type of the value that it is given, and the type that it takes that at.
    pub matched: Type<'a>,
    pub own: Type<'a>,
    /// The axioms by which those are equal.
    pub axioms: Option<&'a Axioms<'a>>,
    /// For a constructor, the arguments of its data type.
    pub arguments: &'a [Type<'a>],
    pub refinement: Refinement<'a>,
}

/// The arms of one match.
#[derive(Clone, Default)]
pub struct Rows<'a> {
    pub patterns: Patterns<Test<'a>>,
    pub sites: SecondaryMap<sheer_patterns::Pattern, Option<Site<'a>>>,
    pub rows: Vec<Row<'a>>,
    /// Whether a pattern reveals types or says that they are equal.
    pub refines: bool,
    /// Whether one of those equalities could not be used, for want of an annotation.
    pub is_vague: bool,
    /// The types that are revealed, and the level at which they are in scope.
    pub hidden: Vec<TypeVariable<'a>>,
    pub level: Level,
    pub columns: Columns<'a>,
    /// Whether a pattern has an error, which leaves nothing to plan or to warn about.
    pub broken: bool,
    /// The variables of the pattern being typed, and those bound on the current alternative.
    pub binders: Vec<RowVariable<'a>>,
    pub bound: Vec<Name<'a>>,
}

impl<'a> Rows<'a> {
    /// No rows yet, for a match that is to have these `patterns`.
    pub fn new(arena: &'a bumpalo::Bump, patterns: Vec<Pattern<'a>>, level: Level) -> Self {
        Rows {
            level,
            columns: columns(arena, patterns),
            ..Rows::default()
        }
    }

    pub fn add(
        &mut self,
        form: sheer_patterns::Form<Test<'a>>,
        site: Site<'a>,
    ) -> sheer_patterns::Pattern {
        let pattern = self.patterns.add(form);
        self.sites[pattern] = Some(site);
        pattern
    }

    pub fn arms(&self) -> Vec<sheer_patterns::Arm> {
        let arms = self.rows.iter().map(|row| sheer_patterns::Arm {
            pattern: row.pattern,
            guarded: row.guard.is_some(),
        });
        arms.collect()
    }

    pub fn plan(&self) -> Plan<Test<'a>> {
        self.patterns.compile(&self.arms())
    }

    pub fn finish_row(&mut self, guard: Option<Term<'a>>, body: Term<'a>) {
        if let Some(row) = self.rows.last_mut() {
            (row.guard, row.body) = (guard, body);
        }
    }
}
