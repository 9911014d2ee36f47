//! The command line.

mod eval;
mod input;
mod measure;
mod native;
mod report;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use input::Input;

/// A native compiler for calculi with existential types.
#[derive(Parser)]
#[command(name = "sheer", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compile a program and run it
    Run(native::Run),
    /// Compile a program
    Build(native::Build),
    /// Check a program without running it
    Check {
        #[command(flatten)]
        input: Input,
        /// Print the signature of an R1ML or 1ML program
        #[arg(long)]
        signature: bool,
        /// Do not read an import that has a signature; trust the signature
        #[arg(long)]
        alone: bool,
    },
    /// Run a program in the reference interpreter
    Eval {
        #[command(flatten)]
        input: Input,
        /// Arguments for the program
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },
    /// Show what a program's abstraction costs
    Measure(measure::Measure),
    /// List the targets, and whether this installation can link for each
    Targets,
}

fn main() -> ExitCode {
    let result = match CommandLine::parse().command {
        Command::Run(run) => run.execute(),
        Command::Build(build) => build.execute(),
        Command::Measure(measure) => measure.execute(),
        Command::Targets => native::list_targets(),
        Command::Check {
            input,
            signature,
            alone,
        } => input::check(&input, signature, alone),
        Command::Eval { input, arguments } => eval::interpret(&input, arguments),
    };
    ExitCode::from(result.err().map_or(0, |status| status.0))
}
