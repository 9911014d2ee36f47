//! The tables and the Rust example in `docs/core.md` are true. The workspace's `tests/manual` runs
//! its programs.

use std::fs;

use sheer_core::{BuiltinTag, Primitive, Program, Purity};

use crate::workspace;

fn read(path: &str) -> String {
    fs::read_to_string(workspace().join(path)).unwrap()
}

#[test]
fn every_primitive_is_listed_with_its_type_and_has_a_case() {
    let (manual, cases) = (read("docs/core.md"), crate::cases().concat());
    let mut program = Program::new();
    for &primitive in Primitive::ALL {
        let name = format!("#{}", primitive.name());
        let ty = program.types.primitive(primitive);
        let purity = if primitive.purity() == Purity::Pure {
            "yes"
        } else {
            "no"
        };
        let columns = format!("| `{}` | {purity} |", program.show_type(ty));
        let lists = |row: &str| {
            row.split_once(&columns)
                .is_some_and(|row| row.0.contains(&format!("`{name}`")))
        };
        assert!(manual.lines().any(lists), "no row has {name} {columns}");
        assert!(
            cases.contains(&format!("{name} "))
                || cases.contains(&format!("{name},"))
                || cases.contains(&format!("{name}}}")),
            "no case uses {name}"
        );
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
