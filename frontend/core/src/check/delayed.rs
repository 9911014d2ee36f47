//! The type of a chain of `let`s, while their values are being put into it.
//!
//! Doing that one `let` at a time, from the inside out, rebuilds the type each time, which is
//! quadratic. So the values are collected, and then put into each other from the outside in.

use rustc_hash::FxHashSet;

use super::scope::Binder;
use crate::types::Substitution;
use crate::{Quoted, Type, TypeNode, Types, Var};

pub struct Delayed {
    ty: Type,
    /// Innermost first.
    values: Vec<(Var, Quoted)>,
    /// The variables of `ty` and of the values, and the nodes that were searched for them.
    leaves: FxHashSet<TypeNode>,
    searched: FxHashSet<Type>,
}

impl Delayed {
    pub fn new(ty: Type) -> Delayed {
        Delayed {
            ty,
            values: Vec::new(),
            leaves: FxHashSet::default(),
            searched: FxHashSet::default(),
        }
    }

    pub fn is_behind(&self) -> bool {
        !self.values.is_empty()
    }

    /// Only while it is behind. An equation on projected terms may yet drop the variable.
    pub fn may_mention(&self, binder: Binder) -> bool {
        match binder {
            Binder::Var(var, _) => self.leaves.contains(&TypeNode::Value(var)),
            Binder::TypeVar(var, _) => self.leaves.contains(&TypeNode::Var(var)),
            Binder::Evidence(..) => false,
        }
    }

    pub fn substitute(&mut self, types: &Types, var: Var, value: Quoted) {
        self.values.push((var, value));
        let mut pending = vec![self.ty, value.0];
        while let Some(ty) = pending.pop() {
            match &types[ty] {
                _ if !types.has_vars(ty) || !self.searched.insert(ty) => {}
                leaf @ (TypeNode::Var(_) | TypeNode::Value(_)) => {
                    _ = self.leaves.insert(leaf.clone())
                }
                node => node.for_each_child(|child, _| pending.push(child)),
            }
        }
    }

    /// The type, with every value so far in its place.
    pub fn finish(&mut self, types: &mut Types) -> Type {
        if self.is_behind() {
            let mut substitution = Substitution::default();
            for &(var, value) in self.values.iter().rev() {
                let value = Quoted(substitution.apply(types, value.0));
                substitution.push_term(types, var, value);
            }
            *self = Delayed::new(substitution.apply(types, self.ty));
        }
        self.ty
    }
}
