//! A host that touches nothing outside itself.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use rustc_hash::FxHashMap;

use super::{Host, System};

/// A host whose streams and files are in memory. It has no environment and no programs to run, it
/// stays in one directory, its clocks stand still, and its seed is 0.
#[derive(Clone, Debug, Default)]
pub struct MemoryHost {
    /// What is left of standard input.
    pub input: VecDeque<u8>,
    /// Standard output so far.
    pub output: Vec<u8>,
    /// Standard error so far.
    pub errors: Vec<u8>,
    /// The arguments.
    pub arguments: Vec<Vec<u8>>,
    /// The contents of each file, by path. A path that ends with a slash is a directory.
    pub files: FxHashMap<Vec<u8>, Vec<u8>>,
}

impl Host for MemoryHost {
    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn print_error(&mut self, bytes: &[u8]) {
        self.errors.extend_from_slice(bytes);
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn read_all(&mut self) -> io::Result<Vec<u8>> {
        Ok(std::mem::take(&mut self.input).into())
    }

    fn read_file(&mut self, path: &[u8]) -> Result<Vec<u8>, String> {
        let contents = self.files.get(path).cloned();
        contents.ok_or_else(|| "No such file or directory".to_owned())
    }

    fn write_file(&mut self, path: &[u8], contents: &[u8]) -> Result<(), String> {
        self.files.insert(path.to_vec(), contents.to_vec());
        Ok(())
    }

    fn append_file(&mut self, path: &[u8], contents: &[u8]) -> Result<(), String> {
        let file = self.files.entry(path.to_vec()).or_default();
        file.extend_from_slice(contents);
        Ok(())
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }

    fn variable(&self, _: &[u8]) -> Option<Vec<u8>> {
        None
    }

    fn clock(&mut self) -> f64 {
        0.0
    }

    fn system(&mut self) -> Option<&mut dyn System> {
        Some(self)
    }
}
