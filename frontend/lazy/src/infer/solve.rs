//! Solves class constraints from what is given, from what packages carry, and from instances.

use rustc_hash::FxHashSet;
use sheer_source::{Span, with_stack};

use crate::checker::{Checker, Facts};
use crate::declare::classes::Search;
use crate::typed::{Dict, Evidence, Local};
use crate::types::{Node, Ty};
use crate::{Outcome, error, unsupported};

/// How many instances the proof of one constraint may use.
const STEP_LIMIT: usize = 20_000;

/// A constraint to solve, and the hole for its dictionary.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub constraint: Ty,
    pub dict: Dict,
    pub facts: Facts<'a>,
    pub span: Span,
    /// The constraint that the source asked for, which led to this one.
    pub origin: Ty,
}

/// The proof of one constraint, as far as it has come.
#[derive(Default)]
struct Derivation {
    steps: usize,
    /// The constraints whose instances wait for the current one.
    goals: FxHashSet<Ty>,
}

impl<'a> Checker<'a> {
    pub(super) fn want(&mut self, constraint: Ty, span: Span) -> Dict {
        let dict = self.dicts.push(Evidence::Unsolved);
        self.wanted.push(Wanted {
            constraint,
            dict,
            facts: self.here.facts,
            span,
            origin: constraint,
        });
        dict
    }

    /// Takes a constraint and its superclasses as given, by the dictionary in a new variable.
    pub(super) fn give(&mut self, constraint: Ty) -> Local {
        let local = self.fresh_local("dictionary", constraint);
        self.add_given(constraint, Evidence::Local(local));
        local
    }

    fn add_given(&mut self, constraint: Ty, evidence: Evidence<'a>) {
        let (mut pending, mut seen) = (vec![(constraint, evidence)], Vec::new());
        while let Some((constraint, evidence)) = pending.pop() {
            if seen.contains(&constraint) {
                continue;
            }
            seen.push(constraint);
            let dict = self.dicts.push(evidence);
            self.here.facts.dicts = self.here.facts.dicts.with(self.arena, (constraint, dict));
            let (class, ty) = self.split_constraint(constraint);
            let info = &self.tycons[class];
            let superclasses = self
                .types
                .substitute_all(info.superclasses, info.params, &[ty]);
            let evidence = (0..).map(|index| Evidence::Superclass(dict, class, index));
            pending.extend(superclasses.into_iter().zip(evidence));
        }
    }

    /// The dictionary in reach for a constraint, if there is one.
    pub(super) fn given(&mut self, constraint: Ty) -> Option<Dict> {
        let (class, mut wanted) = (self.types.head(constraint), None);
        for (given, dict) in self.here.facts.dicts {
            if self.types.head(given) != class {
                continue;
            }
            if self.types.zonk(given) == self.types.zonk(constraint) {
                return Some(dict);
            }
            let wanted = *wanted.get_or_insert_with(|| self.normalise(constraint));
            if self.normalise(given) == wanted {
                return Some(
                    self.dicts
                        .push(Evidence::Cast(dict, self.cast(given, constraint))),
                );
            }
        }
        None
    }

    /// Solves what can be solved now, and gives what waits for an unknown.
    pub(super) fn simplify(&mut self, wanted: Vec<Wanted<'a>>) -> Outcome<Vec<Wanted<'a>>> {
        let (facts, mut left) = (self.here.facts, Vec::new());
        let result = wanted
            .into_iter()
            .try_for_each(|one| self.solve(one, &mut left, &mut Derivation::default()));
        self.here.facts = facts;
        result.map(|()| left)
    }

    fn solve(
        &mut self,
        wanted: Wanted<'a>,
        left: &mut Vec<Wanted<'a>>,
        derivation: &mut Derivation,
    ) -> Outcome<()> {
        self.here.facts = wanted.facts;
        self.give_packed(wanted.constraint);
        if let Some(dict) = self.given(wanted.constraint) {
            self.dicts[wanted.dict] = Evidence::Same(dict);
            return Ok(());
        }
        let plain = match wanted.facts.equations.is_empty() {
            true => wanted.constraint,
            false => self.normalise(wanted.constraint),
        };
        let (class, ty) = self.split_constraint(plain);
        let (instance, values) = match self.search(class, ty) {
            Search::Found(instance, values) => (instance, values),
            Search::Undecided => {
                left.push(wanted);
                return Ok(());
            }
            Search::Absent => return Err(self.no_instance(&wanted)),
            Search::Overlap(first, second) => return Err(self.overlap(&wanted, [first, second])),
        };
        if !derivation.goals.insert(plain) {
            let note = format!("the instance for `{}` needs itself", self.show(plain));
            return Err(unsupported("recursive dictionaries", wanted.span).with_note(note));
        }
        derivation.steps += 1;
        if derivation.steps > STEP_LIMIT {
            let title = format!("`{}` needs too many instances", self.show(wanted.origin));
            return Err(error(title, wanted.span));
        }
        let info = &self.instances[instance];
        let context = self.types.substitute_all(info.context, info.vars, &values);
        let dicts: Vec<_> = context
            .iter()
            .map(|_| self.dicts.push(Evidence::Unsolved))
            .collect();
        let mut evidence = Evidence::Instance(instance, self.slice(&values), self.slice(&dicts));
        if plain != wanted.constraint && plain != self.types.zonk(wanted.constraint) {
            evidence = Evidence::Cast(
                self.dicts.push(evidence),
                self.cast(plain, wanted.constraint),
            );
        }
        self.dicts[wanted.dict] = evidence;
        for (constraint, dict) in context.into_iter().zip(dicts) {
            let needed = Wanted {
                constraint,
                dict,
                ..wanted
            };
            with_stack(|| self.solve(needed, left, derivation))?;
        }
        derivation.goals.remove(&plain);
        Ok(())
    }

    /// Rule IGIVEN: a constraint on a projection may use what its package carries.
    fn give_packed(&mut self, constraint: Ty) {
        if self.packages.is_empty() {
            return;
        }
        let plain = self.normalise(constraint);
        for leaf in self.types.leaf_nodes(&[constraint, plain]) {
            if let Node::Hidden(package, _) = leaf {
                for (index, carried) in self.contents(package).0.into_iter().enumerate() {
                    self.add_given(carried, Evidence::Packed(package, index));
                }
            }
        }
    }
}
