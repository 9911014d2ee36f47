//! A program elaborates only the part of the library that it reaches, so this checks the whole.

mod support;

use sheer_lazy::Extent;

#[test]
fn every_binding_and_instance_is_well_typed() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/library")).unwrap();
    let names = folder.map(|entry| entry.unwrap().file_name().display().to_string());
    let modules: Vec<_> = names
        .filter_map(|name| name.strip_suffix(".hs").map(str::to_owned))
        .collect();
    assert!(modules.len() > 20, "{modules:?}");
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
