//! The interpreter, `-O0`, optimised code and collection at every allocation agree, on both targets.
//!
//! Starting a linker and an emulator takes longer than compiling a random program, so programs are
//! joined into batches. One that fails ends its batch.

use std::collections::HashSet;
use std::path::Path;

use sheer::Target;

use crate::compare::{Way, check, interpret};
use crate::generate::{self, DECLARATIONS, Forms};
use crate::machine::Machine;

const BATCH: usize = 20;
const MOST_STEPS: u64 = 50_000;

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

#[test]
fn strict_programs_mean_the_same_everywhere() {
    run(Forms::ALL);
}

#[test]
fn programs_without_suspensions_mean_the_same_everywhere() {
    run(Forms::EAGER);
}

#[test]
fn lazy_programs_mean_the_same_everywhere() {
    run(Forms::LAZY);
}

#[test]
fn lazy_programs_with_handlers_mean_the_same_everywhere() {
    run(Forms::LAZY_CATCHING);
}

/// Runs a quarter of `RANDOM_PROGRAMS`, from the seed `RANDOM_SEED` on.
fn run(forms: Forms) {
    let machines: Vec<Machine> = Target::ALL.into_iter().filter_map(Machine::find).collect();
    let ways = machines
        .iter()
        .flat_map(|machine| [true, false].map(|optimise| Way { machine, optimise }));
    let ways: Vec<Way> = ways.collect();
    let (wanted, first) = (
        setting("RANDOM_PROGRAMS", 240).div_ceil(4),
        setting("RANDOM_SEED", 0),
    );
    let (mut batch, mut compared, mut failing) = (Vec::new(), 0, 0);
    for seed in first..first + 4 * wanted {
        let text = generate::program(seed, forms, &HashSet::new()).text;
        let Some(behaviour) = interpret(&check(&text), MOST_STEPS) else {
            continue;
        };
        let fails = behaviour.status != 0;
        if fails && batch.len() + 1 < BATCH {
            continue;
        }
        batch.push((seed, text));
        (compared, failing) = (compared + 1, failing + u64::from(fails));
        if batch.len() == BATCH || compared == wanted {
            compare_batch(&std::mem::take(&mut batch), forms, &ways);
        }
        if compared == wanted {
            return println!(
                "{compared} programs agree, of which {failing} fail; the last seed is {seed}"
            );
        }
    }
    panic!(
        "only {compared} of {} programs run to their end",
        4 * wanted
    );
}

fn difference(text: &str, forms: Forms, way: Way) -> Option<String> {
    let checked = check(text);
    let expected = interpret(&checked, BATCH as u64 * MOST_STEPS)?;
    way.difference(&checked, &expected, forms.lazy)
}

fn compare_batch(batch: &[(u64, String)], forms: Forms, ways: &[Way]) {
    let join =
        |programs: &[(u64, String)]| -> String { programs.iter().map(|one| &*one.1).collect() };
    let checked = check(&join(batch));
    assert!(!(forms.lazy && checked.may_nest_suspensions()));
    let expected = interpret(&checked, u64::MAX).expect("each of them ends");
    let differs = |way: &&Way| way.difference(&checked, &expected, forms.lazy).is_some();
    let Some(&way) = ways.iter().find(differs) else {
        return;
    };
    let still_differs = |text: &str| difference(text, forms, way).is_some();
    let mut culprits = batch.to_vec();
    for index in (0..culprits.len()).rev() {
        let program = culprits.remove(index);
        if !still_differs(&join(&culprits)) {
            culprits.insert(index, program);
        }
    }
    for index in 0..culprits.len() {
        let (before, after) = (join(&culprits[..index]), join(&culprits[index + 1..]));
        let fails = |text: &str| still_differs(&format!("{before}{text}{after}"));
        culprits[index].1 = shrink(culprits[index].0, forms, fails);
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{}.fz", batch[0].0));
    std::fs::write(&path, format!("{DECLARATIONS}{}", join(&culprits))).unwrap();
    let difference = difference(&join(&culprits), forms, way).unwrap_or_default();
    panic!("{}: {difference}", path.display());
}

/// Prunes each node whose loss leaves a shorter program that still `fails`.
fn shrink(seed: u64, forms: Forms, fails: impl Fn(&str) -> bool) -> String {
    let (mut pruned, mut tried) = (HashSet::new(), HashSet::new());
    let mut best = generate::program(seed, forms, &pruned);
    while let Some(&node) = best.nodes.iter().find(|&&node| tried.insert(node)) {
        pruned.insert(node);
        let smaller = generate::program(seed, forms, &pruned);
        if smaller.text.len() < best.text.len() && fails(&smaller.text) {
            best = smaller;
        } else {
            pruned.remove(&node);
        }
    }
    best.text
}

/// The passes that add code or variables to some batch, and `stub` if code is set aside.
fn reached(forms: Forms, batches: u64) -> HashSet<&'static str> {
    let mut reached = HashSet::new();
    for batch in 0..batches {
        let texts =
            (batch * 100..).map(|seed| generate::program(seed, forms, &HashSet::new()).text);
        let ends =
            |text: &String| interpret(&check(text), MOST_STEPS).is_some_and(|it| it.status == 0);
        let text: String = texts.filter(ends).take(BATCH).collect();
        let mut program = sheer_erase::erase(&check(&text)).unwrap();
        let mut before = (program.size(), program.vars.len());
        sheer_optimise::optimise(&mut program, |pass, program| {
            let after = (program.size(), program.vars.len());
            reached.extend((std::mem::replace(&mut before, after) != after).then_some(pass.name));
            let mut functions = program.reachable().into_iter();
            let has_stub = functions.any(|func| program.functions[func].stub().is_some());
            reached.extend(has_stub.then_some("stub"));
        });
    }
    reached
}

#[test]
fn batches_reach_the_passes_that_need_special_shapes() {
    let eager = ["stub", "specialise-groups", "worker-wrapper"];
    let lazy = [
        "stub",
        "specialise-groups",
        "fusion",
        "full-laziness",
        "full-laziness-late",
    ];
    for (forms, wanted) in [(Forms::EAGER, &eager[..]), (Forms::LAZY, &lazy)] {
        let reached = reached(forms, 4);
        assert!(
            wanted.iter().all(|name| reached.contains(name)),
            "{reached:?}"
        );
    }
}

#[test]
fn a_failure_shrinks_to_a_few_lines() {
    let fails = |text: &str| text.contains("#fsqrt");
    let forms = Forms {
        numbers: false,
        loops: false,
        ..Forms::ALL
    };
    let text = |seed| generate::program(seed, forms, &HashSet::new()).text;
    let seed = (0..)
        .find(|&seed| text(seed).len() > 4000 && fails(&text(seed)))
        .unwrap();
    let shrunk = shrink(seed, forms, fails);
    check(&shrunk);
    assert!(fails(&shrunk) && shrunk.len() < 1000, "{shrunk}");
}
