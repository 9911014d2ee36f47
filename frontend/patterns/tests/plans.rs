//! Plans choose the arm that trying each in turn would, and stay small.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use sheer_patterns::{
    Arm, Decision, Example, Form, Pattern, Patterns, Place, Plan, Siblings, Test,
};

/// The constructor with this index, out of this many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Constructor(usize, usize);

impl Test for Constructor {
    fn siblings(&self) -> Siblings {
        Siblings::Finite(self.1)
    }
}

const NO: Constructor = Constructor(0, 3);
const YES: Constructor = Constructor(1, 3);
const PAIR: Constructor = Constructor(2, 3);

#[derive(Clone, Debug, PartialEq)]
struct Value(Constructor, Vec<Value>);

#[derive(Clone, Debug)]
enum Written {
    Any,
    Test(Constructor, Vec<Written>),
    /// `P as x`, where `x` is variable 0.
    Named(Box<Written>),
    Or(Vec<Written>),
}

impl Written {
    fn add_to(&self, patterns: &mut Patterns<Constructor>) -> Pattern {
        let mut all = |parts: &[Written]| parts.iter().map(|part| part.add_to(patterns)).collect();
        let form = match self {
            Written::Any => Form::Any,
            Written::Test(test, parts) => Form::Test(*test, all(parts)),
            Written::Or(parts) => Form::Or(all(parts)),
            Written::Named(inner) => {
                Form::Both(inner.add_to(patterns), patterns.add(Form::Bind(0)))
            }
        };
        patterns.add(form)
    }

    /// The values that it names, if it matches.
    fn matches(&self, value: &Value) -> Option<Vec<Value>> {
        match self {
            Written::Any => Some(Vec::new()),
            Written::Test(test, _) if *test != value.0 => None,
            Written::Test(_, parts) => {
                let named = parts
                    .iter()
                    .zip(&value.1)
                    .map(|(part, field)| part.matches(field));
                named
                    .collect::<Option<Vec<_>>>()
                    .map(|named| named.concat())
            }
            Written::Or(parts) => parts.iter().find_map(|part| part.matches(value)),
            Written::Named(inner) => Some([inner.matches(value)?, vec![value.clone()]].concat()),
        }
    }
}

fn compile(rows: &[(Written, bool)]) -> Plan<Constructor> {
    let mut patterns = Patterns::default();
    let arm = |(written, guarded): &(Written, bool)| Arm {
        pattern: written.add_to(&mut patterns),
        guarded: *guarded,
    };
    let arms: Vec<_> = rows.iter().map(arm).collect();
    patterns.compile(&arms)
}

/// The arms whose patterns the plan finds to match, with what each names, if every guard is false.
fn run(plan: &Plan<Constructor>, value: &Value) -> Vec<(usize, Vec<Value>)> {
    let mut places = HashMap::from([(Place::SCRUTINEE, value)]);
    let (mut next, mut chosen) = (Some(plan.start()), Vec::new());
    while let Some(step) = next {
        if let Some(join) = plan.join_at(step) {
            places.retain(|place, _| *place == Place::SCRUTINEE || join.inputs.contains(place));
        }
        next = match &plan[step] {
            Decision::Fail => None,
            Decision::Choose {
                arm,
                bindings,
                declined,
            } => {
                chosen.push((
                    *arm,
                    bindings
                        .iter()
                        .map(|(_, place)| places[place].clone())
                        .collect(),
                ));
                *declined
            }
            Decision::Name { name, place, next } => {
                places.insert(*name, places[place]);
                Some(*next)
            }
            Decision::Switch {
                place,
                cases,
                default,
            } => {
                let Value(constructor, fields) = places[place];
                let case = cases.iter().find(|case| case.test == *constructor);
                places.extend(
                    case.iter()
                        .flat_map(|case| case.fields.iter().copied().zip(fields)),
                );
                Some(
                    case.map(|case| case.next)
                        .or(*default)
                        .expect("a switch has a way on"),
                )
            }
        };
    }
    chosen
}

fn values(depth: usize) -> Vec<Value> {
    let parts = if depth == 0 {
        Vec::new()
    } else {
        values(depth - 1)
    };
    let pairs = parts.iter().flat_map(|a| {
        parts
            .iter()
            .map(|b| Value(PAIR, vec![a.clone(), b.clone()]))
    });
    [Value(NO, Vec::new()), Value(YES, Vec::new())]
        .into_iter()
        .chain(pairs)
        .collect()
}

