//! Leaves out of a match's gaps the values that its type rules out, as `Nil` for a `vec a (succ n)`.
//!
//! Each gap is typed as if it were a pattern. If its equalities contradict each other it becomes
//! one more row, and the next gap is looked for.

use sheer_patterns::{Arm, Example, Form, Pattern, Patterns};
use sheer_source::with_stack;

use super::{Coverage, Rows, Test};
use crate::types::{Origin, Type, find_case};

/// How many impossible gaps are looked through. A match with more is taken to have no other.
const GAP_LIMIT: usize = 1000;

impl<'a> Coverage<'a, '_> {
    /// A value of type `ty` that no row matches.
    pub(super) fn possible_gap(
        &mut self,
        rows: &Rows<'a>,
        ty: Type<'a>,
    ) -> Option<Example<Test<'a>>> {
        let (mut patterns, mut arms, outer) =
            (rows.patterns.clone(), rows.arms(), self.assumptions);
        for _ in 0..GAP_LIMIT {
            let gap = with_constructors(patterns.compile(&arms).missing()?);
            let is_possible = self.is_possible(&gap, ty);
            self.assumptions = outer;
            if is_possible {
                return Some(gap);
            }
            let pattern = as_pattern(gap, &mut patterns);
            arms.push(Arm {
                pattern,
                guarded: false,
            });
        }
        None
    }

    /// Assumes what the constructors in `example` say.
    fn is_possible(&mut self, example: &Example<Test<'a>>, ty: Type<'a>) -> bool {
        let (Example::Passing(test, parts), ty) = (example, self.subtyping().expose(ty)) else {
            return true;
        };
        let types: Vec<_> = match *test {
            Test::Record(labels) => labels.iter().map(|&label| ty.known_field(label)).collect(),
            Test::Constructor(name, field)
                if let Some(case) = find_case(field.ty.cases(), name) =>
            {
                let (own, arguments) = self.subtyping().data_instance(field.ty);
                if self.subtyping().unify(own, ty).is_err() {
                    return true;
                }
                let payload = (self.types).open_case(
                    case,
                    arguments,
                    self.assumptions.level,
                    Origin::Parameter,
                );
                let Some((_, axioms)) = self.subtyping().refine(&payload) else {
                    return false;
                };
                self.assumptions.axioms = axioms;
                payload.fields.into_iter().map(Some).collect()
            }
            _ => Vec::new(),
        };
        let mut parts = parts.iter().zip(types);
        with_stack(|| parts.all(|(part, ty)| ty.is_none_or(|ty| self.is_possible(part, ty))))
    }
}

/// `example`, with one of the other constructors wherever it says only which it has not.
fn with_constructors(example: Example<Test<'_>>) -> Example<Test<'_>> {
    match example {
        Example::Passing(test, parts) => Example::Passing(
            test,
            with_stack(|| parts.into_iter().map(with_constructors).collect()),
        ),
        Example::Failing(ref tests) if let Test::Constructor(_, field) = tests[0] => {
            let absent = field
                .ty
                .cases()
                .iter()
                .filter(|case| !tests.contains(&Test::Constructor(case.name, field)));
            absent
                .min_by_key(|case| case.position)
                .map_or(Example::Any, |case| {
                    Example::Passing(
                        Test::Constructor(case.name, field),
                        vec![Example::Any; case.fields.len()],
                    )
                })
        }
        other => other,
    }
}

fn as_pattern<'a>(example: Example<Test<'a>>, patterns: &mut Patterns<Test<'a>>) -> Pattern {
    let form = match example {
        Example::Passing(test, parts) => Form::Test(
            test,
            with_stack(|| {
                parts
                    .into_iter()
                    .map(|part| as_pattern(part, patterns))
                    .collect()
            }),
        ),
        Example::Any | Example::Failing(_) => Form::Any,
    };
    patterns.add(form)
}
