//! Plans a match that has no small tree, by trying one arm after another.
//!
//! A place may be tested many times, but each part of each pattern takes one step. The alternatives
//! of an or-pattern go on to the same step, so each variable has one place, which they all name.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use sheer_source::with_stack;

use crate::plan::{Case, Decision, Place, Plan, Step};
use crate::{Arm, Form, Pattern, Patterns, Siblings, Test};

struct Backtracker<'p, T> {
    patterns: &'p Patterns<T>,
    steps: PrimaryMap<Step, Decision<T>>,
    places: PrimaryMap<Place, ()>,
    /// Those of the current arm.
    variables: FxHashMap<usize, Place>,
}

pub(crate) fn compile<T: Test>(patterns: &Patterns<T>, arms: &[Arm]) -> Plan<T> {
    let mut this = Backtracker {
        patterns,
        steps: PrimaryMap::new(),
        places: [()].into_iter().collect(),
        variables: FxHashMap::default(),
    };
    let mut next = this.steps.push(Decision::Fail);
    for (arm, &Arm { pattern, guarded }) in arms.iter().enumerate().rev() {
        // Its bindings are known only once the steps before it have been made.
        let chosen = this.steps.push(Decision::Fail);
        let start = this.attempt(Place::SCRUTINEE, pattern, chosen, next);
        this.steps[chosen] = Decision::Choose {
            arm,
            bindings: this.variables.drain().collect(),
            declined: guarded.then_some(next),
        };
        next = start;
    }
    Plan::new(this.steps, next, arms.len(), false)
}

impl<T: Test> Backtracker<'_, T> {
    /// The step that goes to `yes` if `place` matches, and otherwise to `no`.
    fn attempt(&mut self, place: Place, pattern: Pattern, yes: Step, no: Step) -> Step {
        let patterns = self.patterns;
        with_stack(|| match patterns.forms[pattern] {
            Form::Any => yes,
            Form::Bind(variable) => {
                let name = self.variables.entry(variable);
                let name = *name.or_insert_with(|| self.places.push(()));
                self.steps.push(Decision::Name {
                    name,
                    place,
                    next: yes,
                })
            }
            Form::Both(left, right) => {
                let yes = self.attempt(place, right, yes, no);
                self.attempt(place, left, yes, no)
            }
            Form::Or(ref alternatives) => (alternatives.iter()).rfold(no, |no, &alternative| {
                self.attempt(place, alternative, yes, no)
            }),
            Form::Test(ref test, ref parts) => {
                let fields: Vec<_> = parts.iter().map(|_| self.places.push(())).collect();
                let next = (fields.iter().zip(parts)).rfold(yes, |yes, (&field, &part)| {
                    self.attempt(field, part, yes, no)
                });
                let default = (test.siblings() != Siblings::Finite(1)).then_some(no);
                let test = test.clone();
                let cases = vec![Case { test, fields, next }];
                self.steps.push(Decision::Switch {
                    place,
                    cases,
                    default,
                })
            }
        })
    }
}
