//! `sheer measure`. What a program's abstraction costs: what erasure dropped, what runs, and what is left.
//!
//! Its JSON is these structures, field for field.

mod erased;
mod interpreted;
mod native;
mod survivors;
mod table;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use sheer::{Frontend, reason};

use crate::input::Input;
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
    #[arg(long, value_name = "N", default_value_t = 200_000_000)]
    steps: u64,
    /// Link with this program, instead of the first of rust-lld, ld.lld and cc
    #[arg(long, value_name = "PROGRAM")]
    linker: Option<PathBuf>,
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
}

impl Measure {
    pub fn execute(&self) -> Result<(), Status> {
        let input = self.conditions.read_input()?;
        let mut programs = vec![self.conditions.measure(&self.program, &input)?];
        if let Some(other) = &self.against {
            let files = vec![other.clone()];
            programs.push(self.conditions.measure(
                &Input {
                    files,
                    ..self.program
                },
                &input,
            )?);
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

    fn measure(&self, program: &Input, input: &[u8]) -> Result<Measurement, Status> {
        program.check(&mut Frontend::default(), |checked, frontend| {
            Ok(Measurement {
                file: program.files[program.files.len() - 1].display().to_string(),
                erased: erased::count(checked.program()),
                interpreter: interpreted::run(&checked, self, input),
                unoptimised: native::run(&checked, false, self, input)?,
                optimised: native::run(&checked, true, self, input)?,
                survivors: survivors::by_line(&checked, &frontend.sources)?,
            })
        })
    }
}
