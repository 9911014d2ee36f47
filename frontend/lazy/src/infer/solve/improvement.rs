//! The constraints that solve metas: equalities, and those of classes with functional dependencies,
//! whose improvement follows Jones, *Type Classes with Functional Dependencies*.

use rustc_hash::FxHashMap;

use super::{Solver, Wanted};
use crate::Outcome;
use crate::symbols::TyCon;
use crate::typed::Evidence;
use crate::types::Ty;

impl<'a> Solver<'_, 'a> {
    pub(super) fn equality(&mut self, wanted: Wanted<'a>) -> Outcome<()> {
        let sides = self.unifier.types.spine(wanted.constraint).1;
        self.equate(&wanted, sides[0], sides[1])?;
        let trivial = self.unifier.types.con(TyCon::EQUAL, &[sides[0]; 2]);
        let hole = self.hole_for(wanted, trivial);
        self.unifier.tables.dicts[hole] = Evidence::Reflexivity(sides[0]);
        Ok(())
    }

    fn equate(&mut self, wanted: &Wanted<'a>, found: Ty, expected: Ty) -> Outcome<()> {
        self.unifier.equate(found, expected).map_err(|mismatch| {
            let note = format!("`{}` needs them to be the same", self.show(wanted.origin));
            self.unifier
                .mismatch(wanted.span, expected, found, mismatch)
                .with_note(note)
        })
    }

    /// Learns the arguments that a given or an instance determines.
    pub(super) fn improve(&mut self, wanted: &Wanted<'a>) -> Outcome<()> {
        let declarations = self.unifier.cx.declarations;
        let (class, arguments) = self.unifier.types.split_constraint(wanted.constraint);
        for &dependency in declarations[class].dependencies {
            let (goal, viewpoint) = (self.normal_form(wanted.constraint), self.viewpoint());
            let known = self.given_like(goal, dependency.determining).or_else(|| {
                declarations
                    .instances
                    .improvement(self.unifier.types, goal, dependency, viewpoint)
            });
            if let Some(known) = known {
                (dependency.determined.iter())
                    .try_for_each(|&at| self.equate(wanted, arguments[at], known[at]))?;
            }
        }
        Ok(())
    }

    /// The arguments of a given that agrees with `goal` in these places.
    fn given_like(&mut self, goal: Ty, places: &[usize]) -> Option<Vec<Ty>> {
        let (key, mut givens) = (self.key(goal, places), self.unifier.givens.dicts);
        let agrees = |&(given, _): &(Ty, _)| {
            self.unifier.types.head(given) == Some(key.0) && {
                let given = self.normal_form(given);
                self.key(given, places) == key
            }
        };
        let (given, _) = givens.find(agrees)?;
        Some(self.unifier.types.spine(given).1)
    }

    /// The class of a constraint, and its arguments in these places.
    fn key(&mut self, constraint: Ty, places: &[usize]) -> (TyCon, Vec<Ty>) {
        let (class, arguments) = self.unifier.types.split_constraint(constraint);
        (
            class,
            places
                .iter()
                .map(|&at| self.unifier.types.zonk(arguments[at]))
                .collect(),
        )
    }

    /// Two wanteds that agree in their determining arguments agree in the others. If they cannot, one
    /// of them will be found to have no instance.
    pub(super) fn improve_each_other(&mut self, residual: &[Wanted<'a>]) {
        let mut first = FxHashMap::default();
        for wanted in residual
            .iter()
            .filter(|one| one.givens.equations.is_empty())
        {
            let (class, arguments) = self.unifier.types.split_constraint(wanted.constraint);
            for (index, dependency) in self.unifier.cx.declarations[class]
                .dependencies
                .iter()
                .enumerate()
            {
                let key = (index, self.key(wanted.constraint, dependency.determining));
                let known = first.entry(key).or_insert_with(|| arguments.clone());
                for &at in dependency.determined {
                    let _ = self.unifier.unify_exactly(arguments[at], known[at]);
                }
            }
        }
    }
}
