//! Solves wanted class constraints from givens, from what packages carry, and from instances.

mod defaulting;
mod improvement;
mod report;

use rustc_hash::FxHashMap;
use sheer_source::{Span, with_stack};

use super::scopes::Givens;
use super::unify::Unifier;
use crate::declare::{Instance, Lookup, Viewpoint};
use crate::symbols::{Module, TyCon};
use crate::typed::{Dict, Evidence, Local, Proof, Scope};
use crate::types::{Level, Node, Ty};
use crate::{Outcome, error, unsupported};

/// How many instances the proof of one constraint may use.
const STEP_LIMIT: usize = 20_000;

/// A constraint to solve, and the hole for its dictionary.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub constraint: Ty,
    pub dict: Dict,
    pub givens: Givens<'a>,
    pub level: Level,
    pub span: Span,
    /// The constraint that the source asked for, which led to this one.
    pub origin: Ty,
}

/// It works under the givens of its unifier, which are those of the wanted in hand.
pub struct Solver<'s, 'a> {
    pub unifier: Unifier<'s, 'a>,
    /// The one whose instances are in sight.
    pub module: Module,
}

/// The proof of one constraint, as far as it has come.
#[derive(Default)]
struct Derivation {
    steps: usize,
    /// The constraints whose instances wait for the current one. Each that turns out to need itself
    /// has a variable for its dictionary.
    goals: FxHashMap<Ty, Option<Local>>,
}

