//! When two projections are the same type.
//!
//! # Packages
//!
//! Opening `e : exists a. T` gives it the type `T` with the projection ⌊e⌋ for `a` (rule IEXIST).
//! The projection names a [`Package`], which holds the elaborated `e`. In Core the package is bound
//! once, at the start of a scope, and types mention that binding:
//!
//! ```text
//! key (safe True)        let p = pure fun (_ : {}) => safe True in key [[| p {} |]] (open p {})
//! ```
//!
//! It is bound as a function, so it is evaluated just where and as often as `e` was written.
//!
//! - It starts in the scope in which `e` stands, and floats outwards when a type further out
//!   comes to mention the package. It cannot pass the binder of a variable in `e`, unless that is a
//!   `let`, which then floats too. That does the work of the substitution in rule LET.
//! - Two packages become one when unification needs them to, if their terms are the same up to the
//!   names of binders, the unfolding of `let`s and the equations that matches have given.
//!   `sameness.rs` decides that.

use rustc_hash::FxHashSet;
use sheer_source::with_stack;

use super::Unifier;
use crate::types::{Node, Package, Ty};

impl<'a> Unifier<'_, 'a> {
    /// The occurs check: whether `meta` is among some leaves, or inside a package that they name.
    pub(super) fn occurs(&mut self, meta: Ty, leaves: &[Ty]) -> bool {
        let (mut pending, mut seen) = (leaves.to_vec(), FxHashSet::default());
        while let Some(leaf) = pending.pop() {
            match self.types.node(leaf) {
                _ if leaf == meta => return true,
                Node::Projection(package, _) if seen.insert(package) => {
                    pending.extend(self.types.leaves(self.tables.packages[package].inner));
                }
                _ => {}
            }
        }
        false
    }

    /// Makes two packages one, if their terms are the same.
    pub fn merge(&mut self, one: Package, other: Package) -> bool {
        let mut pair = [one, other].map(|package| self.types.root(package));
        if pair[0] == pair[1] {
            return true;
        }
        pair.sort_by_key(|&one| {
            (
                self.tables.packages[one].equations.count(),
                self.package_level(one),
            )
        });
        let [kept, lost] = pair.map(|package| self.tables.packages[package]);
        let is_same = with_stack(|| {
            [false, true]
                .into_iter()
                .any(|unfold| self.compare(pair, unfold).is_ok())
                && self.unify_under(pair[1], kept.ty, lost.ty).is_ok()
        });
        let level = self.scopes[kept.scope]
            .level
            .min(self.scopes[lost.scope].level);
        let mut common = [kept, lost].map(|one| self.scopes.ancestor(one.scope, level));
        while common[0] != common[1] {
            common = common.map(|scope| self.scopes[scope].parent);
        }
        let is_merged = is_same
            && self
                .float_package(pair[0], self.scopes[common[0]].level)
                .is_ok();
        if is_merged && self.types.root(pair[0]) != self.types.root(pair[1]) {
            self.types.merge(pair[1], pair[0]);
        }
        is_merged
    }
}
