//! The result of compiling a match.

use std::collections::BTreeSet;
use std::ops::Index;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;
use sheer_source::with_stack;

/// The scrutinee, or a field of another place that has passed some test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(u32);
entity_impl!(Place);

impl Place {
    /// The value being matched, which is in scope everywhere.
    pub const SCRUTINEE: Place = Place(0);
}

/// A point in a [`Plan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(u32);
entity_impl!(Step);

/// What happens at a [`Step`].
#[derive(Clone, Debug)]
pub enum Decision<T> {
    /// No arm matches.
    Fail,
    /// An arm's pattern has matched.
    Choose {
        /// Its index.
        arm: usize,
        /// Where each of its variables is.
        bindings: Vec<(usize, Place)>,
        /// What to do if its guard is false.
        declined: Option<Step>,
    },
    /// Gives a value a second place.
    Name {
        /// The new place.
        name: Place,
        /// The value.
        place: Place,
        /// What follows.
        next: Step,
    },
    /// Looks at the outermost layer of a value.
    Switch {
        /// The value.
        place: Place,
        /// Distinct tests, of which there is just one if they are overlapping.
        cases: Vec<Case<T>>,
        /// What to do if none holds, unless one must.
        default: Option<Step>,
    },
}

/// One outcome of a switch.
#[derive(Clone, Debug)]
pub struct Case<T> {
    /// The test that holds.
    pub test: T,
    /// The places that this brings into scope.
    pub fields: Vec<Place>,
    /// What follows.
    pub next: Step,
}

/// A step that is reached in several ways.
#[derive(Clone, Debug)]
pub struct Join {
    /// The step.
    pub step: Step,
    /// The places that it needs from whoever jumps to it, the scrutinee aside.
    pub inputs: Vec<Place>,
}

/// A value that no arm matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Example<T> {
    /// Any value.
    Any,
    /// One that passes this test, with these fields.
    Passing(T, Vec<Example<T>>),
    /// One that passes none of these tests.
    Failing(Vec<T>),
}

/// A decision tree whose repeated subtrees are shared. Index it with a [`Step`].
#[derive(Clone, Debug)]
pub struct Plan<T> {
    /// A step comes after all that follow it.
    steps: PrimaryMap<Step, Decision<T>>,
    start: Step,
    joins: Vec<Join>,
    arm_uses: Vec<usize>,
    exact: bool,
}

impl<T> Decision<T> {
    fn successors(&self) -> impl Iterator<Item = Step> {
        let (cases, last) = match self {
            Decision::Fail => (&[][..], None),
            Decision::Choose { declined, .. } => (&[][..], *declined),
            Decision::Name { next, .. } => (&[][..], Some(*next)),
            Decision::Switch { cases, default, .. } => (&cases[..], *default),
        };
        cases.iter().map(|case| case.next).chain(last)
    }
}

impl<T: Clone> Plan<T> {
    pub(crate) fn new(
        steps: PrimaryMap<Step, Decision<T>>,
        start: Step,
        arm_count: usize,
        exact: bool,
    ) -> Self {
        let mut arm_uses = vec![0; arm_count];
        let mut entries = SecondaryMap::<Step, usize>::new();
        entries[start] = 1;
        for (step, decision) in steps.iter().rev() {
            if entries[step] > 0 {
                decision.successors().for_each(|next| entries[next] += 1);
                if let Decision::Choose { arm, .. } = *decision {
                    arm_uses[arm] += 1;
                }
            }
        }
        let mut needs = SecondaryMap::new();
        let mut joins = Vec::new();
        for (step, decision) in &steps {
            needs[step] = inputs(decision, &needs);
            if entries[step] > 1 {
                joins.push(Join {
                    step,
                    inputs: needs[step].iter().copied().collect(),
                });
            }
        }
        Plan {
            steps,
            start,
            joins,
            arm_uses,
            exact,
        }
    }

    /// The first step.
    pub fn start(&self) -> Step {
        self.start
    }

    /// The shared steps. Each jumps only to those before it, so the first is bound outermost.
    pub fn joins(&self) -> &[Join] {
        &self.joins
    }

    /// The join point to jump to instead of taking `step`, if it is shared.
    pub fn join_at(&self, step: Step) -> Option<&Join> {
        let index = self
            .joins
            .binary_search_by_key(&step, |join| join.step)
            .ok()?;
        Some(&self.joins[index])
    }

    /// How many steps choose `arm`: none if it is unreachable, several if it needs a join point.
    pub fn uses(&self, arm: usize) -> usize {
        self.arm_uses[arm]
    }

    /// How many steps there are, which is a measure of the code.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// A value that no arm matches, supposing that every guard is false.
    pub fn missing(&self) -> Option<Example<T>> {
        let mut may_fail = SecondaryMap::<Step, bool>::new();
        for (step, decision) in &self.steps {
            may_fail[step] = matches!(decision, Decision::Fail)
                || decision.successors().any(|next| may_fail[next]);
        }
        if !self.exact || !may_fail[self.start] {
            return None;
        }
        let mut answers = FxHashMap::default();
        let mut step = self.start;
        while let Some(next) = self[step].successors().find(|&next| may_fail[next]) {
            if let Decision::Switch { place, cases, .. } = &self[step] {
                answers.insert(
                    *place,
                    cases
                        .iter()
                        .find(|case| case.next == next)
                        .ok_or(&cases[..]),
                );
            }
            step = next;
        }
        Some(example(Place::SCRUTINEE, &answers))
    }
}

/// The places that a decision reads and does not bind, given those of its successors.
fn inputs<T>(
    decision: &Decision<T>,
    needs: &SecondaryMap<Step, BTreeSet<Place>>,
) -> BTreeSet<Place> {
    let mut places = BTreeSet::new();
    match decision {
        Decision::Fail => {}
        Decision::Choose {
            bindings, declined, ..
        } => {
            places.extend(bindings.iter().map(|binding| binding.1));
            places.extend(declined.iter().flat_map(|&next| &needs[next]));
        }
        Decision::Name { name, place, next } => {
            places.extend(needs[*next].iter().filter(|&at| at != name).chain([place]));
        }
        Decision::Switch {
            place,
            cases,
            default,
        } => {
            places.insert(*place);
            for Case { fields, next, .. } in cases {
                places.extend(
                    needs[*next]
                        .iter()
                        .filter(|at| fields.binary_search(at).is_err()),
                );
            }
            places.extend(default.iter().flat_map(|&next| &needs[next]));
        }
    }
    places.remove(&Place::SCRUTINEE);
    places
}

/// For each place on a path, the case that was taken, or else all those that were not.
type Answers<'p, T> = FxHashMap<Place, Result<&'p Case<T>, &'p [Case<T>]>>;

fn example<T: Clone>(place: Place, answers: &Answers<T>) -> Example<T> {
    match answers.get(&place) {
        None => Example::Any,
        Some(Ok(case)) => with_stack(|| {
            let fields = case.fields.iter().map(|&field| example(field, answers));
            Example::Passing(case.test.clone(), fields.collect())
        }),
        Some(Err(cases)) => Example::Failing(cases.iter().map(|case| case.test.clone()).collect()),
    }
}

impl<T> Index<Step> for Plan<T> {
    type Output = Decision<T>;

    fn index(&self, step: Step) -> &Decision<T> {
        &self.steps[step]
    }
}