fn instance(example: &Example<Constructor>) -> Value {
    match example {
        Example::Any => Value(NO, Vec::new()),
        Example::Passing(test, fields) => Value(*test, fields.iter().map(instance).collect()),
        Example::Failing(tests) => values(1)
            .into_iter()
            .find(|value| !tests.contains(&value.0))
            .unwrap(),
    }
}

fn written(depth: usize) -> BoxedStrategy<Written> {
    let leaf = |constructor| Just(Written::Test(constructor, Vec::new()));
    let mut plain = prop_oneof![Just(Written::Any), leaf(NO), leaf(YES)].boxed();
    if depth > 0 {
        let pair = prop::collection::vec(written(depth - 1), 2)
            .prop_map(|parts| Written::Test(PAIR, parts));
        plain = prop_oneof![1 => plain, 3 => pair].boxed();
    }
    let either = prop::collection::vec(plain.clone(), 2).prop_map(Written::Or);
    let named = plain
        .clone()
        .prop_map(|inner| Written::Named(Box::new(inner)));
    prop_oneof![4 => plain, 1 => either, 1 => named].boxed()
}

#[test]
fn plans_agree_with_trying_each_arm() {
    let values = values(3);
    let sorted = |named: &[Value]| {
        let mut shown: Vec<_> = named.iter().map(|value| format!("{value:?}")).collect();
        shown.sort();
        shown
    };
    let config = Config {
        cases: 150,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let rows = prop::collection::vec((written(2), prop::bool::weighted(0.25)), 1..7);
    let result = runner.run(&rows, |rows| {
        let plan = compile(&rows);
        let (mut reached, mut covered) = (vec![false; rows.len()], true);
        for value in &values {
            let mut expected: Vec<_> = rows
                .iter()
                .enumerate()
                .filter_map(|(arm, row)| Some((arm, row.0.matches(value)?)))
                .collect();
            let last = expected.iter().position(|&(arm, _)| !rows[arm].1);
            expected.truncate(last.map_or(usize::MAX, |last| last + 1));
            let actual = run(&plan, value);
            prop_assert_eq!(actual.len(), expected.len());
            for (actual, expected) in actual.iter().zip(&expected) {
                prop_assert_eq!(actual.0, expected.0);
                prop_assert!(actual.1 == expected.1 || sorted(&actual.1) == sorted(&expected.1));
                reached[actual.0] = true;
            }
            covered &= last.is_some();
        }
        prop_assert_eq!(
            (0..rows.len())
                .map(|arm| plan.uses(arm) > 0)
                .collect::<Vec<_>>(),
            reached
        );
        prop_assert_eq!(plan.missing().is_none(), covered);
        if let Some(value) = plan.missing().as_ref().map(instance) {
            prop_assert!(
                rows.iter()
                    .all(|(written, guarded)| *guarded || written.matches(&value).is_none())
            );
        }
        Ok(())
    });
    result.unwrap();
}

/// A row over a tuple of `width` booleans that asks for `true` in some columns.
fn booleans(width: usize, columns: &[usize]) -> (Written, bool) {
    let column = |index| match columns.contains(&index) {
        true => Written::Test(Constructor(1, 2), Vec::new()),
        false => Written::Any,
    };
    (
        Written::Test(Constructor(0, 1), (0..width).map(column).collect()),
        false,
    )
}

#[test]
fn sixty_four_booleans_take_two_switches_a_row() {
    let rows: Vec<_> = (0..32).map(|row| booleans(64, &[row, row + 32])).collect();
    let plan = compile(&rows);
    assert_eq!(plan.size(), 2 + 3 * 32);
    assert!(plan.missing().is_some());
}

#[test]
fn a_match_with_no_small_tree_tries_each_arm_in_turn() {
    // The first rows fix each early column in passing, and the last ones need them all again.
    let early = (0..40).map(|row| booleans(120, &[row, row + 40]));
    let rows: Vec<_> = early
        .chain((0..40).map(|row| booleans(120, &[row, row + 80])))
        .collect();
    let plan = compile(&rows);
    assert_eq!(plan.size(), 1 + 4 * rows.len());
    let column = |index| {
        Value(
            Constructor(usize::from(index == 7 || index == 87), 2),
            Vec::new(),
        )
    };
    let value = Value(Constructor(0, 1), (0..120).map(column).collect());
    assert_eq!(run(&plan, &value), [(47, Vec::new())]);
}

#[test]
fn six_thousand_constructors_take_one_switch() {
    let row = |index| (Written::Test(Constructor(index, 6000), Vec::new()), false);
    let plan = compile(&(1..6000).map(row).collect::<Vec<_>>());
    assert_eq!(plan.size(), 6001);
    assert!(matches!(plan.missing(), Some(Example::Failing(tests)) if tests.len() == 5999));
}
