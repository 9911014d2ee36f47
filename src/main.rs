//! The command line.

#[path = "cli/native.rs"]
mod native;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use sheer::core::Checked;
use sheer::core::eval::{self, Ending, Limits};
use sheer::r1ml::{Imports, Options};
use sheer::source::Diagnostic;
use sheer::{Frontend, ProcessHost, Refused, reason};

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
    /// List the targets, and whether this installation can link for each
    Targets,
}

#[derive(Args)]
struct Input {
    /// Source files, joined in order; the extension chooses the language
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

/// An exit status. Whatever there was to say has been said.
struct Status(u8);

/// The program is refused, or a file cannot be read or written.
const ERROR: Status = Status(1);
/// The program failed while it ran.
const FAILED: Status = Status(2);
/// What a shell reports for a process that `SIGPIPE` ended.
const CLOSED_PIPE: Status = Status(141);

fn main() -> ExitCode {
    let result = match CommandLine::parse().command {
        Command::Run(run) => run.execute(),
        Command::Build(build) => build.execute(),
        Command::Targets => native::list_targets(),
        Command::Check {
            input,
            signature,
            alone,
        } => check(&input, signature, alone),
        Command::Eval { input, arguments } => interpret(&input, arguments),
    };
    ExitCode::from(result.err().map_or(0, |status| status.0))
}

impl Input {
    /// Checks the files, and shows the errors and warnings.
    fn check(&self) -> Result<Checked, Status> {
        self.check_and(&mut Frontend::default(), Ok)
    }

    /// Checks the files and goes on with `next`, and shows the errors and warnings of both.
    fn check_and<T>(
        &self,
        frontend: &mut Frontend,
        next: impl FnOnce(Checked) -> Result<T, Diagnostic>,
    ) -> Result<T, Status> {
        let result = frontend.check(&self.files).and_then(|checked| {
            next(checked).map_err(|error| {
                frontend.diagnostics.push(error);
                Refused
            })
        });
        let in_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        for diagnostic in &frontend.diagnostics {
            complain(match in_colour {
                true => diagnostic.render_in_colour(&frontend.sources),
                false => diagnostic.render(&frontend.sources),
            });
        }
        result.map_err(|Refused| ERROR)
    }

    /// Refuses an output file that is one of the sources.
    fn protect(&self, output: &Path) -> Result<(), Status> {
        let Ok(output) = output.canonicalize() else {
            return Ok(());
        };
        let is_output = |file: &&PathBuf| file.canonicalize().is_ok_and(|file| file == output);
        let Some(source) = self.files.iter().find(is_output) else {
            return Ok(());
        };
        complain(format!(
            "error: the output would replace the source file {}",
            source.display()
        ));
        Err(ERROR)
    }
}

fn check(input: &Input, signature: bool, alone: bool) -> Result<(), Status> {
    let imports = if alone { Imports::Trust } else { Imports::Read };
    let mut frontend = Frontend {
        options: Options { imports, signature },
        ..Frontend::default()
    };
    input.check_and(&mut frontend, Ok)?;
    write_standard_output(frontend.signature.as_bytes())
}

fn write_standard_output(text: &[u8]) -> Result<(), Status> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text).and_then(|()| stdout.flush());
    written.map_err(|error| output_error(&error, ERROR))
}

fn interpret(input: &Input, arguments: Vec<OsString>) -> Result<(), Status> {
    let checked = input.check()?;
    let limits = Limits {
        stack: size_setting("SHEER_STACK_LIMIT")?.unwrap_or(Limits::default().stack),
        heap: size_setting("SHEER_HEAP_LIMIT")?.unwrap_or(Limits::default().heap),
    };
    match eval::run(&checked, &mut ProcessHost::new(arguments), limits).ending {
        Ending::Exit(0) => Ok(()),
        Ending::Exit(status) => Err(Status(status as u8)),
        Ending::Output(error) => Err(output_error(&error, FAILED)),
        Ending::Failure(message) => {
            complain(message);
            Err(FAILED)
        }
    }
}

fn size_setting(name: &str) -> Result<Option<usize>, Status> {
    let Some(text) = std::env::var_os(name).filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let size = sheer_runtime::abi::parse_size(text.as_encoded_bytes());
    size.map(Some).ok_or_else(|| {
        complain(format!(
            "{name} is {text:?}, which is not a size such as 512M or 2G"
        ));
        FAILED
    })
}

/// A closed pipe ends the process quietly. Any other failure to write is reported.
fn output_error(error: &io::Error, status: Status) -> Status {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return CLOSED_PIPE;
    }
    complain(format!("cannot write the output: {}", reason(error)));
    status
}

/// Writes a line to standard error, whose own failure has nowhere to be reported.
fn complain(message: impl AsRef<[u8]>) {
    _ = io::stderr().write_all(&[message.as_ref(), b"\n"].concat());
}
