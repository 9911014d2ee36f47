//! Compiles nested patterns to decision trees, and finds missing cases and unreachable arms.
//!
//! The method is that of Maranget, *Compiling Pattern Matching to Good Decision Trees*, with
//! equal subproblems solved once. Take
//!
//! ```text
//! match (a, b) with | (true, true) => 0 | (_, false) => 1 end
//! ```
//!
//! The first row asks about `a`, so the tree switches on `a`. Each case keeps the rows that can
//! still match, less the question just answered, and goes on in the same way:
//!
//! ```text
//! a = true:   b = true: arm 0      b = false: arm 1
//! otherwise:  b = false: arm 1     otherwise: fail, as (false, true) does
//! ```
//!
//! No place is tested twice on a path, and places are tested in the order that Haskell asks for:
//! top row first, from left to right. An arm or a subtree that is reached in several ways is to
//! become one of Core's join points, so no code is copied.
//!
//! This crate knows no language and no types. A front end describes its constructors and literals
//! as a [`Test`], builds [`Patterns`], and walks the [`Plan`] that [`Patterns::compile`] returns.

mod backtrack;
mod compile;
mod plan;

use std::hash::Hash;

use cranelift_entity::{PrimaryMap, entity_impl};

pub use plan::{Case, Decision, Example, Join, Place, Plan, Step};

/// A question about the outermost layer of a value: a constructor, a literal or a tuple.
pub trait Test: Clone + Eq + Hash {
    /// How this test relates to the others that may be put to the same value.
    fn siblings(&self) -> Siblings;
}

/// The tests that may be put to one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Siblings {
    /// There are this many, and exactly one holds.
    Finite(usize),
    /// There are too many to list, and at most one holds.
    Infinite,
    /// Two that differ may both hold, as two names for one exception do.
    Overlapping,
}

/// A pattern in a table of [`Patterns`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(u32);
entity_impl!(Pattern);

/// The outermost layer of a pattern.
#[derive(Clone, Debug)]
pub enum Form<T> {
    /// Matches anything.
    Any,
    /// Matches anything, and gives it to the variable that the front end knows by this number.
    Bind(usize),
    /// Matches a value that passes the test and whose fields match, one pattern for each.
    Test(T, Vec<Pattern>),
    /// Matches what both do.
    Both(Pattern, Pattern),
    /// Matches what any alternative does, preferring the first.
    Or(Vec<Pattern>),
}

/// One arm of a match.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    /// What it matches.
    pub pattern: Pattern,
    /// Whether it may still decline after its pattern has matched.
    pub guarded: bool,
}

/// The patterns of one match.
#[derive(Clone, Debug)]
pub struct Patterns<T> {
    forms: PrimaryMap<Pattern, Form<T>>,
}

impl<T> Default for Patterns<T> {
    fn default() -> Self {
        Patterns {
            forms: PrimaryMap::new(),
        }
    }
}

impl<T> std::ops::Index<Pattern> for Patterns<T> {
    type Output = Form<T>;

    fn index(&self, pattern: Pattern) -> &Form<T> {
        &self.forms[pattern]
    }
}

impl<T: Test> Patterns<T> {
    /// Adds a pattern.
    pub fn add(&mut self, form: Form<T>) -> Pattern {
        self.forms.push(form)
    }

    /// Plans how to choose the first of `arms` that matches.
    ///
    /// Some matches have no small decision tree. Their plan tries one arm after another instead,
    /// and reports no missing case.
    pub fn compile(&self, arms: &[Arm]) -> Plan<T> {
        compile::compile(self, arms).unwrap_or_else(|| backtrack::compile(self, arms))
    }
}
