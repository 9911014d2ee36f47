//! Source files on disk.

use std::collections::HashMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use sheer_source::{Diagnostic, File, Sources};

use crate::{Language, reason};

/// The most bytes in a source file.
const MAX_FILE: u64 = 64 << 20;

/// What is the same for every spelling of a path.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Reads each source file once, however its path is spelled.
#[derive(Default)]
pub(crate) struct Reader {
    pub files: HashMap<PathBuf, File>,
    pub paths: HashMap<File, PathBuf>,
}

impl Reader {
    /// The path of what `importer` calls `path`.
    pub fn beside(&self, importer: File, path: &str) -> PathBuf {
        self.paths[&importer].with_file_name("").join(path)
    }

    pub fn read(&mut self, sources: &mut Sources, path: &Path) -> Result<File, Diagnostic> {
        let identity = identity(path);
        if let Some(&file) = self.files.get(&identity) {
            return Ok(file);
        }
        let file = sources.add(&path.to_string_lossy(), &read_source(path)?)?;
        self.files.insert(identity, file);
        self.paths.insert(file, path.to_owned());
        Ok(file)
    }
}

pub(crate) fn read_source(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let (name, mut bytes) = (path.display(), Vec::new());
    let read =
        fs::File::open(path).and_then(|file| file.take(MAX_FILE + 1).read_to_end(&mut bytes));
    read.map_err(|error| Diagnostic::error(format!("cannot read {name}: {}", reason(&error))))?;
    if bytes.len() as u64 > MAX_FILE {
        let title = format!(
            "{name} is larger than {} MiB, the limit for a source file",
            MAX_FILE >> 20
        );
        return Err(Diagnostic::error(title));
    }
    Ok(bytes)
}

/// Lends X the files on disk, and notes the path of each that it reads.
pub(crate) struct Disk<'p>(pub &'p mut Vec<PathBuf>);

impl sheer_lazy::Files for Disk<'_> {
    fn exists(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        read_source(path).inspect(|_| self.0.push(path.to_owned()))
    }
}

impl sheer_r1ml::Loader for Reader {
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: File,
        path: &str,
    ) -> Result<File, Diagnostic> {
        let path = self.beside(importer, path);
        match Language::of(&path) {
            Some(Language::R1ml | Language::OneMl) => self.read(sources, &path),
            _ => Err(Diagnostic::error(
                "only .r1ml and .1ml files can be imported",
            )),
        }
    }
}
