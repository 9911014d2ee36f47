//! Tests of Core as a library. Whole programs are in the workspace's `tests/cases/core`.

mod built;
mod errors;
mod hosted;
mod large;
mod manual;
mod mutation;

use std::fs;
use std::path::{Path, PathBuf};

use sheer_core::eval::{self, Ending, Limits, MemoryHost};
use sheer_core::{Checked, check, parse, print};
use sheer_source::Sources;

/// The checked program, or the message that refuses it.
fn load(source: &str) -> Result<Checked, String> {
    let mut sources = Sources::new();
    let file = sources.add("test.fz", source.as_bytes());
    let program = file.and_then(|file| parse(&sources, &[file]));
    program
        .and_then(check)
        .map_err(|error| error.render(&sources))
}

#[track_caller]
fn accepted(source: &str) -> Checked {
    load(source).unwrap_or_else(|message| panic!("{message}"))
}

#[track_caller]
fn refusal(source: &str) -> String {
    load(source)
        .err()
        .unwrap_or_else(|| panic!("accepted:\n{source}"))
}

/// What a program prints. It must end well.
#[track_caller]
fn output(checked: &Checked) -> String {
    let mut host = MemoryHost::default();
    let ending = eval::run(checked, &mut host, Limits::default()).ending;
    assert!(matches!(ending, Ending::Exit(0)), "{ending:?}");
    String::from_utf8(host.output).unwrap()
}

/// The program printed and read back, which must print as the same text.
#[track_caller]
fn round_trip(checked: &Checked) -> Checked {
    let text = print(checked.program());
    let again = accepted(&text);
    assert_eq!(print(again.program()), text);
    again
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The text of every Core case, in a fixed order.
fn cases() -> Vec<String> {
    let folder = fs::read_dir(workspace().join("tests/cases/core")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "fz"));
    paths.sort();
    paths
        .iter()
        .map(|path| fs::read_to_string(path).unwrap())
        .collect()
}
