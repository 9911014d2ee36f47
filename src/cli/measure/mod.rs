//! `sheer measure`. What a program's abstraction costs: what erasure dropped, what runs, and what is left.
//!
//! Its JSON is these structures, field for field.

mod callers;
mod erased;
mod interpreted;
mod native;
mod profile;
mod survivors;
mod table;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use sheer::core::Checked;
use sheer::source::{Diagnostic, Sources};
use sheer::{Frontend, Linking, reason};

use crate::input::Input;
use crate::linking::LinkInputs;
use crate::report::{ERROR, Status, complain, write_standard_output};

#[derive(Args)]
pub struct Measure {
    #[command(flatten)]
    program: Input,
    /// Measure this program too, and compare the two
    #[arg(long, value_name = "OTHER")]
    against: Option<PathBuf>,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    link_inputs: LinkInputs,
    #[command(flatten)]
    conditions: Conditions,
}

/// What each run of a program is given.
#[derive(Args)]
struct Conditions {
    /// Give each run this file as its standard input, which is otherwise empty
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Run each native build this many times, and report the shortest
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Stop the interpreter after this many steps
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    steps: u64,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

#[derive(Serialize)]
struct Measurement {
    file: String,
    erased: erased::Erased,
    interpreter: interpreted::Interpreted,
    unoptimised: native::Native,
    optimised: native::Native,
    survivors: Vec<survivors::Line>,
    profile: profile::Profile,
}

impl Measure {
    pub fn execute(&self) -> Result<(), Status> {
        let input = self.conditions.read_input()?;
        let (first, linking) = self.link_inputs.split(&self.program);
        let second = self.against.clone().map(|other| Input {
            files: vec![other],
            ..first.clone()
        });
        let mut programs = Vec::new();
        for program in [first].into_iter().chain(second) {
            programs.push(
                program.check(&mut Frontend::default(), |checked, frontend| {
                    let file = program.files[program.files.len() - 1].display().to_string();
                    self.conditions
                        .measure(file, &checked, &frontend.sources, &linking, &input)
                })?,
            );
        }
        let text = match self.json {
            true => format!("{:#}\n", serde_json::json!({ "programs": programs })),
            false => table::table(&programs),
        };
        write_standard_output(text.as_bytes())
    }
}

impl Conditions {
    fn read_input(&self) -> Result<Vec<u8>, Status> {
        let Some(path) = &self.input else {
            return Ok(Vec::new());
        };
        std::fs::read(path).map_err(|error| {
            complain(format!(
                "error: cannot read {}: {}",
                path.display(),
                reason(&error)
            ));
            ERROR
        })
    }

    fn measure(
        &self,
        file: String,
        checked: &Checked,
        sources: &Sources,
        linking: &Linking,
        input: &[u8],
    ) -> Result<Measurement, Diagnostic> {
        let bench = native::Bench::new(self, linking, input)?;
        let mut program = sheer_erase::erase(checked)?;
        let interpreter = interpreted::run(checked, self, input);
        let unoptimised = bench.time(&sheer_codegen::convert(program.clone()), false)?;
        let mut looping = None;
        sheer_optimise::optimise(&mut program, |pass, program| {
            if pass.name == sheer_optimise::REMARKS_AFTER {
                looping = Some(program.clone());
            }
        });
        let looping = looping.expect("every pass has its turn");
        let flat = sheer_codegen::convert(program.clone());
        let survivors = survivors::find(&program, &flat);
        Ok(Measurement {
            file,
            erased: erased::count(checked.program()),
            interpreter,
            unoptimised,
            optimised: bench.time(&flat, true)?,
            survivors: survivors::by_line(&survivors, sources),
            profile: profile::run(flat, &survivors, looping, sources, &bench)?,
        })
    }
}
