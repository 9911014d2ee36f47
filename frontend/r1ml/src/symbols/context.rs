//! What surrounds the construct being elaborated.

use bumpalo::Bump;

use super::{BindingId, ScopeId};
use crate::subtyping::Assumptions;
use crate::syntax::{Dialect, Edition};
use crate::term::{Axioms, Typed};
use crate::types::{Label, Level, TypeVariable};

/// A binding that is referred to before its turn is elaborated in its own context, so contexts
/// are small values that can be kept and entered again.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub environment: Option<&'a Frame<'a>>,
    pub level: Level,
    /// Where new abstract types are declared.
    pub hoist: HoistId,
    pub axioms: Option<&'a Axioms<'a>>,
    /// The type variables of the enclosing functions.
    pub parameters: &'a [TypeVariable<'a>],
    /// How many function bodies enclose this place.
    pub delay: u32,
    pub position: Position,
    pub dialect: Dialect,
    pub edition: Edition,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Term,
    /// Somewhere inside a type, where nothing is evaluated.
    InsideType,
    /// Where a type is expected.
    Type,
}

pub struct Frame<'a> {
    pub names: Names<'a>,
    pub outer: Option<&'a Frame<'a>>,
    /// How many frames are outside it.
    pub depth: u32,
}

impl<'a> Frame<'a> {
    pub fn new(arena: &'a Bump, names: Names<'a>, outer: Option<&'a Frame<'a>>) -> &'a Self {
        arena.alloc(Frame {
            names,
            outer,
            depth: outer.map_or(0, |outer| outer.depth + 1),
        })
    }
}

#[derive(Clone, Copy)]
pub enum Names<'a> {
    /// A parameter, a pattern's variable or a built-in name. The term's span is where it is bound.
    Local(Label<'a>, Typed<'a>),
    /// A scope, seen from inside one of its bindings or from after them all.
    Scope(ScopeId, Option<BindingId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct HoistId(pub usize);

impl<'a> Context<'a> {
    pub fn frames(self) -> impl Iterator<Item = &'a Frame<'a>> {
        std::iter::successors(self.environment, |frame| frame.outer)
    }

    pub fn assumptions(self) -> Assumptions<'a> {
        Assumptions {
            level: self.level,
            axioms: self.axioms,
            dialect: self.dialect,
            edition: self.edition,
        }
    }

    /// Whether this is R1ML, read by the current rules.
    pub fn is_current(self) -> bool {
        self.assumptions().has_rows()
    }

    pub fn is_recursive(self) -> bool {
        self.dialect == Dialect::Recursive
    }
}
