//! Whatever is done to a program, it is either refused with a message or gives Core that checks
//! and does not get stuck.
//!
//! Each mutant is a test case with a few of its words changed. `MUTANTS=100000` makes more.

mod support;

use std::panic::catch_unwind;
use std::path::Path;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_r1ml::Options;
use sheer_r1ml::syntax::{Arena, Dialect, parse};
use sheer_source::Sources;

/// The name and the text of each case that imports nothing.
fn cases() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let entries = ["r1ml", "1ml", "modules"]
        .into_iter()
        .flat_map(|folder| root.join(folder).read_dir().unwrap());
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().path().display().to_string())
        .collect();
    names.retain(|name| name.ends_with("1ml"));
    names.sort();
    let cases = names
        .into_iter()
        .map(|name| (std::fs::read_to_string(&name).unwrap(), name));
    cases
        .filter(|(text, _)| !text.contains("import "))
        .map(|(text, name)| (name, text))
        .collect()
}

/// Runs of letters, runs of symbols, and single characters.
fn words(text: &str) -> Vec<&str> {
    let class = |byte: &u8| {
        (
            byte.is_ascii_alphanumeric() || !byte.is_ascii(),
            b"=>-:|<+".contains(byte),
        )
    };
    let runs = text
        .as_bytes()
        .chunk_by(|a, b| class(a) == class(b) && class(a) != (false, false));
    runs.map(|run| str::from_utf8(run).unwrap()).collect()
}

fn mutate(text: &str, random: &mut TestRng) -> String {
    let code: Vec<_> = text
        .lines()
        .filter(|line| !line.trim_start().starts_with(";;"))
        .collect();
    let code = code.join("\n");
    let mut words = words(&code);
    let is_name = |word: &str| word.starts_with(char::is_alphanumeric);
    let solid: Vec<_> = (0..words.len())
        .filter(|&at| !words[at].trim().is_empty())
        .collect();
    for _ in 0..random.random_range(1..3) {
        let place = random.random_range(0..solid.len());
        let near = (place + random.random_range(0..80))
            .saturating_sub(40)
            .min(solid.len() - 1);
        let (at, other) = (solid[place], words[solid[near]]);
        words[at] = match (words[at], random.random_range(0..8)) {
            (":", 0..6) => ":>",
            (":>", 0..6) => ":",
            ("->", 0..6) => "=>",
            ("=>", 0..3) => "->",
            (word, 0) if is_name(word) => "_",
            (word, 1) if is_name(word) => "(fail \"\")",
            (_, 2) => "",
            (word, _) if is_name(word) == is_name(other) => other,
            (word, _) => word,
        };
    }
    words.concat()
}

/// Compiles a mutant, and runs it for a while if it is accepted. The interpreter panics if a value
/// is not of its type. Gives how many steps it ran for, or else the messages.
fn compile_and_run(name: &str, mutant: &str) -> Result<u64, String> {
    let options = Options {
        signature: true,
        ..Options::default()
    };
    let (compiled, messages) = support::compile(&[(name, mutant)], options);
    let (mut sources, arena) = (Sources::new(), Arena::new());
    let signature = format!("type S = {{\n{}}}", compiled.signature);
    let file = sources.add("signature.r1ml", signature.as_bytes()).unwrap();
    let is_readable = parse(&arena, &sources[file], Dialect::Recursive)
        .errors
        .is_empty();
    assert!(is_readable || name.ends_with(".1ml"), "{signature}");
    let checked = sheer_core::check(compiled.program.ok_or(messages)?).unwrap();
    let (stack, heap) = (1 << 20, 16 << 20);
    let mut host = MemoryHost::default();
    Ok(
        eval::run_for(&checked, &mut host, Limits { stack, heap }, 200_000)
            .steps
            .total,
    )
}

#[test]
fn the_tree_of_a_mutant_loses_no_text() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    for (name, text) in cases().iter().cycle().take(2000) {
        let mutant = format!("(; first ;) {} ;; last", mutate(text, &mut random));
        let (mut sources, arena) = (Sources::new(), Arena::new());
        let file = sources.add(name, mutant.as_bytes()).unwrap();
        let parsed = parse(&arena, &sources[file], Dialect::of_file(name));
        let bindings = parsed.bindings.iter().map(|binding| binding.span);
        let mut rest = mutant.clone().into_bytes();
        for span in bindings.chain(parsed.comments.iter().map(|comment| comment.span)) {
            rest[sources[file].range(span)].fill(b' ');
        }
        assert!(rest.iter().all(|byte| b" \t\n;".contains(byte)), "{mutant}");
    }
}

#[test]
fn mutants_are_refused_or_check() {
    let count = std::env::var("MUTANTS").map_or(2000, |count| count.parse().unwrap());
    let (cases, mut random) = (cases(), TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (mut accepted, mut failures) = (0, Vec::new());
    for (name, text) in cases.iter().cycle().take(count) {
        let mutant = mutate(text, &mut random);
        match catch_unwind(|| compile_and_run(name, &mutant)) {
            Ok(Ok(steps)) => accepted += usize::from(steps > 0),
            Ok(Err(messages)) => assert!(messages.contains("error: "), "{mutant}"),
            Err(_) => {
                let changed: Vec<_> = mutant.lines().filter(|line| !text.contains(line)).collect();
                failures.push(format!("{name}: {}", changed.join("\n")));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(
        accepted > count / 50,
        "only {accepted} mutants reach the interpreter"
    );
}
