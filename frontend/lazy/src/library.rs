//! The library's source, which is part of the compiler.
//!
//! | Folder | Holds |
//! |---|---|
//! | `base` | one module in several files, which defines the Prelude and is read for every program |
//! | `include` | the files of GHC that a program may `#include` |
//! | `internal` | modules that only the library may import |
//! | `templates` | text that several modules include, each with its own macros |
//! | the others | the modules that a program may import, at the paths that their names spell |

/// The name of the base, which no program can import.
pub const BASE: &str = "Base";

/// The path and the text of each file, in the order of the paths.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The tables of `Data.Char`, which `build.rs` describes.
pub const UNICODE: [(&str, &[u8]); 3] = [
    (
        "categories",
        include_bytes!(concat!(env!("OUT_DIR"), "/categories")),
    ),
    (
        "upper_case",
        include_bytes!(concat!(env!("OUT_DIR"), "/upper_case")),
    ),
    (
        "lower_case",
        include_bytes!(concat!(env!("OUT_DIR"), "/lower_case")),
    ),
];

/// What hints name first, of several modules that export one name.
const COMMON: &[&str] = &[
    "Prelude",
    "Control.Monad",
    "Data.Char",
    "Data.List",
    "Data.Maybe",
];

/// Exports that give way where an import of the same name would make them ambiguous. Programs that
/// import both were accepted before the library had these.
const YIELDING: &[(&str, &str)] = &[
    ("Data.Map", MAP_LATECOMERS),
    ("Data.Map.Strict", MAP_LATECOMERS),
    (
        "Data.Map.Strict",
        "fromAscList intersectionWith mapMaybe mapMaybeWithKey traverseWithKey unionsWith",
    ),
    (
        "Data.Set",
        "drop findIndex fold foldl foldr' fromAscList split splitAt take",
    ),
    ("Data.Semigroup", "First Last getFirst getLast"),
];

const MAP_LATECOMERS: &str = "disjoint drop findIndex fold foldr' maxView minView splitAt take";

fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let place = FILES.binary_search_by_key(&path, |file| file.0);
    place.ok().map(|place| FILES[place])
}

fn public(module: &str) -> Option<(&'static str, &'static str)> {
    find(&format!("{}.hs", module.replace('.', "/")))
}

/// The name that a file's header gives, and the export list after it.
fn header(text: &str) -> (&str, &str) {
    let start = text
        .find("\nmodule ")
        .filter(|_| !text.starts_with("module "));
    let header = text[start.map_or(0, |at| at + 1)..].trim_start_matches("module ");
    let (header, _) = header.split_once(" where").unwrap_or_default();
    header.split_once([' ', '\n']).unwrap_or((header, ""))
}

/// The modules that a program may import.
pub fn modules() -> impl Iterator<Item = &'static str> {
    let files = FILES
        .iter()
        .filter(|file| file.0.starts_with(char::is_uppercase));
    files.map(|file| header(file.1).0)
}

pub fn has(module: &str) -> bool {
    public(module).is_some()
}

/// The files of a module.
pub fn paths(module: &str) -> Vec<&'static str> {
    let paths = FILES.iter().map(|file| file.0);
    match module {
        BASE => paths.filter(|path| path.starts_with("base/")).collect(),
        _ => {
            let file = public(module).or_else(|| find(&format!("internal/{module}.hs")));
            vec![file.expect("the library imports only what it has").0]
        }
    }
}

pub fn template(name: &str) -> Option<&'static str> {
    find(&format!("templates/{name}")).map(|file| file.0)
}

pub fn header_file(name: &str) -> Option<&'static str> {
    find(&format!("include/{name}")).map(|file| file.0)
}

pub fn text(path: &str) -> &'static str {
    find(path).expect("the path is the library's own").1
}

pub fn yields(module: &str, name: &str) -> bool {
    let mut lists = YIELDING.iter().filter(|list| list.0 == module);
    lists.any(|list| list.1.split(' ').any(|one| one == name))
}

/// A module whose export list has `name`, as a hint for a program that lacks an import.
pub fn exporter(name: &str) -> Option<&'static str> {
    let lists = |module: &&str| {
        let list = public(module).map_or("", |file| header(file.1).1);
        list.split([' ', '\n', ',', '(', ')'])
            .any(|word| word == name)
    };
    let shortest = || modules().filter(lists).min_by_key(|module| module.len());
    COMMON.iter().copied().find(lists).or_else(shortest)
}
