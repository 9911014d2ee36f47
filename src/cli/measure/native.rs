//! Building a program, and timing it with the collector's statistics on.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, io};

use object::{Object, ObjectSection, SectionKind};
use serde::Serialize;
use sheer::core::Checked;
use sheer::source::Diagnostic;
use sheer::{Options, Stage, reason};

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

pub fn run(
    checked: &Checked,
    optimise: bool,
    conditions: &Conditions,
    input: &[u8],
) -> Result<Native, Diagnostic> {
    let mut options = Options::default();
    options.optimise = optimise;
    options.linking.linker.clone_from(&conditions.linker);
    let object = sheer::compile(checked, Stage::Obj, &options)?;
    let executable = sheer::compile(checked, Stage::Exe, &options)?;
    let timed = tempfile::tempdir().and_then(|folder| {
        sheer::write_atomically(&folder.path().join("program"), &executable, 0o700)?;
        fs::write(folder.path().join("input"), input)?;
        let mut best = run_once(folder.path(), conditions)?;
        for _ in 1..conditions.runs {
            best.seconds = best
                .seconds
                .min(run_once(folder.path(), conditions)?.seconds);
        }
        Ok(Native {
            code_bytes: code_size(&object)?,
            ..best
        })
    });
    timed.map_err(|error| {
        Diagnostic::error(format!("cannot measure the program: {}", reason(&error)))
    })
}

fn run_once(folder: &Path, conditions: &Conditions) -> io::Result<Native> {
    let mut command = Command::new(folder.join("program"));
    command.args(&conditions.arguments).env("SHEER_STATS", "1");
    command
        .stdin(fs::File::open(folder.join("input"))?)
        .stdout(Stdio::null());
    let start = Instant::now();
    let output = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    let errors = String::from_utf8_lossy(&output.stderr);
    let stopped = || io::Error::other(format!("it ended with {}", output.status));
    // The statistics come last, so nothing that the program wrote is taken for them.
    let statistic = |name: &str| {
        let (_, rest) = errors
            .rsplit_once(&format!("{name}: "))
            .ok_or_else(stopped)?;
        rest.lines()
            .next()
            .and_then(|number| number.parse().ok())
            .ok_or_else(stopped)
    };
    Ok(Native {
        seconds,
        status: output.status.code().ok_or_else(stopped)?,
        allocated_bytes: statistic("allocated_bytes")?,
        max_live_bytes: statistic("max_live_bytes")?,
        minor_collections: statistic("minor_collections")?,
        major_collections: statistic("major_collections")?,
        code_bytes: 0,
    })
}

fn code_size(object: &[u8]) -> io::Result<u64> {
    let file = object::File::parse(object).map_err(io::Error::other)?;
    let code = file
        .sections()
        .filter(|section| section.kind() == SectionKind::Text);
    Ok(code.map(|section| section.size()).sum())
}
