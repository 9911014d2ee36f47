//! The command line.

mod allocator;
mod compilation;
mod depfile;
mod eval;
mod fmt;
mod input;
mod interrupt;
mod linking;
mod lsp;
mod measure;
mod messages;
mod native;
mod overwriting;
mod progress;
mod repl;
mod report;
mod step;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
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
    /// Evaluate R1ML or 1ML a phrase at a time
    Repl(repl::Repl),
    /// Reduce a program step by step, checking it again after each
    Step(step::Stepping),
    /// Show what a program's abstraction costs
    Measure(measure::Measure),
    /// Lay out R1ML and 1ML files in the one style
    Fmt(fmt::Fmt),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp(lsp::Lsp),
    /// List the targets, and whether this installation can link for each
    Targets,
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    allocator::keep_freed_memory();
    let result = match CommandLine::try_parse() {
        Ok(line) => execute(line.command),
        Err(reply) => report::reply_to_call(&reply),
    };
    ExitCode::from(result.err().map_or(0, |status| status.0))
}

fn execute(command: Command) -> Result<(), report::Status> {
    match command {
        Command::Run(run) => run.execute(),
        Command::Build(build) => build.execute(),
        Command::Repl(repl) => repl.execute(),
        Command::Step(step) => step.execute(),
        Command::Measure(measure) => measure.execute(),
        Command::Fmt(fmt) => fmt.execute(),
        Command::Lsp(lsp) => lsp.execute(),
        Command::Targets => native::list_targets(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "sheer", &mut script);
            report::write_standard_output(&script)
        }
        Command::Check {
            input,
            signature,
            alone,
        } => input::check(&input, signature, alone),
        Command::Eval { input, arguments } => eval::interpret(&input, arguments),
    }
}
