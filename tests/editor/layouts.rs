//! Formatting every R1ML and 1ML source of the repository, as it is and in seeded other layouts.

use std::fs;
use std::path::{Path, PathBuf};

use sheer::source::Sources;
use sheer::{Frontend, is_formattable, sources_in};
use sheer_index::{Class, Token};
use sheer_r1ml::syntax::{Arena, Dialect, parse, tokens};

fn lexed(name: &str, text: &str) -> Vec<Token> {
    let mut sources = Sources::new();
    let file = sources.add(name, text.as_bytes()).unwrap();
    tokens(&sources[file])
}

/// The words of all the comments, in order.
fn comments(name: &str, text: &str) -> Vec<String> {
    let comments = lexed(name, text)
        .into_iter()
        .filter(|it| it.class == Class::Comment);
    let words = comments.flat_map(|it| text[it.range].split_whitespace());
    words.map(String::from).collect()
}

/// `text` with other white space between its tokens, and with more comments.
fn scrambled(name: &str, text: &str, random: &mut fastrand::Rng) -> String {
    let (mut new, mut end, mut holes, mut after_comment) = (String::new(), 0, 0, false);
    let (rarity, has_comments) = ([1, 4, 30][random.usize(..3)], random.bool());
    for (index, token) in lexed(name, text).into_iter().enumerate() {
        let gap = &text[end..token.range.start];
        new += &match random.usize(..if has_comments { 9 } else { 5 }) {
            _ if holes > 0 || after_comment => gap.into(),
            _ if random.usize(..rarity) > 0 => gap.into(),
            0 | 1 => " ".into(),
            2 => " \t ".into(),
            3 => "\n".into(),
            4 => "  \n\n\n      ".into(),
            5 => format!(" ;; c{index}\n"),
            6 => format!("\n\n;; c{index}\n\n"),
            7 => format!(" (; c{index} ;) "),
            _ => format!("\n(; c{index}\n  more ;) "),
        };
        let spelling = &text[token.range.clone()];
        if token.class == Class::Text {
            holes -= usize::from(holes > 0 && gap.is_empty() && new.ends_with('}'));
            holes += usize::from(spelling.ends_with('\\'));
        }
        new += spelling;
        (end, after_comment) = (token.range.end, token.class == Class::Comment);
    }
    new + &text[end..]
}

/// The Core of the program at `path`, if it has no errors.
fn core(path: &Path) -> Option<String> {
    let checked = Frontend::default().check(&[path.to_owned()]).ok()?;
    Some(sheer::core::print(checked.program()))
}

fn format(name: &str, text: &str) -> String {
    let formatted = sheer::format(&mut Sources::new(), name, text.as_bytes());
    formatted.unwrap_or_else(|errors| panic!("{name}: {}\n{text}", errors[0]))
}

/// The text of the file at `path` as the compiler reads it, if it parses.
fn parsed_text(path: &Path) -> Option<String> {
    let (mut sources, name) = (Sources::new(), path.to_str().unwrap());
    let file = sources.add(name, &fs::read(path).unwrap()).ok()?;
    let is_parsed = parse(&Arena::new(), &sources[file], Dialect::of_file(name))
        .errors
        .is_empty();
    is_parsed.then(|| sources[file].text().into())
}

/// `LAYOUTS=100` tries that many for each file.
#[test]
fn formatting_is_stable_and_keeps_the_comments_and_the_core() {
    let (root, copy) = (
        Path::new(env!("CARGO_MANIFEST_DIR")),
        tempfile::tempdir().unwrap(),
    );
    let mut files: Vec<(PathBuf, String)> = Vec::new();
    for path in sources_in(root, usize::MAX).map(Result::unwrap) {
        let copied = copy.path().join(path.strip_prefix(root).unwrap());
        fs::create_dir_all(copied.parent().unwrap()).unwrap();
        fs::copy(&path, &copied).unwrap();
        files.extend(
            is_formattable(&path)
                .then(|| parsed_text(&path))
                .flatten()
                .map(|text| (copied, text)),
        );
    }
    let cores: Vec<_> = files.iter().map(|(path, _)| core(path)).collect();
    assert!(cores.iter().flatten().count() > 100);
    let layouts = std::env::var("LAYOUTS").map_or(6, |count| count.parse().unwrap());
    for seed in 0..=layouts {
        let mut random = fastrand::Rng::with_seed(seed);
        for (path, text) in &files {
            let name = path.to_str().unwrap();
            let text = if seed == 0 {
                text.clone()
            } else {
                scrambled(name, text, &mut random)
            };
            let once = format(name, &text);
            let twice = format(name, &once);
            if once != twice {
                let line = once
                    .lines()
                    .zip(twice.lines())
                    .position(|(a, b)| a != b)
                    .unwrap_or(0);
                let near = |text: &str| {
                    Vec::from_iter(text.lines().skip(line.saturating_sub(6)).take(12)).join("\n")
                };
                panic!(
                    "{name} in layout {seed} was\n{}\nand became\n{}",
                    near(&once),
                    near(&twice)
                );
            }
            assert_eq!(
                comments(name, &once),
                comments(name, &text),
                "{name} in layout {seed}"
            );
            fs::write(path, once).unwrap();
        }
        // Checking takes far longer than formatting, so each other layout checks its share.
        for (index, ((path, _), before)) in files.iter().zip(&cores).enumerate() {
            if seed == 0 || index as u64 % layouts == seed - 1 {
                assert!(
                    core(path) == *before,
                    "{} in layout {seed} has other Core",
                    path.display()
                );
            }
        }
    }
}
