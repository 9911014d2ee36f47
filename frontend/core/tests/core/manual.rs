//! The tables and the Rust example in `docs/core.md` are true. The workspace's `tests/manual` runs
//! its programs.

use std::fs;

use sheer_core::{BuiltinTag, Primitive, Program, Purity, Width};

use crate::workspace;

fn read(path: &str) -> String {
    fs::read_to_string(workspace().join(path)).unwrap()
}

fn is_used(name: &str, cases: &str) -> bool {
    (cases.match_indices(name)).any(|(at, _)| cases[at + name.len()..].starts_with([' ', ',', '}']))
}

#[test]
fn every_primitive_is_listed_with_its_type_and_has_a_case() {
    let (manual, cases) = (read("docs/core.md"), crate::cases().concat());
    let mut program = Program::new();
    for &primitive in Primitive::ALL {
        let mut name = format!("#{}", primitive.name());
        let ty = program.types.primitive(primitive);
        let mut ty = program.show_type(ty);
        assert!(is_used(&name, &cases), "no case uses {name}");
        // One row stands for the primitive at every width.
        match primitive.as_sized() {
            Some((Width::Word16, _)) => {
                (name, ty) = (name.replace("word16", "t"), ty.replace("Word16", "T"));
            }
            Some(_) => continue,
            None => {}
        }
        let purity = if primitive.purity() == Purity::Pure {
            "yes"
        } else {
            "no"
        };
        let columns = format!("| `{ty}` | {purity} |");
        let lists = |row: &str| {
            row.split_once(&columns)
                .is_some_and(|row| row.0.contains(&format!("`{name}`")))
        };
        assert!(manual.lines().any(lists), "no row has {name} {columns}");
    }
    for tag in BuiltinTag::ALL {
        assert!(manual.contains(&format!("`#{}`", tag.name())));
    }
}

#[test]
fn the_rust_example_is_the_crates_own_tested_one() {
    let (manual, library) = (read("docs/core.md"), read("frontend/core/src/lib.rs"));
    let example = manual
        .split("```")
        .find_map(|block| block.strip_prefix("rust\n"));
    let documented = library.replace("//! ", "").replace("//!", "");
    assert!(documented.contains(example.unwrap()));
}
