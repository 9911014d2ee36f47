//! A source file in a folder of its own, and the things that tests do with one.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use object::{Object, ObjectSection};
use sheer::core::Checked;
use sheer::{Frontend, Target};
use tempfile::TempDir;

use crate::machine::Machine;

/// The start of an R1ML program whose first argument is `size`.
pub const SIZE: &str = "size = Opt.default 0 (Int.fromText (List.nth Sys.args 0));\n";

pub struct Project {
    folder: TempDir,
    file: &'static str,
}

impl Project {
    pub fn new(file: &'static str, source: &str) -> Project {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(file), source).unwrap();
        Project { folder, file }
    }

    pub fn core(source: &str) -> Project {
        Project::new("main.fz", source)
    }

    pub fn r1ml(source: &str) -> Project {
        Project::new("main.r1ml", source)
    }

    /// An R1ML program that takes a `size`.
    pub fn sized(source: &str) -> Project {
        Project::r1ml(&format!("{SIZE}{source}"))
    }

    /// The same with another file.
    pub fn with(self, name: &str, text: &str) -> Project {
        fs::write(self.path(name), text).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The names in its folder, in order.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.folder.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// `sheer ARGUMENTS`, in its folder.
    pub fn sheer(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sheer"));
        command.current_dir(self.folder.path()).args(arguments);
        command
    }

    pub fn checked(&self) -> Checked {
        let mut frontend = Frontend::default();
        let checked = frontend.check(&[self.path(self.file)]);
        checked.unwrap_or_else(|_| panic!("{}", frontend.diagnostics[0].render(&frontend.sources)))
    }

    /// Builds it, and returns the path of the result.
    pub fn build(&self, flags: &[&str]) -> PathBuf {
        succeed(
            self.sheer(&["build", self.file, "-o", "output"])
                .args(flags),
        );
        self.path("output")
    }

    /// The bytes of its own machine code.
    pub fn code(&self, target: Target, level: &str) -> Vec<u8> {
        let object = self.build(&["--emit", "obj", "--target", &target.to_string(), level]);
        let object = fs::read(object).unwrap();
        let object = object::File::parse(&*object).unwrap();
        object
            .section_by_name(".text")
            .unwrap()
            .data()
            .unwrap()
            .into()
    }

    /// Runs it at a size, optimised, with statistics.
    pub fn run(&self, size: u64) -> Run {
        Run::of(Command::new(self.build(&[])).arg(size.to_string()))
    }

    /// A command that runs it, for each target that can be run here.
    pub fn on_each_target(&self, flags: &[&str], mut test: impl FnMut(&mut Command)) {
        for machine in Target::ALL.into_iter().filter_map(Machine::find) {
            let target = machine.target.to_string();
            test(&mut machine.command(&self.build(&[flags, &["--target", &target]].concat())));
        }
    }
}

/// What a command that must succeed prints.
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{}\n{}",
        output.status,
        errors(&output)
    );
    String::from_utf8(output.stdout).unwrap()
}

pub fn errors(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

/// A successful run with `SHEER_STATS=1`.
pub struct Run {
    pub output: String,
    statistics: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.env("SHEER_STATS", "1").output().unwrap();
        assert!(
            output.status.success(),
            "{}\n{}",
            output.status,
            errors(&output)
        );
        Run {
            statistics: errors(&output),
            output: String::from_utf8(output.stdout).unwrap(),
        }
    }

    pub fn count(&self, name: &str) -> u64 {
        let mut lines = self
            .statistics
            .lines()
            .filter_map(|line| line.split_once(": "));
        lines
            .find(|line| line.0 == name)
            .unwrap()
            .1
            .parse()
            .unwrap()
    }
}
