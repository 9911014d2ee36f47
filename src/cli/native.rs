//! The commands that make native code: `run`, `build` and `targets`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::{fs, process};

use clap::Args;
use sheer::source::Diagnostic;
use sheer::{Frontend, Options, Stage, Target, reason};

use crate::input::Input;
use crate::report::{ERROR, Status, complain, write_standard_output};

/// What every command that compiles takes.
#[derive(Args)]
pub struct Compilation {
    #[command(flatten)]
    input: Input,
    /// 0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=3))]
    level: u8,
    /// Link with this program, instead of the first of rust-lld, ld.lld and cc
    #[arg(long, value_name = "PROGRAM")]
    linker: Option<PathBuf>,
}

impl Compilation {
    /// Compiles, for a result that is to be written to `output`.
    fn compile(
        &self,
        stage: Stage,
        target: Option<Target>,
        output: Option<&Path>,
    ) -> Result<Vec<u8>, Status> {
        let mut options = Options::default();
        options.target = target;
        options.optimise = self.level > 0;
        options.linker = self.linker.clone();
        self.input
            .check(&mut Frontend::default(), |checked, frontend| {
                if let Some(source) = output.filter(|output| frontend.has_read(output)) {
                    let title = format!(
                        "the output would replace the source file {}",
                        source.display()
                    );
                    return Err(Diagnostic::error(title));
                }
                sheer::compile(&checked, stage, &options)
            })
    }
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    compilation: Compilation,
    /// Where to write the result; by default, the last file's name without its extension
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The machine to compile for, such as aarch64-linux; by default, this one
    #[arg(long, value_name = "TRIPLE")]
    target: Option<Target>,
    /// Stop at this stage; text goes to standard output unless -o is given
    #[arg(long, value_name = "STAGE", default_value = "exe")]
    emit: Stage,
}

impl Build {
    pub fn execute(&self) -> Result<(), Status> {
        let output = self.output.clone().or_else(|| self.default_output());
        let bytes = self
            .compilation
            .compile(self.emit, self.target, output.as_deref())?;
        let Some(path) = output else {
            return write_standard_output(&bytes);
        };
        let mode = if self.emit == Stage::Exe {
            0o777
        } else {
            0o666
        };
        sheer::write_atomically(&path, &bytes, mode).map_err(|error| {
            complain(format!(
                "error: cannot write {}: {}",
                path.display(),
                reason(&error)
            ));
            ERROR
        })
    }

    fn default_output(&self) -> Option<PathBuf> {
        let extension = match self.emit {
            Stage::Exe => "",
            Stage::Obj => "o",
            _ => return None,
        };
        let name = self.compilation.input.files.last()?.file_name()?;
        Some(PathBuf::from(name).with_extension(extension))
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    compilation: Compilation,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

impl Run {
    /// The program takes this process's place, so its status and its signals pass straight through.
    pub fn execute(&self) -> Result<(), Status> {
        let executable = self.compilation.compile(Stage::Exe, None, None)?;
        let error = match nameless_file(&executable) {
            Ok(file) => process::Command::new(format!("/proc/self/fd/{}", file.as_raw_fd()))
                .arg0(&self.compilation.input.files[0])
                .args(&self.arguments)
                .exec(),
            Err(error) => error,
        };
        let folder = std::env::temp_dir();
        complain(format!(
            "error: cannot run the program from {}: {}",
            folder.display(),
            reason(&error)
        ));
        Err(ERROR)
    }
}

/// An executable file that is open for reading and already deleted.
fn nameless_file(contents: &[u8]) -> io::Result<fs::File> {
    let mut file = tempfile::Builder::new()
        .permissions(fs::Permissions::from_mode(0o700))
        .tempfile()?;
    file.write_all(contents)?;
    fs::File::open(file.path())
}

pub fn list_targets() -> Result<(), Status> {
    let lines = Target::ALL.map(|target| {
        let state = match target.can_link() {
            Ok(()) => "ready".to_owned(),
            Err(error) => format!("object files only; {error}"),
        };
        format!("{target:14} {state}\n")
    });
    write_standard_output(lines.concat().as_bytes())
}
