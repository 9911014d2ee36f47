//! Building a program, and timing it with the collector's statistics on.

use std::collections::HashMap;
use std::fmt::Display;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, io};

use object::{Object, ObjectSection, SectionKind};
use serde::Serialize;
use sheer::source::Diagnostic;
use sheer::{Linking, Target, reason};
use sheer_codegen::{Backend, Needs, Product, flat};
use tempfile::TempDir;

use super::Conditions;

#[derive(Serialize)]
pub struct Native {
    /// The shortest of the runs, by the clock on the wall.
    pub seconds: f64,
    pub status: i32,
    pub allocated_bytes: u64,
    pub max_live_bytes: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
    /// The program's own machine code, without the runtime.
    pub code_bytes: u64,
}

/// Where programs are built and run.
pub struct Bench<'a> {
    conditions: &'a Conditions,
    linking: &'a Linking,
    folder: TempDir,
}

/// One run of a program.
pub struct Run {
    seconds: f64,
    status: i32,
    /// What `SHEER_STATS` printed.
    pub statistics: HashMap<String, u64>,
}

impl<'a> Bench<'a> {
    pub fn new(
        conditions: &'a Conditions,
        linking: &'a Linking,
        input: &[u8],
    ) -> Result<Self, Diagnostic> {
        let folder = tempfile::tempdir().map_err(cannot_measure)?;
        fs::write(folder.path().join("input"), input).map_err(cannot_measure)?;
        Ok(Bench {
            conditions,
            linking,
            folder,
        })
    }

    pub fn time(&self, program: &flat::Program, optimise: bool) -> Result<Native, Diagnostic> {
        let code_bytes = self.build(program, optimise)?;
        let Run {
            mut seconds,
            status,
            statistics,
        } = self.run()?;
        for _ in 1..self.conditions.runs {
            seconds = seconds.min(self.run()?.seconds);
        }
        let statistic = |name| statistics.get(name).copied().unwrap_or(0);
        Ok(Native {
            seconds,
            status,
            allocated_bytes: statistic("allocated_bytes"),
            max_live_bytes: statistic("max_live_bytes"),
            minor_collections: statistic("minor_collections"),
            major_collections: statistic("major_collections"),
            code_bytes,
        })
    }

    /// Makes `program` the one that [`run`](Self::run) runs, and gives the size of its code.
    pub fn build(&self, program: &flat::Program, optimise: bool) -> Result<u64, Diagnostic> {
        let target = Target::host().map_err(diagnostic)?;
        let object = Backend::new(program, target, optimise, None)
            .and_then(Backend::object)
            .map_err(diagnostic)?;
        let needs = Needs::of(program, false);
        let executable =
            sheer_codegen::link(&object, (target, Product::Executable), needs, self.linking)
                .map_err(diagnostic)?;
        sheer::write_atomically(&self.folder.path().join("program"), &executable, 0o700)
            .and_then(|()| code_size(&object))
            .map_err(cannot_measure)
    }

    pub fn run(&self) -> Result<Run, Diagnostic> {
        self.try_run().map_err(cannot_measure)
    }

    fn try_run(&self) -> io::Result<Run> {
        let mut command = Command::new(self.folder.path().join("program"));
        command
            .args(&self.conditions.arguments)
            .env("SHEER_STATS", "1");
        command
            .stdin(fs::File::open(self.folder.path().join("input"))?)
            .stdout(Stdio::null());
        let start = Instant::now();
        let output = command.output()?;
        let seconds = start.elapsed().as_secs_f64();
        let errors = String::from_utf8_lossy(&output.stderr);
        // The statistics come last, so nothing that the program wrote is taken for them.
        let (Some(status), Some(start)) = (output.status.code(), errors.rfind("allocated_bytes: "))
        else {
            return Err(io::Error::other(format!("it ended with {}", output.status)));
        };
        let statistics = errors[start..].lines().filter_map(|line| {
            let (name, number) = line.split_once(": ")?;
            Some((name.to_owned(), number.parse().ok()?))
        });
        Ok(Run {
            seconds,
            status,
            statistics: statistics.collect(),
        })
    }
}

fn diagnostic(error: impl Display) -> Diagnostic {
    Diagnostic::error(error.to_string())
}

fn cannot_measure(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot measure the program: {}", reason(&error)))
}

fn code_size(object: &[u8]) -> io::Result<u64> {
    let file = object::File::parse(object).map_err(io::Error::other)?;
    let code = file
        .sections()
        .filter(|section| section.kind() == SectionKind::Text);
    Ok(code.map(|section| section.size()).sum())
}
