//! Scopes and their bindings, which are elaborated on demand and generalised group by group.

pub mod define;
pub mod generalise;
pub mod reference;
pub mod scope;
pub mod self_call;
pub mod variable;

use cranelift_entity::SecondaryMap;
use sheer_source::Span;

use super::expressions::function::Header;
use super::modules::forward::Forward;
use super::modules::obligations::Obligation;
use crate::symbols::{BindingId, ScopeId};
use crate::term::Typed;
use crate::types::{Type, TypeVariable};

/// How far the work on each scope and binding has come. What a reference sees is in [`Symbols`].
#[derive(Default)]
pub struct Progress<'a> {
    pub scopes: SecondaryMap<ScopeId, ScopeProgress>,
    pub bindings: SecondaryMap<BindingId, BindingProgress<'a>>,
    /// The last path that had to be a type as it stood. No function is one.
    pub bare_type: Option<Span>,
}

#[derive(Clone, Default)]
pub struct ScopeProgress {
    /// The includes that have yet to be elaborated, last first.
    pub includes: Vec<BindingId>,
    /// The bindings whose recursive group is not complete, and the one being elaborated.
    pub open: Vec<BindingId>,
    pub active: Option<BindingId>,
    /// How many of its type abbreviations are being elaborated, one for the sake of another.
    pub open_aliases: usize,
    /// The bindings to whose types those abbreviations have made forward references.
    pub promised: Vec<BindingId>,
    pub impurity: Option<Span>,
    /// Whether it is a record that can be postponed until the type of an include is known.
    pub may_wait: bool,
}

#[derive(Clone, Default)]
pub struct BindingProgress<'a> {
    /// The type that references from inside its own group have assumed.
    pub assumed: Option<Type<'a>>,
    pub header: Option<Box<Header<'a>>>,
    /// The abstract types that its annotation makes.
    pub sealed: &'a [TypeVariable<'a>],
    pub obligations: Vec<Obligation<'a>>,
    pub forwards: Vec<Forward<'a>>,
    /// References made before it was done, each with the type at which it was made.
    pub early_uses: Vec<Typed<'a>>,
    /// Tarjan's low link: the earliest place in its scope's open bindings that it reaches.
    pub low_link: usize,
    /// How many forms were postponed when its header was begun.
    pub first_postponed: usize,
}
