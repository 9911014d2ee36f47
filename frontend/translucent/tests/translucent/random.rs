//! Whatever the elaborator accepts, the Core checker accepts, and it runs without going wrong.
//! [`load`] panics if Core refuses.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_translucent::Options;

use crate::load;

/// Writes a type twice: a subtype and a supertype, if what it forgets is not needed later.
struct Pairs {
    rng: Rng,
    /// The types in scope.
    types: Vec<String>,
    names: usize,
}

impl Pairs {
    fn below(&mut self, count: usize) -> usize {
        self.rng.usize(..count)
    }

    fn known(&mut self) -> String {
        let recent = self.below(self.types.len().min(4));
        self.types[self.types.len() - 1 - recent].clone()
    }

    /// Also gives the paths from a value of this type to its members.
    fn pair(&mut self, depth: u32) -> ([String; 2], Vec<String>) {
        let (scope, choice) = (self.types.len(), self.below(if depth == 0 { 1 } else { 6 }));
        self.names += 1;
        let name = format!("x{}", self.names);
        let pair = match choice {
            0 => {
                let ty = self.known();
                ([ty.clone(), ty], Vec::new())
            }
            1 => {
                let ([less, more], members) = self.pair(depth - 1);
                self.types
                    .extend(members.iter().map(|member| format!("{name}{member}")));
                let ([small, large], _) = self.pair(depth - 1);
                let arrow = |from, to| format!("(({name} : {from}) -> {to})");
                ([arrow(more, small), arrow(less, large)], Vec::new())
            }
            _ => self.sum(depth - 1),
        };
        self.types.truncate(scope);
        pair
    }

    fn sum(&mut self, depth: u32) -> ([String; 2], Vec<String>) {
        let (mut sides, mut members) = ([String::new(), String::new()], Vec::new());
        for _ in 0..1 + self.below(4) {
            self.names += 1;
            // The prefix keeps the order of labels from following the order of dependency.
            let label = format!("l{}_{}", self.below(3), self.names);
            let mut fields = if self.rng.bool() {
                let definition = match self.below(3) {
                    0 => self.pair(depth).0[0].clone(),
                    _ => self.known(),
                };
                members.push(format!(".{label}"));
                self.types.push(label.clone());
                let known = self.below(3);
                [0, 1].map(|side| match side < known {
                    true => format!("type {label} = {definition}, "),
                    false => format!("type {label}, "),
                })
            } else {
                let (types, inner) = self.pair(depth);
                members.extend(inner.iter().map(|member| format!(".{label}{member}")));
                self.types
                    .extend(inner.iter().map(|member| format!("{label}{member}")));
                types.map(|ty| format!("{label} : {ty}, "))
            };
            if self.below(12) == 0 {
                fields[1].clear();
            }
            sides = [0, 1].map(|side| sides[side].clone() + &fields[side]);
        }
        (sides.map(|fields| format!("{{{fields}}}")), members)
    }
}

#[test]
fn coercions_between_random_signatures_are_valid_core() {
    let (types, names) = (vec!["Int".to_owned(), "Text".to_owned()], 0);
    let mut pairs = Pairs {
        rng: Rng::with_seed(1),
        types,
        names,
    };
    let mut accepted = [0; 5];
    for _ in 0..400 {
        let ([small, large], _) = pairs.pair(3);
        let types = format!("type A = {small} type B = {large} let same = fun (x : B) => x");
        let uses = [
            "do fun (x : A) => (x : B)",
            "do fun (x : A) => same (same x)",
            "do fun (f : {} -> A) => same (f {})",
            "do fun (f : {} -> B) => let x = f {} in {one = x, two = same x}",
            "do fun (x : A) => (fun [a] (y : a) => y) [B] x",
        ];
        for (count, item) in accepted.iter_mut().zip(uses) {
            *count += usize::from(load(&[&types, item], Options::default()).is_ok());
        }
    }
    assert!(accepted.iter().all(|&count| count > 200), "{accepted:?}");
}

#[test]
fn damaged_programs_are_refused_or_run_safely() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/translucent");
    let mut paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "out"));
    paths.sort();
    let (mut rng, mut accepted) = (Rng::with_seed(1), 0);
    for path in paths {
        let text = fs::read_to_string(path.with_extension("tsum")).unwrap();
        let lines = text.lines().filter(|line| !line.starts_with("--"));
        let words: Vec<_> = lines.flat_map(|line| line.split(' ')).collect();
        for _ in 0..400 {
            let mut damaged = words.clone();
            damaged[rng.usize(..words.len())] = words[rng.usize(..words.len())];
            if let Ok(checked) = load(&[&damaged.join(" ")], Options::default()) {
                eval::run_for(
                    &checked,
                    &mut MemoryHost::default(),
                    Limits::default(),
                    10_000,
                );
                accepted += 1;
            }
        }
    }
    assert!(accepted > 50, "{accepted}");
}
