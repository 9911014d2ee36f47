//! Declarations that override an abstract type which `include` brings.
//!
//! In `{include {type t; x : t}; type t = int}` no field is left to declare the first `t`, which
//! `x` still mentions. It becomes the second, as if by `where (type t = int)`.

use rustc_hash::FxHashSet;

use crate::elaborate::Elaborator;
use crate::symbols::ScopeId;
use crate::types::{Root, Type};

impl<'a> Elaborator<'a> {
    /// The type `signature` of `scope`, with each overridden type replaced by what overrides it.
    /// The scope's abstract types have been hoisted from position `first` on.
    pub fn merge_overridden(
        &mut self,
        scope: ScopeId,
        first: usize,
        mut signature: Type<'a>,
    ) -> Type<'a> {
        let bindings = self.symbols[scope]
            .bindings
            .iter()
            .map(|&id| &self.symbols[id]);
        let includes: Vec<_> = bindings
            .filter(|binding| binding.is_include())
            .map(|binding| binding.ty)
            .collect();
        if includes.is_empty() || !self.context.is_recursive() {
            return signature;
        }
        let mut own = self.hoist().variables.split_off(first);
        let roots = self.types.roots(&own, signature).into_iter();
        let lost: Vec<_> = roots
            .filter(|root| root.path.is_none())
            .map(|root| root.variable)
            .collect();
        let mut merged = FxHashSet::default();
        for included in includes {
            for root in self.types.roots(&lost, included) {
                if let Some(ty) = self.overriding_type(root, signature, included) {
                    signature = self.types.substitute(signature, &[root.variable], &[ty]);
                    merged.insert(root.variable);
                }
            }
        }
        own.retain(|variable| !merged.contains(variable));
        self.hoist().variables.append(&mut own);
        signature
    }

    /// What `signature` has in the place of a `root` of `included`, if it can stand for that type.
    fn overriding_type(
        &mut self,
        root: Root<'a>,
        signature: Type<'a>,
        included: Type<'a>,
    ) -> Option<Type<'a>> {
        let ty = self
            .subtyping()
            .follow(root.path?, signature, included)
            .ok()?;
        let mentioned = self.types.free_variables(ty, root.variable.number);
        (!mentioned.contains(&root.variable)).then_some(ty)
    }
}
