//! The interpreter's view of this process.

mod patient;
mod system;
mod terminal;

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::time::Instant;

use sheer_core::eval::{Host, System};

use crate::reason;
pub use patient::Patient;

/// Gives an interpreted program this process's streams, files and environment.
pub struct ProcessHost {
    input: Box<dyn BufRead>,
    output: Box<dyn Write>,
    errors: Box<dyn Write>,
    arguments: Vec<Vec<u8>>,
    start: Instant,
    /// Whether its streams are not those of this process.
    is_silent: bool,
    terminals: terminal::Terminals,
}

impl ProcessHost {
    /// A host whose program has these arguments.
    pub fn new(arguments: Vec<OsString>) -> ProcessHost {
        let stdout = Patient(io::stdout().lock());
        ProcessHost {
            input: Box::new(Patient(io::stdin().lock())),
            errors: Box::new(Patient(io::stderr())),
            // By itself, standard output is flushed at each line.
            output: match stdout.0.is_terminal() {
                true => Box::new(stdout),
                false => Box::new(BufWriter::with_capacity(64 << 10, stdout)),
            },
            arguments: arguments.into_iter().map(OsString::into_vec).collect(),
            start: Instant::now(),
            is_silent: false,
            terminals: terminal::Terminals::default(),
        }
    }

    /// A host whose program reads `input`, and whose output goes nowhere.
    pub fn silent(arguments: Vec<OsString>, input: impl BufRead + 'static) -> ProcessHost {
        ProcessHost {
            input: Box::new(input),
            output: Box::new(io::sink()),
            errors: Box::new(io::sink()),
            is_silent: true,
            ..ProcessHost::new(arguments)
        }
    }
}

impl Host for ProcessHost {
    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn print_error(&mut self, bytes: &[u8]) {
        // A failure here has nowhere to be reported.
        _ = self.errors.write_all(bytes);
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn read_all(&mut self) -> io::Result<Vec<u8>> {
        let mut rest = Vec::new();
        self.input.read_to_end(&mut rest)?;
        Ok(rest)
    }

    fn read_file(&mut self, path: &[u8]) -> Result<Vec<u8>, String> {
        std::fs::read(OsStr::from_bytes(path)).map_err(file_error)
    }

    fn write_file(&mut self, path: &[u8], contents: &[u8]) -> Result<(), String> {
        std::fs::write(OsStr::from_bytes(path), contents).map_err(file_error)
    }

    fn append_file(&mut self, path: &[u8], contents: &[u8]) -> Result<(), String> {
        let path = OsStr::from_bytes(path);
        let file = File::options().append(true).create(true).open(path);
        file.and_then(|mut file| file.write_all(contents))
            .map_err(file_error)
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }

    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        let value = std::env::var_os(OsStr::from_bytes(name));
        value
            .filter(|_| !name.contains(&b'='))
            .map(OsString::into_vec)
    }

    fn clock(&mut self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    fn system(&mut self) -> Option<&mut dyn System> {
        Some(self)
    }
}

fn file_error(error: io::Error) -> String {
    match error.kind() {
        // Rust has words of its own for a path with a zero byte.
        io::ErrorKind::InvalidInput => "Invalid argument".to_owned(),
        _ => reason(&error),
    }
}
