//! Building and running the versions of one benchmark.
//!
//! The versions take turns, and each round starts one version further on, so that a change in the
//! machine's load falls on all of them alike.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::compiler::{EXECUTABLE, Toolchain};
use crate::measure::{self, Usage};
use crate::suite::{Benchmark, Size, Version, Workload};

/// What to measure, and how often.
pub struct Plan {
    pub toolchains: Vec<Toolchain>,
    pub runs: u32,
    pub builds: u32,
    pub size: Size,
}

/// What became of one version.
pub struct Trial {
    pub version: Version,
    pub builds: Vec<Usage>,
    pub runs: Vec<Usage>,
    /// The executable's bytes, without any shared libraries that it loads.
    pub size: u64,
    /// Why it was dropped. A version that has failed has no figures.
    pub failure: Option<String>,
}

pub fn conduct(benchmark: &Benchmark, plan: &Plan) -> Result<Vec<Trial>> {
    let workload = benchmark.workload(plan.size)?;
    let mut entrants = Vec::new();
    for version in benchmark.versions()? {
        let mut toolchains = plan.toolchains.iter();
        if let Some(toolchain) = toolchains.find(|one| one.compiler == version.compiler) {
            entrants.push(Entrant {
                toolchain,
                folder: tempfile::tempdir()?,
                trial: Trial::new(version),
            });
        }
    }
    take_turns(&mut entrants, plan.builds, Entrant::build);
    take_turns(&mut entrants, plan.runs, |entrant| entrant.run(&workload));
    Ok(entrants.into_iter().map(|entrant| entrant.trial).collect())
}

fn take_turns<'a>(
    entrants: &mut [Entrant<'a>],
    rounds: u32,
    step: impl Fn(&mut Entrant<'a>) -> Result<()>,
) {
    for round in 0..rounds as usize {
        for turn in 0..entrants.len() {
            let entrant = &mut entrants[(round + turn) % entrants.len()];
            if entrant.trial.failure.is_none() {
                entrant.trial.failure = step(entrant).err().map(|error| error.to_string());
            }
        }
    }
}

impl Trial {
    pub fn new(version: Version) -> Trial {
        Trial {
            version,
            builds: Vec::new(),
            runs: Vec::new(),
            size: 0,
            failure: None,
        }
    }
}

struct Entrant<'a> {
    toolchain: &'a Toolchain,
    folder: tempfile::TempDir,
    trial: Trial,
}

impl Entrant<'_> {
    /// Builds in an empty folder, so that no build reuses another's work.
    fn build(&mut self) -> Result<()> {
        let (folder, file) = (self.folder.path(), self.trial.version.file_name());
        empty(folder)?;
        fs::copy(&self.trial.version.source, folder.join(&file))?;
        let (usage, _) = measure::run(&self.toolchain.build(&file), folder)?;
        self.trial.builds.push(usage);
        self.trial.size = fs::metadata(folder.join(EXECUTABLE))?.len();
        Ok(())
    }

    fn run(&mut self, workload: &Workload) -> Result<()> {
        let mut command = Command::new(self.folder.path().join(EXECUTABLE));
        command.args(&workload.arguments);
        let (usage, output) = measure::run(&command, self.folder.path())?;
        if output != workload.expected {
            return Err(format!("it printed {output:?}, not {:?}", workload.expected).into());
        }
        self.trial.runs.push(usage);
        Ok(())
    }
}

fn empty(folder: &Path) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        fs::remove_file(entry?.path())?;
    }
    Ok(())
}
