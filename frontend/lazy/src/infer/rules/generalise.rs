//! Infers and generalises bindings that have no signatures (Haskell 2010, section 4.5).

use super::Checker;
use crate::infer::solve::Wanted;
use crate::infer::unify::Unified;
use crate::resolved::Binding;
use crate::symbols::Global;
use crate::typed::{Evidence, Group, Local, Param, TermRef};
use crate::types::{Level, Meta, Node, Quantifier, Ty, TyVar, letter};
use crate::{Outcome, error};

/// The most metas, and the most parts that are not ground, in the inferred type of one binding.
/// A few lines can double either at each step.
const META_LIMIT: usize = 1_000;
const SIZE_LIMIT: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Member {
    Local(Local),
    Global(Global),
}

impl<'a> Checker<'a> {
    /// The right sides of bindings that may use each other. All share one row of type and dictionary
    /// parameters. What their types do not quantify belongs at the level `outer`.
    pub fn infer_group(
        &mut self,
        members: &[(Member, Binding<'a>)],
        outer: Level,
    ) -> Outcome<Vec<TermRef<'a>>> {
        let (group, earlier) = (
            self.tables.groups.push(None),
            std::mem::take(&mut self.wanted),
        );
        let (outside, postponed) = (self.enter(), self.deferred.postponed.len());
        let types: Vec<_> = members.iter().map(|_| self.fresh_meta()).collect();
        for (&(member, _), &ty) in members.iter().zip(&types) {
            self.set_type(member, ty, Some(group));
        }
        let mut terms = Vec::new();
        for ((_, binding), &ty) in members.iter().zip(&types) {
            terms.push(self.check_signed(binding.value, ty, &[])?);
        }
        self.unifier().resume_postponed(postponed, outer + 1)?;
        let wanted = std::mem::replace(&mut self.wanted, earlier);
        let wanted = self.solver().simplify(wanted)?;
        for ((_, binding), &ty) in members.iter().zip(&types) {
            if self.types.size(ty) > SIZE_LIMIT || self.types.metas(&[ty]).len() > META_LIMIT {
                let title = format!("the type of `{}` is too large", binding.name.name);
                return Err(error(title, binding.name.span));
            }
            let floated = self.float_projections(ty, outer);
            floated.map_err(|mismatch| self.unifier().escape(binding.name.span, mismatch))?;
        }
        let is_restricted = members.iter().any(|(_, binding)| binding.is_restricted);
        let (vars, dicts) = self.generalise(&types, wanted, is_restricted, outer)?;
        let scope = std::mem::replace(&mut self.here, outside).scope;

        let context: Vec<_> = dicts
            .iter()
            .map(|&dict| self.tables.locals[dict].ty)
            .collect();
        for (&(member, _), ty) in members.iter().zip(types) {
            let ty = self.types.quantify(Quantifier::Forall, &vars, &context, ty);
            self.set_type(member, ty, None);
        }
        let params: Vec<_> = (vars.into_iter().map(Param::Type))
            .chain(dicts.into_iter().map(Param::Strict))
            .collect();
        self.tables.groups[group] = Some(self.terms.slice(&params));
        Ok(terms
            .into_iter()
            .map(|term| self.terms.lambdas(&params, self.scoped(scope, term)))
            .collect())
    }

    pub fn set_type(&mut self, member: Member, ty: Ty, group: Option<Group>) {
        match member {
            Member::Local(local) => {
                (self.tables.locals[local].ty, self.locals[local].group) = (ty, group)
            }
            Member::Global(global) => {
                self.globals.types[global] = Some(ty);
                match group {
                    Some(group) => self.globals.groups.insert(global, group),
                    None => self.globals.groups.remove(&global),
                };
            }
        }
    }

    fn float_projections(&mut self, ty: Ty, level: Level) -> Unified {
        self.types
            .leaf_nodes(&[ty])
            .into_iter()
            .try_for_each(|leaf| match leaf {
                Node::Projection(package, _) => self.unifier().float_package(package, level),
                _ => Ok(()),
            })
    }

    /// Turns the metas that belong to the group into variables, and the constraints on them into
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
            for meta in self.types.metas(&constraints) {
                self.types[meta].level = self.types[meta].level.min(outer);
            }
        }
        let mut own = self.types.metas(types);
        own.retain(|&meta| self.types[meta].level > outer);
        self.add_determined(&mut own, &wanted, outer);
        let mut taken = Vec::new();
        for one in wanted {
            match self
                .types
                .metas(&[one.constraint])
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
            .map(|(index, &meta)| self.quantify_meta(meta, index));
        let vars = vars.collect();
        Ok((vars, self.abstract_over(taken)?))
    }

    /// In `MonadState s m => m ()`, the type mentions only `m`, and that determines `s`.
    fn add_determined(&mut self, own: &mut Vec<Meta>, wanted: &[Wanted<'a>], outer: Level) {
        let mut count = 0;
        while std::mem::replace(&mut count, own.len()) < own.len() {
            for one in wanted {
                let (class, arguments) = self.types.split_constraint(one.constraint);
                for dependency in self.cx.declarations[class].dependencies {
                    let [determining, determined] = [dependency.determining, dependency.determined]
                        .map(|places| {
                            let mut metas = self
                                .types
                                .metas(&places.iter().map(|&at| arguments[at]).collect::<Vec<_>>());
                            metas.retain(|meta| {
                                self.types[*meta].level > outer && !own.contains(meta)
                            });
                            metas
                        });
                    let is_ours = self
                        .types
                        .metas(&[one.constraint])
                        .iter()
                        .any(|meta| own.contains(meta));
                    if is_ours && determining.is_empty() {
                        own.extend(determined);
                    }
                }
            }
        }
    }

    fn quantify_meta(&mut self, meta: Meta, index: usize) -> TyVar {
        let name = self.cx.arena.alloc_str(&letter(index));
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
            let class = self.types.split_constraint(one.constraint).0;
            std::cmp::Reverse(self.cx.declarations.ancestors(&mut self.types, class).len())
        };
        constraints.sort_by_cached_key(depth);
        let (mut dicts, outer) = (Vec::new(), std::mem::take(&mut self.here.givens));
        for one in constraints {
            let is_inner =
                |checker: &mut Self, leaf| checker.unifier().leaf_level(leaf) > checker.level();
            if self
                .types
                .leaves(&[one.constraint])
                .into_iter()
                .any(|leaf| is_inner(self, leaf) && !self.types.is_meta(leaf))
            {
                return Err(self.solver().no_instance(&one));
            }
            if self.solver().given(one.constraint).is_none() {
                dicts.push(self.give(one.constraint));
            }
            let given = self
                .solver()
                .given(one.constraint)
                .ok_or_else(|| self.solver().no_instance(&one))?;
            self.tables.dicts[one.dict] = Evidence::Same(given);
        }
        self.here.givens = outer;
        Ok(dicts)
    }
}
