//! A damaged program is refused with a message, or gives Core that checks and does not get stuck.
//! Nothing panics.
//!
//! `MUTANTS=100000` tries more of them.

mod support;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_lazy::Extent;

const INTRUDERS: &[&str] = &[
    "undefined",
    "_",
    "[]",
    "id",
    "()",
    "Int",
    "a",
    "(exists z. z)",
    "!",
    "=",
    "0",
];

/// Changes one word to an intruder, to nothing, or to a word from a line close by, and says in which line.
fn damage(lines: &mut [String], random: &mut TestRng) -> usize {
    let line = random.random_range(0..lines.len());
    let words = |line: &str| -> Vec<_> {
        let parts = line.split(|c: char| c.is_whitespace() || "()[],".contains(c));
        parts
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    };
    let near: Vec<_> = lines[line.saturating_sub(2)..=line]
        .iter()
        .flat_map(|line| words(line))
        .collect();
    let own = words(&lines[line]);
    let old = &own[random.random_range(0..own.len())];
    let new = match random.random_range(0..8) {
        0 => "",
        1 | 2 => INTRUDERS[random.random_range(0..INTRUDERS.len())],
        _ => &near[random.random_range(0..near.len())],
    };
    let places: Vec<_> = lines[line]
        .match_indices(old.as_str())
        .map(|found| found.0)
        .collect();
    let at = places[random.random_range(0..places.len())];
    lines[line].replace_range(at..at + old.len(), new);
    line
}

/// Runs the program for a moment, if it is accepted. The interpreter panics if it gets stuck.
fn is_accepted(text: &str) -> bool {
    let Ok(accepted) = support::compile(text, Extent::Reached) else {
        return false;
    };
    let (stack, heap) = (1 << 20, 16 << 20);
    let mut host = MemoryHost::default();
    eval::run_for(
        &accepted.checked,
        &mut host,
        Limits { stack, heap },
        300_000,
    );
    true
}

#[test]
fn damaged_programs_are_refused_or_check() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let folders = ["tests/cases/lazy", "examples"]
        .map(|name| std::fs::read_dir(format!("{root}/{name}")).unwrap());
    let mut paths: Vec<_> = folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.retain(|path| {
        path.extension().is_some_and(|e| e == "hs") && !path.with_extension("err").exists()
    });
    paths.sort();
    let count = std::env::var("MUTANTS").map_or(600, |count| count.parse().unwrap());
    let (mut random, mut accepted, mut crashes) = (
        TestRng::deterministic_rng(RngAlgorithm::ChaCha),
        0,
        Vec::new(),
    );
    for path in paths.iter().cycle().take(count) {
        let text = std::fs::read_to_string(path).unwrap();
        let is_code =
            |line: &&str| line.contains(char::is_alphabetic) && !line.trim().starts_with("--");
        let mut lines: Vec<_> = text.lines().filter(is_code).map(str::to_owned).collect();
        let line = damage(&mut lines, &mut random);
        match std::panic::catch_unwind(|| is_accepted(&lines.join("\n"))) {
            Ok(is_accepted) => accepted += usize::from(is_accepted),
            Err(_) => crashes.push(format!("{}: `{}`", path.display(), lines[line])),
        }
    }
    assert_eq!(crashes, [""; 0]);
    assert!(
        accepted > count / 20,
        "only {accepted} reach the checker of Core"
    );
}
