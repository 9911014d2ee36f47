//! The README, `docs/` and `examples/` say what is true.
//!
//! | What | How it is checked |
//! |---|---|
//! | A block marked with a language's extension, and each program in `examples/` | [`programs`] |
//! | A block marked `console` on a page in [`TRANSCRIBED`], the query tool and the examples with C | [`transcripts`] |
//! | A block marked `signature` | [`library`] |

mod library;
#[path = "../support/machine.rs"]
mod machine;
mod page;
mod programs;
mod transcripts;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};
use machine::{Machine, installed};
use page::{Block, Page};
use sheer::{Language, Target};

/// How the names start of the pages whose transcripts are replayed.
const TRANSCRIBED: &[&str] = &[
    "r1ml",
    "translucent",
    "f-zip",
    "c.md",
    "usage",
    "units",
    "README",
];

/// How to run a program: on a machine, or without one in the interpreter.
type Mode = Option<Machine>;

fn main() -> ExitCode {
    let machines: Vec<_> = Target::ALL.into_iter().filter_map(Machine::find).collect();
    let modes: Vec<Mode> = machines.into_iter().map(Some).chain([None]).collect();
    let mut trials = vec![Trial::test("library::top-level", library::is_complete)];
    trials.push(Trial::test("examples/c", examples_with_c));
    let mut pages = files("docs");
    pages.extend(files("."));
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    for page in pages.iter().map(|path| Page::read(path)) {
        trials.extend((page.blocks.iter()).filter_map(|block| block_trial(&page, block)));
    }
    for mode in &modes {
        trials.extend(example_trials(mode));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn block_trial(page: &Page, block: &Block) -> Option<Trial> {
    let name = format!("{}:{}", page.name, block.line);
    let (page, block) = (page.clone(), block.clone());
    let file = Path::new("example").with_extension(&block.language);
    Some(match block.language.as_str() {
        "signature" => Trial::test(name, move || library::matches(&block)),
        "console" if TRANSCRIBED.iter().any(|&name| page.name.starts_with(name)) => {
            Trial::test(name, move || {
                transcripts::replay(&block.text, page.folder()?.path(), "sheer", &sheer())
            })
        }
        _ if block.file_name().is_some() || Language::of(&file).is_none() => return None,
        _ => Trial::test(name, move || {
            let folder = page.folder()?;
            fs::write(folder.path().join(&file), &block.text)?;
            programs::behaves(&folder.path().join(&file), &None)
        }),
    })
}

fn example_trials(mode: &Mode) -> Vec<Trial> {
    let prefix = (mode.as_ref()).map_or("eval".into(), |machine| machine.target.to_string());
    let mut examples = files("examples");
    examples.retain(|path| Language::of(path).is_some());
    assert!(!examples.is_empty(), "no examples were found");
    let mut trials = Vec::new();
    for path in examples {
        let name = format!("{prefix}::examples/{}", file_name(&path));
        let mode = mode.clone();
        trials.push(Trial::test(name, move || programs::behaves(&path, &mode)));
    }
    let (name, primes) = (format!("{prefix}::examples/primes"), mode.clone());
    let path = root().join("examples/primes/main.r1ml");
    trials.push(Trial::test(name, move || programs::behaves(&path, &primes)));
    for (command, more) in [("query", Some("tests.txt")), ("survey", None)] {
        let (name, mode) = (format!("{prefix}::examples/{command}"), mode.clone());
        trials.push(Trial::test(name, move || tool(command, more, &mode)));
    }
    trials
}

/// Replays the transcripts in the README of an example, and those in the file `more`.
fn tool(name: &str, more: Option<&str>, mode: &Mode) -> Result<(), Failed> {
    let (folder, scratch) = (root().join("examples").join(name), tempfile::tempdir()?);
    let command = programs::prepare(&folder.join("main.r1ml"), mode, scratch.path())?;
    let more = more.map(|file| fs::read_to_string(folder.join(file)));
    let mut transcript = more.transpose()?.unwrap_or_default();
    let readme = Page::read(&folder.join("README.md"));
    let shown = readme.blocks.iter().filter(|one| one.language == "console");
    transcript.extend(shown.map(|block| block.text.as_str()));
    transcripts::replay(&transcript, &folder, name, &command)
}

/// They write files, so they run in a copy of their folder.
fn examples_with_c() -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    for path in files("examples/c") {
        fs::copy(&path, scratch.path().join(file_name(&path)))?;
    }
    let mut blocks = Page::read(&scratch.path().join("README.md")).blocks;
    blocks.retain(|_| installed("cc") && installed("python3"));
    (blocks.iter())
        .try_for_each(|it| transcripts::replay(&it.text, scratch.path(), "sheer", &sheer()))
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn sheer() -> Command {
    Command::new(env!("CARGO_BIN_EXE_sheer"))
}

/// Runs a command that must succeed, and gives its standard output.
fn output_of(command: &mut Command) -> Result<String, Failed> {
    let output = command.output()?;
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout)?),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

fn files(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).expect("the folder can be listed");
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
