//! `sheer fmt`

use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::path::{Path, PathBuf};

use clap::Args;
use sheer::source::{Diagnostic, Sources};
use sheer::{Language, is_formattable, reason};

use crate::interrupt::Deferral;
use crate::messages::Format;
use crate::report::{ERROR, Status, write_standard_output};

#[derive(Args)]
pub struct Fmt {
    /// Files, folders to look through, or - for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write nothing; name each file that is not formatted, and fail if there is one
    #[arg(long)]
    check: bool,
    /// What to call standard input; a name that ends in .1ml makes it 1ML
    #[arg(long, value_name = "NAME", default_value = "<stdin>")]
    stdin_name: String,
    /// How to write errors, on standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: Format,
}

impl Fmt {
    /// A file that fails does not stop the others.
    pub fn execute(self) -> Result<(), Status> {
        let mut outcome = Ok(());
        for path in &self.paths {
            if path == "-" {
                outcome = self.standard_input().and(outcome);
            } else if !path.is_dir() {
                outcome = self.file(path).and(outcome);
            } else {
                for found in sheer::sources_in(path, usize::MAX) {
                    outcome = match found {
                        Ok(file) if is_formattable(&file) => self.file(&file).and(outcome),
                        Ok(_) => outcome,
                        Err(error) => Err(self.refuse(Diagnostic::error(error.to_string()))),
                    };
                }
            }
        }
        outcome
    }

    fn standard_input(&self) -> Result<(), Status> {
        let mut old = Vec::new();
        let read = io::stdin().read_to_end(&mut old);
        read.map_err(|error| self.failed("read", self.stdin_name.as_ref(), &error))?;
        let name = Path::new(&self.stdin_name);
        if Language::of(name).is_some() {
            self.require_formatter(name)?;
        }
        let new = self.formatted(&self.stdin_name, &old)?;
        match self.check {
            true => Ok(()),
            false => write_standard_output(new.as_bytes()),
        }
    }

    fn file(&self, path: &Path) -> Result<(), Status> {
        let old = sheer::read_source(path).map_err(|error| self.refuse(error))?;
        self.require_formatter(path)?;
        let new = self.formatted(&path.to_string_lossy(), &old)?;
        if new.as_bytes() == old {
            return Ok(());
        }
        replace(path, new.as_bytes()).map_err(|error| self.failed("write", path, &error))
    }

    fn require_formatter(&self, path: &Path) -> Result<(), Status> {
        if is_formattable(path) {
            return Ok(());
        }
        let error = Diagnostic::error(format!("cannot format {}", path.display()));
        Err(self.refuse(error.with_note("only .r1ml and .1ml files have a formatter")))
    }

    /// With `--check`, this fails unless the text is as it was.
    fn formatted(&self, name: &str, old: &[u8]) -> Result<String, Status> {
        let mut sources = Sources::new();
        match sheer::format(&mut sources, name, old) {
            Ok(new) if self.check && new.as_bytes() != old => {
                Err(self.refuse(Diagnostic::error(format!("{name} is not formatted"))))
            }
            Ok(new) => Ok(new),
            Err(errors) => {
                (errors.iter()).for_each(|error| self.message_format.show(error, &sources));
                Err(ERROR)
            }
        }
    }

    fn failed(&self, verb: &str, path: &Path, error: &io::Error) -> Status {
        let title = format!("cannot {verb} {}: {}", path.display(), reason(error));
        self.refuse(Diagnostic::error(title))
    }

    fn refuse(&self, error: Diagnostic) -> Status {
        self.message_format.show(&error, &Sources::new());
        ERROR
    }
}

/// The file keeps its owner and permissions, and one that may not be written is not replaced either.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let (old, _deferral) = (path.metadata()?, Deferral::new());
    let permissions = old.permissions();
    if permissions.readonly() {
        return Err(io::Error::from_raw_os_error(libc::EACCES));
    }
    sheer::write_atomically(path, contents, permissions.mode())?;
    // Only the superuser may give a file away. Another may still be able to keep its group.
    _ = chown(path, Some(old.uid()), Some(old.gid()))
        .or_else(|_| chown(path, None, Some(old.gid())));
    std::fs::set_permissions(path, permissions)
}
