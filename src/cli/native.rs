//! The commands that make native code: `run`, `build` and `targets`.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::{fs, process};

use clap::Args;
use sheer::source::Diagnostic;
use sheer::{Stage, Target, reason};

use crate::compilation::{Compilation, Job};
use crate::report::{ERROR, Status, WRONG_CALL, complain, write_standard_output};
use crate::{depfile, overwriting};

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
    /// Make libNAME.a and NAME.h, for a C program to call what this one exports
    #[arg(long, conflicts_with = "emit")]
    lib: bool,
    /// Make that library libNAME.so instead, as an output that ends in .so does too
    #[arg(long, requires = "lib")]
    shared: bool,
    /// List the files that were read, as a rule for make or ninja
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
}

impl Build {
    pub fn execute(&self) -> Result<(), Status> {
        if let Some(mistake) = self.mistake() {
            complain(format!("error: {mistake}"));
            return Err(WRONG_CALL);
        }
        let text = self
            .compilation
            .run(self.target, |job| match self.output_path() {
                Some(path) => self.write_files(job, path).map(|()| Vec::new()),
                None => job.compile(self.emit),
            });
        write_standard_output(&text?)
    }

    /// What is wrong with the call, beyond what its parser sees.
    fn mistake(&self) -> Option<String> {
        if self.depfile.is_some() && self.output_path().is_none() {
            return Some("--depfile needs an output file: give -o".into());
        }
        let linked = self.compilation.first_link_input()?;
        (self.stage() == Stage::Lib).then(|| {
            format!("an archive cannot hold {linked}: link it with the C program instead, or give --shared")
        })
    }

    fn stage(&self) -> Stage {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        match self.lib {
            true if self.shared || extension.is_some_and(|it| it == "so") => Stage::Shared,
            true => Stage::Lib,
            false => self.emit,
        }
    }

    /// Makes every file before it writes any.
    fn write_files(&self, job: &mut Job, path: PathBuf) -> Result<(), Diagnostic> {
        let header = (self.lib && !overwriting::is_special(&path)).then(|| header_beside(&path));
        let outputs = [&path].into_iter().chain(&header).chain(&self.depfile);
        let outputs: Vec<&Path> = outputs.map(PathBuf::as_path).collect();
        if self.depfile.is_some() && matches!(self.stage(), Stage::Exe | Stage::Shared) {
            job.add_included_files()?;
        }
        overwriting::check(&outputs, &job.inputs, self.stage())?;
        let mode = match self.stage() {
            Stage::Exe | Stage::Shared => 0o777,
            _ => 0o666,
        };
        let mut files = vec![(&path, job.compile(self.stage())?, mode)];
        if let Some(header) = &header {
            files.push((header, job.compile(Stage::Header)?, 0o666));
        }
        if let Some(depfile) = &self.depfile {
            files.push((depfile, depfile::rule(&path, &job.inputs)?, 0o666));
        }
        files
            .iter()
            .try_for_each(|(path, contents, mode)| job.write(path, contents, *mode))
    }

    fn output_path(&self) -> Option<PathBuf> {
        self.output.clone().or_else(|| {
            let (prefix, suffix) = match self.stage() {
                Stage::Exe => ("", ""),
                Stage::Obj => ("", ".o"),
                Stage::Lib => ("lib", ".a"),
                Stage::Shared => ("lib", ".so"),
                _ => return None,
            };
            let parts = [
                prefix.as_ref(),
                self.compilation.main_file().file_stem()?,
                suffix.as_ref(),
            ];
            Some(OsString::from_iter(parts).into())
        })
    }
}

/// `NAME.h` for `libNAME.a` or `libNAME.so`.
fn header_beside(library: &Path) -> PathBuf {
    let stem = library.file_stem().unwrap_or_default().as_bytes();
    let name = stem.strip_prefix(b"lib").filter(|name| !name.is_empty());
    library.with_file_name(OsStr::from_bytes(&[name.unwrap_or(stem), b".h"].concat()))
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
        let executable = self.compilation.run(None, |job| job.compile(Stage::Exe))?;
        let error = match nameless_file(&executable) {
            Ok(file) => process::Command::new(format!("/proc/self/fd/{}", file.as_raw_fd()))
                .arg0(self.compilation.main_file())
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
