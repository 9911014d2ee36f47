//! A program elaborates only the part of the library that it reaches, so this checks the whole.

mod support;

use std::path::Path;

use sheer_lazy::Extent;

/// The modules that a program may import, whose names start with `prefix`.
fn modules(folder: &Path, prefix: &str) -> Vec<String> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        match name.strip_suffix(".hs") {
            Some(module) => found.push(module.into()),
            None if name.starts_with(char::is_uppercase) => {
                found.extend(modules(&entry.path(), &(name + ".")))
            }
            None => {}
        }
    }
    found
}

#[test]
fn every_binding_and_instance_is_well_typed() {
    let modules = modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("library"), "");
    assert!(modules.len() > 100, "{modules:?}");
    let imports: String = modules
        .iter()
        .map(|name| format!("import qualified {name}\n"))
        .collect();
    let program = imports + "main = Prelude.return ()\n";
    if let Err(messages) = support::compile(&program, Extent::Everything) {
        panic!("{messages}");
    }
}

#[test]
fn a_program_gets_only_what_it_reaches() {
    let core = |text| sheer_core::print(support::accept(text).checked.program());
    let small = core("main = print (length (show (even (3 :: Int))))");
    assert!(
        !small.contains("Integer") && !small.contains("Float"),
        "{small}"
    );
    assert!(core("main = print (2 ^ 100)").contains("Integer"));
}
