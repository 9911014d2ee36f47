//! The equations between types that hold in a place: inside a seal, or in the arm of a match.

use std::cell::Cell;

use sheer_source::Span;

use crate::types::{Label, Level, Type, TypeVariable};

/// A type variable equals its implementation.
#[derive(Clone)]
pub struct Axiom<'a> {
    pub variable: TypeVariable<'a>,
    pub implementation: Cell<Option<Type<'a>>>,
    /// How many axioms had been settled once this one was, or `u32::MAX` while it may yet be.
    pub time: Cell<u32>,
    /// Whether it closes a cycle, which goes through a data type. It cannot be unfolded in full.
    pub is_recursive: Cell<bool>,
}

/// The axioms in scope.
pub struct Axioms<'a> {
    /// The innermost ones, oldest variable first.
    pub axioms: &'a [Axiom<'a>],
    pub level: Level,
    /// The sealed expression, unless a pattern gives them.
    pub seal: Option<Span>,
    pub outer: Option<&'a Axioms<'a>>,
}

/// What matching a constructor says of types.
#[derive(Clone, Copy, Default)]
pub struct Refinement<'a> {
    pub hidden: &'a [TypeVariable<'a>],
    /// How many equalities the constructor carries.
    pub equalities: usize,
    /// The variables to which those give axioms. Each proof may use the axioms before it.
    pub givens: &'a [(TypeVariable<'a>, &'a Proof<'a>)],
}

/// Why two types are equal.
pub enum Proof<'a> {
    /// One of the constructor's equalities says so.
    Equality(usize),
    /// The axiom for a variable, at these arguments.
    Axiom(TypeVariable<'a>, &'a [Type<'a>]),
    Symmetric(&'a Proof<'a>),
    Transitive(&'a Proof<'a>, &'a Proof<'a>),
    /// They are the parts at this index of two equal types, of which the first is given.
    Argument(&'a Proof<'a>, Type<'a>, usize),
    Field(&'a Proof<'a>, Label<'a>),
}

impl<'a> Axiom<'a> {
    /// An axiom whose implementation is not yet known.
    pub fn open(variable: TypeVariable<'a>) -> Self {
        Axiom {
            variable,
            implementation: Cell::new(None),
            time: Cell::new(u32::MAX),
            is_recursive: Cell::new(false),
        }
    }
}

impl<'a> Axioms<'a> {
    /// The axiom for `variable`, and those that come with it.
    pub fn find(&'a self, variable: TypeVariable<'a>) -> Option<(&'a Axiom<'a>, &'a Self)> {
        std::iter::successors(Some(self), |seal| seal.outer).find_map(|seal| {
            let number = |axiom: &Axiom| axiom.variable.number;
            let index = seal
                .axioms
                .binary_search_by_key(&variable.number, number)
                .ok()?;
            Some((&seal.axioms[index], seal))
        })
    }
}
