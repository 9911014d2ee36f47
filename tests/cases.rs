//! Runs every program in `tests/cases/LANGUAGE/` through the `sheer` command.
//!
//! A case is a source file, with these beside it:
//!
//! | File | Holds | If absent |
//! |---|---|---|
//! | `NAME.out` | the exact standard output | the case fails |
//! | `NAME.err` | the exact standard error | it must be empty |
//! | `NAME.status` | the exit status | 0 |
//! | `NAME.in` | the standard input | empty |
//! | `NAME.args` | one argument a line | none |
//! | `NAME.env` | one `NAME=VALUE` a line | none |
//! | `NAME.most` | in `costs`, upper limits on the counts of `SHEER_STATS`, as `name=number` | none |
//!
//! A case runs in its own folder, and the variable `SCRATCH` names an empty one for it to write in.
//! A case that allocates too much to collect each time sets `SHEER_GC_STRESS=0` in its `.env`.
//! `reject-NAME` must be refused, with the message in its `.err`, at the line that its first line
//! names ("error at line 4"). Subfolders hold files for import, not cases. The cases in `costs` do
//! too much work for the interpreter or an emulator, so they run only optimised, on this machine.
//!
//! `BLESS=1 cargo test --test cases` rewrites the `.err` files. Read what it wrote.

#[path = "support/machine.rs"]
mod machine;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use libtest_mimic::{Arguments, Failed, Trial};
use machine::Machine;
use sheer::Target;

/// The flags of each native build. Every accepted case runs in each, and in the interpreter.
const BUILDS: &[(&str, &[&str], Target)] = &[
    ("x86_64-O0", &["-O0"], Target::X86_64Linux),
    ("x86_64", &[], Target::X86_64Linux),
    ("aarch64-O0", &["-O0"], Target::Aarch64Linux),
    ("aarch64", &[], Target::Aarch64Linux),
];

