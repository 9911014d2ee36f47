//! The symbol table: scopes, their bindings, and what a name means in a [`Context`].
//!
//! It only records and finds. Elaborating a binding that a lookup leads to is the caller's job.

mod binding;
mod context;
mod lookup;
mod scope;

use std::ops::{Index, IndexMut};

use cranelift_entity::PrimaryMap;

pub use binding::{Binding, BindingId, Role, State};
pub use context::{Context, Frame, HoistId, Names, Position};
pub use lookup::{Found, Prefer};
pub use scope::{Member, Scope, ScopeId, ScopeKind};

/// Index it with a [`ScopeId`] or a [`BindingId`].
#[derive(Default)]
pub struct Symbols<'a> {
    scopes: PrimaryMap<ScopeId, Scope<'a>>,
    bindings: PrimaryMap<BindingId, Binding<'a>>,
    shortcuts: lookup::Shortcuts<'a>,
}

impl<'a> Index<ScopeId> for Symbols<'a> {
    type Output = Scope<'a>;

    fn index(&self, id: ScopeId) -> &Scope<'a> {
        &self.scopes[id]
    }
}

impl<'a> Index<BindingId> for Symbols<'a> {
    type Output = Binding<'a>;

    fn index(&self, id: BindingId) -> &Binding<'a> {
        &self.bindings[id]
    }
}

impl IndexMut<BindingId> for Symbols<'_> {
    fn index_mut(&mut self, id: BindingId) -> &mut Self::Output {
        &mut self.bindings[id]
    }
}

impl<'a> Symbols<'a> {
    pub fn all_bindings(&self) -> impl Iterator<Item = (BindingId, &Binding<'a>)> {
        self.bindings.iter()
    }
}