impl<'a> Solver<'_, 'a> {
    /// Takes a constraint and its superclasses as given.
    pub fn add_given(&mut self, constraint: Ty, evidence: Evidence<'a>) {
        let (mut pending, mut seen) = (vec![(constraint, evidence)], Vec::new());
        while let Some((constraint, evidence)) = pending.pop() {
            let Unifier {
                cx,
                types,
                tables,
                givens,
                ..
            } = &mut self.unifier;
            if seen.contains(&constraint) {
                continue;
            }
            seen.push(constraint);
            let (class, dict) = (
                types.split_constraint(constraint).0,
                tables.dicts.push(evidence),
            );
            givens.dicts = givens.dicts.with(cx.arena, (constraint, dict));
            let superclasses = cx.declarations.superclasses_of(types, constraint);
            let evidence = (0..).map(|index| Evidence::Superclass(dict, class, index));
            pending.extend(superclasses.into_iter().zip(evidence));
            if let (TyCon::EQUAL, &[left, right]) = (class, &types.spine(constraint).1[..]) {
                // An equation that cannot hold only makes the code under it dead.
                let proof = cx.arena.alloc(Proof::Given(dict));
                let _ = self.unifier.assume(left, right, proof);
            }
        }
    }

    /// The given dictionary for a constraint, if there is one.
    pub fn given(&mut self, constraint: Ty) -> Option<Dict> {
        let unifier = &mut self.unifier;
        let (class, mut wanted) = (unifier.types.head(constraint), None);
        for (given, dict) in unifier.givens.dicts {
            if unifier.types.head(given) != class {
                continue;
            }
            if unifier.types.zonk(given) == unifier.types.zonk(constraint) {
                return Some(dict);
            }
            let wanted = *wanted.get_or_insert_with(|| unifier.normalise(constraint));
            if unifier.normalise(given) == wanted {
                let cast = unifier.givens.cast(unifier.cx.arena, given, constraint);
                return Some(unifier.tables.dicts.push(Evidence::Cast(dict, cast)));
            }
        }
        None
    }

    /// Solves what can be solved now, and gives the residual constraints, which wait for a meta.
    pub fn simplify(&mut self, mut wanted: Vec<Wanted<'a>>) -> Outcome<Vec<Wanted<'a>>> {
        loop {
            let (mut residual, solutions) = (Vec::new(), self.unifier.types.solutions);
            for one in wanted {
                self.solve(one, &mut residual, &mut Derivation::default())?;
            }
            self.improve_each_other(&residual);
            if residual.is_empty() || self.unifier.types.solutions == solutions {
                return Ok(residual);
            }
            wanted = residual;
        }
    }

    fn solve(
        &mut self,
        wanted: Wanted<'a>,
        residual: &mut Vec<Wanted<'a>>,
        derivation: &mut Derivation,
    ) -> Outcome<()> {
        (self.unifier.givens, self.unifier.level) = (wanted.givens, wanted.level);
        self.add_packed_givens(wanted.constraint);
        let class = self.unifier.types.head(wanted.constraint);
        if class == Some(TyCon::EQUAL) {
            return self.equality(wanted);
        }
        self.improve(&wanted)?;
        if let Some(dict) = self.given(wanted.constraint) {
            self.unifier.tables.dicts[wanted.dict] = Evidence::Same(dict);
            return Ok(());
        }
        let goal = self.normal_form(wanted.constraint);
        if class == Some(self.unifier.cx.symbols.library_type("Typeable")) {
            return self.typeable(wanted, goal, residual);
        }
        let (instance, values) = match self.lookup(goal) {
            Lookup::Found(instance, values) => (instance, values),
            Lookup::Undecided => {
                residual.push(wanted);
                return Ok(());
            }
            Lookup::Absent if self.may_be_given(goal) => {
                residual.push(wanted);
                return Ok(());
            }
            Lookup::Absent => return Err(self.no_instance(&wanted)),
            Lookup::Overlap(first, second) => return Err(self.overlap(&wanted, [first, second])),
        };
        let dict = self.hole_for(wanted, goal);
        if let Some(variable) = derivation.goals.get_mut(&goal) {
            let fresh = || {
                self.unifier
                    .tables
                    .fresh_local(" dictionary", goal, Scope::TOP)
            };
            self.unifier.tables.dicts[dict] =
                Evidence::Recursion(*variable.get_or_insert_with(fresh));
            return Ok(());
        }
        derivation.goals.insert(goal, None);
        derivation.steps += 1;
        if derivation.steps > STEP_LIMIT {
            let title = format!("`{}` needs too many instances", self.show(wanted.origin));
            return Err(error(title, wanted.span));
        }
        for subgoal in self.apply_instance(Wanted { dict, ..wanted }, instance, &values) {
            with_stack(|| self.solve(subgoal, residual, derivation))?;
        }
        if let Some(Some(variable)) = derivation.goals.remove(&goal) {
            let dicts = &mut self.unifier.tables.dicts;
            dicts[dict] = Evidence::Fixpoint(variable, dicts.push(dicts[dict]));
        }
        Ok(())
    }

    /// Whether a constraint that no instance fits may yet turn out to be a given, or part of a context.
    fn may_be_given(&mut self, goal: Ty) -> bool {
        let (types, mut givens) = (&mut *self.unifier.types, self.unifier.givens.dicts);
        let (class, arguments) = types.split_constraint(goal);
        !types.metas(&[goal]).is_empty()
            && (arguments.len() > 1 || givens.any(|(given, _)| types.head(given) == Some(class)))
    }

    fn normal_form(&mut self, constraint: Ty) -> Ty {
        match self.unifier.givens.equations.is_empty() {
            true => constraint,
            false => self.unifier.normalise(constraint),
        }
    }

    fn viewpoint(&self) -> Viewpoint<'a> {
        Viewpoint {
            symbols: self.unifier.cx.symbols,
            module: self.module,
            level: self.unifier.level,
        }
    }

    fn lookup(&mut self, constraint: Ty) -> Lookup {
        let (instances, viewpoint) = (&self.unifier.cx.declarations.instances, self.viewpoint());
        instances.lookup(self.unifier.types, constraint, viewpoint)
    }

    /// The hole for a dictionary of `goal`, which the equations make the constraint that is wanted.
    fn hole_for(&mut self, wanted: Wanted<'a>, goal: Ty) -> Dict {
        let Unifier {
            cx,
            types,
            tables,
            givens,
            ..
        } = &mut self.unifier;
        if goal == wanted.constraint || goal == types.zonk(wanted.constraint) {
            return wanted.dict;
        }
        let hole = tables.dicts.push(Evidence::Unsolved);
        tables.dicts[wanted.dict] =
            Evidence::Cast(hole, givens.cast(cx.arena, goal, wanted.constraint));
        hole
    }

    /// Fills the hole of `wanted`, and gives what the instance wants in turn.
    fn apply_instance(
        &mut self,
        wanted: Wanted<'a>,
        instance: Instance,
        values: &[Ty],
    ) -> Vec<Wanted<'a>> {
        let Unifier {
            cx, types, tables, ..
        } = &mut self.unifier;
        let info = &cx.declarations[instance];
        let context = types.substitute_all(info.context, info.vars, values);
        let dicts = &*(cx.arena)
            .alloc_slice_fill_with(context.len(), |_| tables.dicts.push(Evidence::Unsolved));
        tables.dicts[wanted.dict] =
            Evidence::Instance(instance, cx.arena.alloc_slice_copy(values), dicts);
        let subgoal = |(constraint, &dict)| Wanted {
            constraint,
            dict,
            ..wanted
        };
        context.into_iter().zip(dicts).map(subgoal).collect()
    }

    /// Each ground type has a tag of its own.
    fn typeable(
        &mut self,
        wanted: Wanted<'a>,
        goal: Ty,
        residual: &mut Vec<Wanted<'a>>,
    ) -> Outcome<()> {
        let types = &mut *self.unifier.types;
        let ty = types.argument(goal);
        if !types.metas(&[ty]).is_empty() {
            residual.push(wanted);
        } else if types.leaves(&[ty]).is_empty() {
            let (ty, hole) = (types.zonk(ty), self.hole_for(wanted, goal));
            self.unifier.tables.dicts[hole] = Evidence::Typeable(ty);
        } else if types.head(ty).is_some() {
            let note = format!(
                "`{}` is needed here, and could be added to the context",
                self.show(goal)
            );
            return Err(unsupported(
                "instances of `Typeable` for types with variables",
                wanted.span,
            )
            .with_note(note));
        } else {
            return Err(self.no_instance(&wanted));
        }
        Ok(())
    }

    /// Rule IGIVEN: a constraint on a projection may use what its package carries.
    fn add_packed_givens(&mut self, constraint: Ty) {
        if self.unifier.tables.packages.is_empty() {
            return;
        }
        let normal = self.unifier.normalise(constraint);
        for leaf in self.unifier.types.leaf_nodes(&[constraint, normal]) {
            if let Node::Projection(package, _) = leaf {
                let carried = self.unifier.types.contents(package).0;
                for (index, given) in carried.into_iter().enumerate() {
                    self.add_given(given, Evidence::Packed(package, index));
                }
            }
        }
    }
}