fn main() -> std::process::ExitCode {
    let mut trials = Vec::new();
    let machines = Target::ALL.map(Machine::find);
    for case in cases() {
        let name = case.name();
        if case.file().starts_with("reject-") {
            trials.push(Trial::test(format!("refuse::{name}"), move || {
                case.is_refused()
            }));
            continue;
        }
        if name.starts_with("costs/") {
            trials.push(Trial::test(name, move || case.keeps_to_its_costs()));
            continue;
        }
        let interpreted = case.clone();
        trials.push(Trial::test(format!("eval::{name}"), move || {
            interpreted.evaluates()
        }));
        for &(build, flags, target) in BUILDS {
            let (case, name) = (case.clone(), format!("{build}::{name}"));
            trials.push(
                match machines
                    .iter()
                    .flatten()
                    .find(|machine| machine.target == target)
                    .cloned()
                {
                    Some(machine) => Trial::test(name, move || case.runs(flags, &machine)),
                    None => Trial::test(name, || Err("this target cannot be run here".into()))
                        .with_ignored_flag(true),
                },
            );
        }
        trials.push(Trial::test(format!("print::{name}"), move || {
            case.round_trips()
        }));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn cases() -> Vec<Case> {
    let entries = |folder: PathBuf| {
        let entries = fs::read_dir(folder).expect("tests/cases holds only folders");
        entries.map(|entry| entry.expect("the folder can be read").path())
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let mut paths: Vec<_> = entries(root).flat_map(entries).collect();
    paths.retain(|path| sheer::Language::of(path).is_some());
    paths.sort();
    assert!(!paths.is_empty(), "no cases were found");
    paths.into_iter().map(|path| Case { path }).collect()
}

#[derive(Clone)]
struct Case {
    path: PathBuf,
}

impl Case {
    fn folder(&self) -> &Path {
        self.path.parent().expect("a case is in a folder")
    }

    fn file(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string()
    }

    /// `LANGUAGE/NAME`
    fn name(&self) -> String {
        let language = self.folder().file_name().unwrap_or_default().display();
        format!(
            "{language}/{}",
            self.path.file_stem().unwrap_or_default().display()
        )
    }

    /// The file beside the source with this extension, or nothing if there is none.
    fn beside(&self, extension: &str) -> String {
        fs::read_to_string(self.path.with_extension(extension)).unwrap_or_default()
    }

    /// `sheer ARGUMENTS FILE`, in the case's folder.
    fn sheer(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sheer"));
        command
            .current_dir(self.folder())
            .args(arguments)
            .arg(self.file());
        command
    }

    fn evaluates(&self) -> Result<(), Failed> {
        let mut command = self.sheer(&["eval"]);
        command.arg("--");
        self.compare(self.run(command)?, b"")
    }

    /// Builds the case, and runs it as it is and with a collection at every allocation.
    fn runs(&self, flags: &[&str], machine: &Machine) -> Result<(), Failed> {
        let scratch = tempfile::tempdir()?;
        let executable = scratch.path().join("program");
        let mut build = self.sheer(&["build", "--target", &machine.target.to_string()]);
        let built = build.args(flags).arg("-o").arg(&executable).output()?;
        expect_status(&built, 0)?;
        for stress in ["0", "1"] {
            let mut command = machine.command(&executable);
            command
                .current_dir(self.folder())
                .env("SHEER_GC_STRESS", stress);
            let output = self.run(command)?;
            self.compare(output, &built.stderr).map_err(|error| {
                format!(
                    "with SHEER_GC_STRESS={stress}: {}",
                    error.message().unwrap_or_default()
                )
            })?;
        }
        Ok(())
    }

    /// Runs the optimised case, and compares its counts with their limits too.
    fn keeps_to_its_costs(&self) -> Result<(), Failed> {
        let scratch = tempfile::tempdir()?;
        let executable = scratch.path().join("program");
        let built = self.sheer(&["build"]).arg("-o").arg(&executable).output()?;
        expect_status(&built, 0)?;
        let mut command = Command::new("timeout");
        command.arg("120").arg(&executable).env("SHEER_STATS", "1");
        let mut output = self.run(command)?;
        let errors = String::from_utf8(std::mem::take(&mut output.stderr))?;
        let (errors, counts) = errors.split_at(errors.find("allocated_bytes: ").unwrap_or(0));
        output.stderr = errors.into();
        self.compare(output, &built.stderr)?;
        for limit in self.beside("most").lines() {
            let (name, most) = limit.split_once('=').ok_or("a limit is `name=number`")?;
            let mut lines = counts.lines();
            let count = lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
            let count: u64 = count.ok_or(format!("nothing counts {name}"))?.parse()?;
            if count > most.parse()? {
                return Err(format!("{name} is {count}, which is more than {most}").into());
            }
        }
        Ok(())
    }

    /// Runs `command`, which lacks only the program's arguments.
    fn run(&self, mut command: Command) -> Result<Output, Failed> {
        let scratch = tempfile::tempdir()?;
        let input = fs::File::open(self.path.with_extension("in"));
        Ok(command
            .args(self.beside("args").lines())
            .envs(
                self.beside("env")
                    .lines()
                    .filter_map(|line| line.split_once('=')),
            )
            .env("SCRATCH", scratch.path())
            .stdin(input.map_or(Stdio::null(), Stdio::from))
            .output()?)
    }

    /// Compares all that a run did. `warnings` is what the compiler wrote to standard error before.
    fn compare(&self, mut output: Output, warnings: &[u8]) -> Result<(), Failed> {
        let status = self.beside("status");
        expect_status(
            &output,
            if status.is_empty() {
                0
            } else {
                status.trim().parse()?
            },
        )?;
        let expected = fs::read(self.path.with_extension("out"))
            .map_err(|error| format!("cannot read the case's .out file: {error}"))?;
        compare("standard output", &expected, &output.stdout)?;
        output.stderr.splice(..0, warnings.iter().copied());
        self.compare_errors(&output)
    }

    fn is_refused(&self) -> Result<(), Failed> {
        let output = self.sheer(&["check"]).output()?;
        expect_status(&output, 1)?;
        let source = fs::read_to_string(&self.path)?;
        let (_, rest) = (source
            .lines()
            .next()
            .and_then(|line| line.split_once("error at line ")))
        .ok_or("the first line does not say \"error at line N\"")?;
        let line: String = rest.chars().take_while(char::is_ascii_digit).collect();
        let message = String::from_utf8_lossy(&output.stderr);
        let first_error = message
            .lines()
            .skip_while(|line| !line.starts_with("error"));
        let place = first_error
            .filter_map(|line| line.split_once("--> "))
            .next();
        if !place.is_some_and(|place| place.1.starts_with(&format!("{}:{line}:", self.file()))) {
            return Err(format!("the first error is not at line {line}:\n{message}").into());
        }
        self.compare_errors(&output)
    }

    /// The case's Core, once printed, parses, checks, and prints as the same text. That may take
    /// two rounds, since parsing gives each binder of a type variable a variable of its own.
    fn round_trips(&self) -> Result<(), Failed> {
        let scratch = tempfile::tempdir()?;
        let path = scratch.path().join("printed.fz");
        let mut printed = Vec::new();
        for case in [
            self,
            &Case { path: path.clone() },
            &Case { path: path.clone() },
        ] {
            let output = case.sheer(&["build", "--emit", "core"]).output()?;
            expect_status(&output, 0)?;
            if printed.last() == Some(&output.stdout) {
                return Ok(());
            }
            fs::write(&path, &output.stdout)?;
            printed.push(output.stdout);
        }
        compare("the third printing", &printed[1], &printed[2])
    }

    fn compare_errors(&self, output: &Output) -> Result<(), Failed> {
        let path = self.path.with_extension("err");
        if std::env::var_os("BLESS").is_some() && (path.exists() || !output.stderr.is_empty()) {
            fs::write(&path, &output.stderr)?;
        }
        compare(
            "standard error",
            &fs::read(path).unwrap_or_default(),
            &output.stderr,
        )
    }
}

fn expect_status(output: &Output, expected: i32) -> Result<(), Failed> {
    if output.status.code() == Some(expected) {
        return Ok(());
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    Err(format!(
        "expected status {expected}, but got {}\n{errors}",
        output.status
    )
    .into())
}

/// Shows both texts from the first line in which they differ.
fn compare(what: &str, expected: &[u8], actual: &[u8]) -> Result<(), Failed> {
    if expected == actual {
        return Ok(());
    }
    let same = expected.iter().zip(actual).take_while(|(a, b)| a == b);
    let line = same.filter(|&(&byte, _)| byte == b'\n').count();
    let excerpt = |bytes: &[u8]| -> String {
        let text = String::from_utf8_lossy(bytes);
        text.split_inclusive('\n').skip(line).take(15).collect()
    };
    let (expected, actual, line) = (excerpt(expected), excerpt(actual), line + 1);
    Err(
        format!("{what} differs from line {line}\n-- expected:\n{expected}\n-- actual:\n{actual}")
            .into(),
    )
}
