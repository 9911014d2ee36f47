//! Infers and generalises bindings that have no signatures (Haskell 2010, section 4.5).

use super::Wanted;
use super::unify::Clash;
use crate::checker::Checker;
use crate::entities::Global;
use crate::syntax::ast::Binding;
use crate::typed::{Evidence, Group, Local, Param, TermRef};
use crate::types::{Level, Meta, Node, Quantifier, Ty, TyVar};
use crate::{Outcome, error};

/// The most unknowns, and the most parts that are not ground, in the inferred type of one binding.
/// A few lines can double either at each step.
const UNKNOWN_LIMIT: usize = 1_000;
const SIZE_LIMIT: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Binder {
    Local(Local),
    Global(Global),
}

impl<'a> Checker<'a> {
    /// The right sides of bindings that may use each other. All share one row of type and dictionary
    /// parameters. What their types do not quantify belongs at the level `outer`.
    pub(super) fn infer_group(
        &mut self,
        members: &[(Binder, Binding<'a>)],
        outer: Level,
    ) -> Outcome<Vec<TermRef<'a>>> {
        let (group, earlier) = (self.groups.push(&[]), std::mem::take(&mut self.wanted));
        let (outside, postponed) = (self.enter(), self.postponed.len());
        let types: Vec<_> = members.iter().map(|_| self.unknown()).collect();
        for (&(binder, _), &ty) in members.iter().zip(&types) {
            self.set_type(binder, ty, Some(group));
        }
        let mut terms = Vec::new();
        for ((_, binding), &ty) in members.iter().zip(&types) {
            terms.push(self.check_signed(binding.value, ty, false)?);
        }
        self.resume_postponed(postponed, outer + 1)?;
        let wanted = std::mem::replace(&mut self.wanted, earlier);
        let wanted = self.simplify(wanted)?;
        for ((_, binding), &ty) in members.iter().zip(&types) {
            if self.types.size(ty) > SIZE_LIMIT || self.types.unknowns(&[ty]).len() > UNKNOWN_LIMIT
            {
                let title = format!("the type of `{}` is too large", binding.name.name);
                return Err(error(title, binding.name.span));
            }
            let hoisted = self.hoist_projections(ty, outer);
            hoisted.map_err(|clash| self.escape(binding.name.span, clash))?;
        }
        let is_restricted = members.iter().any(|(_, binding)| !binding.is_function)
            && !self.modules[self.here.module]
                .extensions
                .contains(&"NoMonomorphismRestriction");
        let (vars, dicts) = self.generalise(&types, wanted, is_restricted, outer)?;
        let scope = self.here.scope;
        self.leave(outside);

        let context: Vec<_> = dicts.iter().map(|&dict| self.locals[dict].ty).collect();
        for (&(binder, _), ty) in members.iter().zip(types) {
            let ty = self.types.quantify(Quantifier::Forall, &vars, &context, ty);
            self.set_type(binder, ty, None);
        }
        let params: Vec<_> = (vars.into_iter().map(Param::Type))
            .chain(dicts.into_iter().map(Param::Strict))
            .collect();
        self.groups[group] = self.slice(&params);
        Ok(terms
            .into_iter()
            .map(|term| self.lambdas(&params, self.scoped(scope, term)))
            .collect())
    }

    fn set_type(&mut self, binder: Binder, ty: Ty, group: Option<Group>) {
        match binder {
            Binder::Local(local) => (self.locals[local].ty, self.locals[local].group) = (ty, group),
            Binder::Global(global) => {
                (self.globals[global].ty, self.globals[global].group) = (Some(ty), group)
            }
        }
    }

    fn hoist_projections(&mut self, ty: Ty, level: Level) -> Result<(), Clash> {
        self.types
            .leaf_nodes(&[ty])
            .into_iter()
            .try_for_each(|leaf| match leaf {
                Node::Hidden(package, _) => self.hoist(package, level),
                _ => Ok(()),
            })
    }

    /// Turns the unknowns that belong to the group into variables, and the constraints on them into
    /// parameters. The other constraints go back among the wanted.
    fn generalise(
        &mut self,
        types: &[Ty],
        wanted: Vec<Wanted<'a>>,
        is_restricted: bool,
        outer: Level,
    ) -> Outcome<(Vec<TyVar>, Vec<Local>)> {
        if is_restricted {
            let constraints: Vec<_> = wanted.iter().map(|one| one.constraint).collect();
            for meta in self.types.unknowns(&constraints) {
                self.types[meta].level = self.types[meta].level.min(outer);
            }
        }
        let mut own = self.types.unknowns(types);
        own.retain(|&meta| self.types[meta].level > outer);
        let mut taken = Vec::new();
        for one in wanted {
            match self
                .types
                .unknowns(&[one.constraint])
                .iter()
                .any(|meta| own.contains(meta))
            {
                true => taken.push(one),
                false => self.wanted.push(one),
            }
        }
        let vars = own
            .iter()
            .enumerate()
            .map(|(index, &meta)| self.name_unknown(meta, index));
        let vars = vars.collect();
        Ok((vars, self.abstract_over(taken)?))
    }

    fn name_unknown(&mut self, meta: Meta, index: usize) -> TyVar {
        let name = self.arena.alloc_str(&super::show::letter(index));
        let var = self
            .types
            .fresh_var(name, self.types[meta].kind, self.level());
        let ty = self.types.var(var);
        self.types.solve(meta, ty);
        var
    }

    /// A parameter for each constraint that no other implies.
    fn abstract_over(&mut self, mut constraints: Vec<Wanted<'a>>) -> Outcome<Vec<Local>> {
        let depth = |one: &Wanted| {
            let class = self.split_constraint(one.constraint).0;
            std::cmp::Reverse(self.ancestors(class).len())
        };
        constraints.sort_by_cached_key(depth);
        let (mut dicts, outer) = (Vec::new(), std::mem::take(&mut self.here.facts));
        for one in constraints {
            let is_inner = |checker: &mut Self, leaf| checker.leaf_level(leaf) > checker.level();
            if self
                .types
                .leaves(&[one.constraint])
                .into_iter()
                .any(|leaf| is_inner(self, leaf) && !self.types.is_unknown(leaf))
            {
                return Err(self.no_instance(&one));
            }
            if self.given(one.constraint).is_none() {
                dicts.push(self.give(one.constraint));
            }
            let given = self
                .given(one.constraint)
                .ok_or_else(|| self.no_instance(&one))?;
            self.dicts[one.dict] = Evidence::Same(given);
        }
        self.here.facts = outer;
        Ok(dicts)
    }
}
