//! The command line.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand, ValueEnum};
use sheer::core::Checked;
use sheer::core::eval::{self, Ending, Limits};
use sheer::r1ml::{Imports, Options};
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
    /// Compile a program
    Build {
        #[command(flatten)]
        input: Input,
        /// Where to write the result
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        /// Write this stage; text goes to standard output unless -o is given
        #[arg(long, value_name = "STAGE")]
        emit: Stage,
    },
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
}

#[derive(Args)]
struct Input {
    /// Source files, joined in order; the extension chooses the language
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Stage {
    /// Typed Core, after checking
    Core,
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
        Command::Build {
            input,
            output,
            emit,
        } => build(&input, output.as_deref(), emit),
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
        self.check_with(&mut Frontend::default())
    }

    fn check_with(&self, frontend: &mut Frontend) -> Result<Checked, Status> {
        let checked = frontend.check(&self.files);
        let in_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        for diagnostic in &frontend.diagnostics {
            complain(match in_colour {
                true => diagnostic.render_in_colour(&frontend.sources),
                false => diagnostic.render(&frontend.sources),
            });
        }
        checked.map_err(|Refused| ERROR)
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
    input.check_with(&mut frontend)?;
    write_text(&frontend.signature, None)
}

fn build(input: &Input, output: Option<&Path>, stage: Stage) -> Result<(), Status> {
    output.map_or(Ok(()), |output| input.protect(output))?;
    let checked = input.check()?;
    let text = match stage {
        Stage::Core => sheer::core::print(checked.program()),
    };
    write_text(&text, output)
}

fn write_text(text: &str, output: Option<&Path>) -> Result<(), Status> {
    let Some(path) = output else {
        let mut stdout = io::stdout().lock();
        let written = stdout
            .write_all(text.as_bytes())
            .and_then(|()| stdout.flush());
        return written.map_err(|error| output_error(&error, ERROR));
    };
    sheer::write_atomically(path, text.as_bytes(), 0o666).map_err(|error| {
        complain(format!(
            "error: cannot write {}: {}",
            path.display(),
            reason(&error)
        ));
        ERROR
    })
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
