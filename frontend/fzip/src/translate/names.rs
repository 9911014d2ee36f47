//! What the variables of `new` and `exists` stand for at one place in a System F term.

use rustc_hash::FxHashMap;
use sheer_core::{Program, Type, TypeVar};

use crate::rewrite::{any_type, substitute};

/// What the type variables mean here. One that is in neither table means itself.
#[derive(Default)]
pub struct Names {
    pub equations: FxHashMap<TypeVar, Type>,
    /// Those that are still to be defined, each with the level of its binder.
    pub undefined: FxHashMap<TypeVar, usize>,
    /// How many enclosing terms define nothing outside themselves.
    pub level: usize,
}

impl Names {
    pub fn expand(&self, program: &mut Program, mut ty: Type) -> Type {
        loop {
            let next = substitute(program, ty, |var| self.equations.get(&var).copied());
            if next == ty {
                return ty;
            }
            ty = next;
        }
    }

    /// `ty` in System F, where any type will do for a variable that has no meaning yet.
    pub fn translate(&self, program: &mut Program, ty: Type) -> Type {
        let ty = self.expand(program, ty);
        let mut vars = program.types.free_vars(ty);
        vars.retain(|var| self.undefined.contains_key(var));
        let any = |var| (var, any_type(program, program.types.var_kind(var)));
        let pairs: Vec<_> = vars.into_iter().map(any).collect();
        program.types.substitute(ty, &pairs)
    }

    /// The variables of `ty` that will get a meaning later.
    pub fn early(&self, program: &mut Program, ty: Type) -> Vec<TypeVar> {
        let ty = self.expand(program, ty);
        let mut vars = program.types.free_vars(ty);
        vars.retain(|var| self.undefined.get(var) == Some(&self.level));
        vars
    }
}
