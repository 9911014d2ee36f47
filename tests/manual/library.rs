//! The library's page gives every name, at a type that the compiler agrees with.

use std::collections::BTreeSet;
use std::fs;

use libtest_mimic::Failed;

use crate::page::{Block, Page};
use crate::{output_of, root, sheer};

/// A block marked `signature NAME` declares all of that module or signature, and one marked
/// `signature` alone declares names of the top level.
pub fn matches(block: &Block) -> Result<(), Failed> {
    let documented = names(&block.text);
    let module = match block.subject.as_str() {
        "" => format!("{{{}}}", Vec::from_iter(documented.clone()).join("; ")),
        "SET" => "(Set Text :> SET)".into(),
        "MAP" => "(Map Text :> MAP)".into(),
        "TABLE" => "(Table Text :> TABLE)".into(),
        "MACHINE" => "Int8".into(),
        name => name.into(),
    };
    signature_of(&format!("Documented : {{\n{}}} = {module}", block.text))?;
    let actual = signature_of(&format!("include {module}"))?;
    same_names(&documented, &names(&actual))
}

/// Each name that the prelude binds is declared in a block, or is the subject of one. Its data
/// types are quoted.
pub fn is_complete() -> Result<(), Failed> {
    let page = Page::read(&root().join("docs/r1ml-library.md"));
    let is_quoted = |line: &str| {
        line.starts_with("data ") && page.blocks.iter().any(|block| block.text.contains(line))
    };
    let blocks = page.blocks.iter().filter(|one| one.language == "signature");
    let documented = blocks.flat_map(|block| match block.subject.as_str() {
        "" => names(&block.text),
        name => [name].into(),
    });
    let prelude = fs::read_to_string(root().join("frontend/r1ml/library/prelude.r1ml"))?;
    let unquoted: Vec<_> = prelude.lines().filter(|line| !is_quoted(line)).collect();
    same_names(&documented.collect(), &names(&unquoted.join("\n")))
}

fn signature_of(source: &str) -> Result<String, Failed> {
    let file = tempfile::Builder::new().suffix(".r1ml").tempfile()?;
    fs::write(&file, source)?;
    output_of(sheer().args(["check", "--signature"]).arg(file.path()))
}

/// What the unindented lines bind or declare.
fn names(text: &str) -> BTreeSet<&str> {
    let starts_item = |first: char| first.is_alphabetic() || first == '(';
    let is_name = |word: &&str| !["type", "data"].contains(word);
    (text.lines().filter(|line| line.starts_with(starts_item)))
        .filter_map(|line| line.split([' ', ';']).find(is_name))
        .collect()
}

fn same_names(documented: &BTreeSet<&str>, actual: &BTreeSet<&str>) -> Result<(), Failed> {
    let (missing, extra) = (actual - documented, documented - actual);
    match missing.is_empty() && extra.is_empty() {
        true => Ok(()),
        false => Err(format!("not on the page: {missing:?}; not in the library: {extra:?}").into()),
    }
}
