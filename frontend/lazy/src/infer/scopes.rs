//! Where inference is: in which scope, and under what givens.

use std::ops::{Index, IndexMut};

use bumpalo::Bump;
use cranelift_entity::PrimaryMap;

use crate::typed::{Cast, Chain, Dict, Equation, Scope};
use crate::types::{Level, Ty};

/// The tree of all scopes.
pub struct Scopes(PrimaryMap<Scope, ScopeInfo>);

#[derive(Clone, Copy)]
pub struct ScopeInfo {
    pub parent: Scope,
    pub level: Level,
    /// Whether a package or a floated variable is bound at its start.
    pub has_floats: bool,
}

/// What signatures and patterns have given.
#[derive(Clone, Copy, Default)]
pub struct Givens<'a> {
    pub dicts: Chain<'a, (Ty, Dict)>,
    pub equations: Chain<'a, Equation<'a>>,
}

impl<'a> Givens<'a> {
    /// The cast between two types that these equations make the same.
    pub fn cast(self, arena: &'a Bump, from: Ty, to: Ty) -> &'a Cast<'a> {
        let equations = self.equations;
        arena.alloc(Cast {
            from,
            to,
            equations,
        })
    }
}

impl Default for Scopes {
    fn default() -> Scopes {
        let top = ScopeInfo {
            parent: Scope::TOP,
            level: 0,
            has_floats: true,
        };
        Scopes([top].into_iter().collect())
    }
}

impl Scopes {
    pub fn child(&mut self, parent: Scope) -> Scope {
        self.0.push(ScopeInfo {
            parent,
            level: self[parent].level + 1,
            has_floats: false,
        })
    }

    pub fn ancestor(&self, mut scope: Scope, level: Level) -> Scope {
        while self[scope].level > level {
            scope = self[scope].parent;
        }
        scope
    }
}

impl Index<Scope> for Scopes {
    type Output = ScopeInfo;

    fn index(&self, scope: Scope) -> &ScopeInfo {
        &self.0[scope]
    }
}

impl IndexMut<Scope> for Scopes {
    fn index_mut(&mut self, scope: Scope) -> &mut ScopeInfo {
        &mut self.0[scope]
    }
}
