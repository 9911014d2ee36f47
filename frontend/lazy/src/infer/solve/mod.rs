//! Solves wanted class constraints from givens, from what packages carry, and from instances.

mod defaulting;
mod report;

use rustc_hash::FxHashSet;
use sheer_source::{Span, with_stack};

use super::scopes::Givens;
use super::unify::Unifier;
use crate::declare::{Instance, Lookup};
use crate::typed::{Dict, Evidence};
use crate::types::{Node, Ty};
use crate::{Outcome, error, unsupported};

/// How many instances the proof of one constraint may use.
const STEP_LIMIT: usize = 20_000;

/// A constraint to solve, and the hole for its dictionary.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub constraint: Ty,
    pub dict: Dict,
    pub givens: Givens<'a>,
    pub span: Span,
    /// The constraint that the source asked for, which led to this one.
    pub origin: Ty,
}

/// It works under the givens of its unifier, which are those of the wanted in hand.
pub struct Solver<'s, 'a> {
    pub unifier: Unifier<'s, 'a>,
}

/// The proof of one constraint, as far as it has come.
#[derive(Default)]
struct Derivation {
    steps: usize,
    /// The constraints whose instances wait for the current one.
    goals: FxHashSet<Ty>,
}

impl<'a> Solver<'_, 'a> {
    /// Takes a constraint and its superclasses as given.
    pub fn add_given(&mut self, constraint: Ty, evidence: Evidence<'a>) {
        let Unifier {
            cx,
            types,
            tables,
            givens,
            ..
        } = &mut self.unifier;
        let (mut pending, mut seen) = (vec![(constraint, evidence)], Vec::new());
        while let Some((constraint, evidence)) = pending.pop() {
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
    pub fn simplify(&mut self, wanted: Vec<Wanted<'a>>) -> Outcome<Vec<Wanted<'a>>> {
        let mut residual = Vec::new();
        for one in wanted {
            self.solve(one, &mut residual, &mut Derivation::default())?;
        }
        Ok(residual)
    }

    fn solve(
        &mut self,
        wanted: Wanted<'a>,
        residual: &mut Vec<Wanted<'a>>,
        derivation: &mut Derivation,
    ) -> Outcome<()> {
        self.unifier.givens = wanted.givens;
        self.add_packed_givens(wanted.constraint);
        if let Some(dict) = self.given(wanted.constraint) {
            self.unifier.tables.dicts[wanted.dict] = Evidence::Same(dict);
            return Ok(());
        }
        let goal = match wanted.givens.equations.is_empty() {
            true => wanted.constraint,
            false => self.unifier.normalise(wanted.constraint),
        };
        let (instance, values) = match self.lookup(goal) {
            Lookup::Found(instance, values) => (instance, values),
            Lookup::Undecided => {
                residual.push(wanted);
                return Ok(());
            }
            Lookup::Absent => return Err(self.no_instance(&wanted)),
            Lookup::Overlap(first, second) => return Err(self.overlap(&wanted, [first, second])),
        };
        if !derivation.goals.insert(goal) {
            let note = format!("the instance for `{}` needs itself", self.show(goal));
            return Err(unsupported("recursive dictionaries", wanted.span).with_note(note));
        }
        derivation.steps += 1;
        if derivation.steps > STEP_LIMIT {
            let title = format!("`{}` needs too many instances", self.show(wanted.origin));
            return Err(error(title, wanted.span));
        }
        for subgoal in self.apply_instance(wanted, goal, instance, &values) {
            with_stack(|| self.solve(subgoal, residual, derivation))?;
        }
        derivation.goals.remove(&goal);
        Ok(())
    }

    fn lookup(&mut self, constraint: Ty) -> Lookup {
        let instances = &self.unifier.cx.declarations.instances;
        instances.lookup(self.unifier.types, constraint)
    }

    /// Solves `wanted`, whose normal form is `goal`, and gives what the instance wants in turn.
    fn apply_instance(
        &mut self,
        wanted: Wanted<'a>,
        goal: Ty,
        instance: Instance,
        values: &[Ty],
    ) -> Vec<Wanted<'a>> {
        let Unifier {
            cx,
            types,
            tables,
            givens,
            ..
        } = &mut self.unifier;
        let info = &cx.declarations[instance];
        let context = types.substitute_all(info.context, info.vars, values);
        let dicts = &*(cx.arena)
            .alloc_slice_fill_with(context.len(), |_| tables.dicts.push(Evidence::Unsolved));
        let mut evidence = Evidence::Instance(instance, cx.arena.alloc_slice_copy(values), dicts);
        if goal != wanted.constraint && goal != types.zonk(wanted.constraint) {
            let cast = givens.cast(cx.arena, goal, wanted.constraint);
            evidence = Evidence::Cast(tables.dicts.push(evidence), cast);
        }
        tables.dicts[wanted.dict] = evidence;
        let subgoal = |(constraint, &dict)| Wanted {
            constraint,
            dict,
            ..wanted
        };
        context.into_iter().zip(dicts).map(subgoal).collect()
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
