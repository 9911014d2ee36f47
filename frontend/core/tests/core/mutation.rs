//! Damaged programs: nothing panics, and whatever the checker still accepts does not go wrong in
//! the interpreter, which panics on a value of the wrong sort.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_core::{check, check_all, parse};
use sheer_source::Sources;

use crate::{cases, load, round_trip};

/// The words and the single signs of a program, each with the spaces after it.
fn pieces(source: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || "_#".contains(c);
    let (mut pieces, mut rest) = (Vec::new(), source);
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
        let after = rest[word.max(first.len_utf8())..].trim_start();
        pieces.push(&rest[..rest.len() - after.len()]);
        rest = after;
    }
    pieces
}

fn mutate(source: &str, how: u8, at: Index, from: Index) -> String {
    let mut pieces = pieces(source);
    let at = at.index(pieces.len());
    // A word of the same sort most often leaves a program that parses.
    let sort = |piece: &str| {
        piece
            .chars()
            .next()
            .map(|c| (c.is_lowercase(), c.is_uppercase(), c.is_numeric(), c == '#'))
    };
    let alike: Vec<_> = pieces
        .iter()
        .filter(|piece| sort(piece) == sort(pieces[at]))
        .collect();
    let other = format!("{} ", from.get(&alike));
    match how {
        0 => pieces.truncate(at),
        1 => drop(pieces.remove(at)),
        2 => pieces.insert(at, &other),
        _ => pieces[at] = &other,
    }
    pieces.concat()
}

/// Going on after an error changes neither the verdict nor the first error.
fn agrees_when_it_goes_on(source: &str) {
    let mut sources = Sources::new();
    let file = sources.add("test.fz", source.as_bytes());
    if let Ok(program) = file.and_then(|file| parse(&sources, &[file])) {
        let first = check_all(program.clone()).map_err(|mut all| all.remove(0).diagnostic);
        assert_eq!(first.err(), check(program).err(), "{source}");
    }
}

#[test]
fn what_is_accepted_does_not_go_wrong() {
    let without_comments = |source: &String| {
        let lines = source.split_inclusive('\n');
        lines.filter(|line| !line.starts_with("--")).collect()
    };
    let sources: Vec<String> = cases().iter().map(without_comments).collect();
    let config = Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let config = Config {
        cases: config.cases.max(10_000),
        ..config
    };
    let (accepted, limits) = (
        Cell::new(0),
        Limits {
            stack: 1 << 20,
            heap: 16 << 20,
        },
    );
    let mutants = (any::<Index>(), 0..10u8, any::<Index>(), any::<Index>()).prop_map(
        |(case, how, at, from)| mutate(&sources[case.index(sources.len())], how, at, from),
    );
    let result = TestRunner::new(config).run(&mutants.no_shrink(), |source| {
        agrees_when_it_goes_on(&source);
        if let Ok(checked) = load(&source) {
            let [first, second] = [&checked, &round_trip(&checked)].map(|checked| {
                let mut host = MemoryHost::default();
                eval::run_for(checked, &mut host, limits, 20_000);
                host.output
            });
            prop_assert_eq!(first, second);
            accepted.set(accepted.get() + 1);
        }
        Ok(())
    });
    result.unwrap();
    assert!(accepted.get() > 500, "only {} mutants ran", accepted.get());
}
