//! Embeds the library's files, and writes the tables that `Data.Char` searches.

use std::fs;
use std::path::{Path, PathBuf};

use unicode_general_category::get_general_category;

/// In the order of Haskell's `GeneralCategory`.
const CATEGORIES: &str = "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po \
                          Sm Sc Sk So Zs Zl Zp Cc Cf Cs Co Cn";

fn main() {
    println!("cargo::rerun-if-changed=library");
    let folder = |variable| PathBuf::from(std::env::var_os(variable).expect("Cargo sets it"));
    let (root, output) = (
        folder("CARGO_MANIFEST_DIR").join("library"),
        folder("OUT_DIR"),
    );
    let write =
        |name, bytes: &[u8]| fs::write(output.join(name), bytes).expect("it can be written");
    let mut paths = files(&root);
    paths.sort_by(|one, other| one.as_os_str().cmp(other.as_os_str()));
    let entry = |path: &PathBuf| {
        let name = path.strip_prefix(&root).expect("it was found there");
        format!("({name:?}, include_str!({path:?})),")
    };
    let entries: String = paths.iter().map(entry).collect();
    write("library.rs", format!("&[{entries}]").as_bytes());
    write("categories", &categories());
    write("upper_case", &mapping(|c| simple_upper_case(c).into()));
    write(
        "lower_case",
        &mapping(|c| c.to_lowercase().next().unwrap_or(c).into()),
    );
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("the library can be read");
    let paths = entries.map(|entry| entry.expect("the library can be read").path());
    let below = |path: PathBuf| {
        if path.is_dir() {
            files(&path)
        } else {
            vec![path]
        }
    };
    paths.flat_map(below).collect()
}

/// A table's row: a code point and a value, in three bytes each, the most significant first.
fn row(code: u32, value: u32) -> Vec<u8> {
    [&code.to_be_bytes()[1..], &value.to_be_bytes()[1..]].concat()
}

/// A row for the start of each run of one category.
fn categories() -> Vec<u8> {
    let (mut table, mut current) = (Vec::new(), "");
    for code in 0..=char::MAX.into() {
        let name = char::from_u32(code).map_or("Cs", |c| get_general_category(c).abbreviation());
        if name != current {
            let index = CATEGORIES.split(' ').position(|one| one == name);
            table.extend(row(code, index.expect("it is a category") as u32));
            current = name;
        }
    }
    table
}

/// A row for NUL, and for each character that changes.
fn mapping(change: impl Fn(char) -> u32) -> Vec<u8> {
    let changed = ('\0'..=char::MAX).filter(|&c| c == '\0' || change(c) != c.into());
    changed.flat_map(|c| row(c.into(), change(c))).collect()
}

/// Rust gives the full mapping. Where that is several letters, only Greek's iota subscripts have a simple one.
fn simple_upper_case(c: char) -> char {
    let shifted = |distance| char::from_u32(u32::from(c) + distance).unwrap_or(c);
    match c {
        '\u{1F80}'..='\u{1F87}' | '\u{1F90}'..='\u{1F97}' | '\u{1FA0}'..='\u{1FA7}' => shifted(8),
        '\u{1FB3}' | '\u{1FC3}' | '\u{1FF3}' => shifted(9),
        _ if c.to_uppercase().len() > 1 => c,
        _ => c.to_uppercase().next().unwrap_or(c),
    }
}
