//! Source files on disk, and the unsaved text that an editor has for some of them.

use std::collections::HashMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sheer_source::{Diagnostic, File, Sources};

use crate::{Language, reason};

/// The most bytes in a source file.
const MAX_FILE: u64 = 64 << 20;

/// What is the same for every spelling of a path, also before its file is first saved.
pub(crate) fn identity(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    (path.canonicalize().ok().or_else(unsaved)).unwrap_or_else(|| path.to_owned())
}

/// A way to read a file that has been saved.
pub type ReadSaved = fn(&Path) -> Result<Vec<u8>, Diagnostic>;

/// The texts to take in place of what is on disk.
#[derive(Clone, Debug)]
pub(crate) struct Buffers {
    /// By the [`identity`] of their paths.
    pub texts: HashMap<PathBuf, Arc<str>>,
    pub read_saved: ReadSaved,
}

impl Default for Buffers {
    fn default() -> Self {
        Buffers {
            texts: HashMap::new(),
            read_saved: read_source,
        }
    }
}

impl Buffers {
    pub fn get(&self, path: &Path) -> Option<&str> {
        let key = (!self.texts.is_empty()).then(|| identity(path))?;
        self.texts.get(&key).map(|text| &**text)
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        (self.get(path)).map_or_else(|| (self.read_saved)(path), |text| Ok(text.into()))
    }
}

/// The source files in `folder`, down to `depth` folders below it, in the order of their names. It
/// passes over hidden folders and those of build tools.
pub fn sources_in(folder: &Path, depth: usize) -> impl Iterator<Item = walkdir::Result<PathBuf>> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "target" || name == "node_modules")
    };
    let walk = walkdir::WalkDir::new(folder).max_depth(depth.saturating_add(1));
    let entries = walk.sort_by_file_name().into_iter().filter_entry(is_wanted);
    let is_source = |path: &PathBuf| Language::of(path).is_some() && path.is_file();
    let paths = entries.map(|entry| entry.map(walkdir::DirEntry::into_path));
    paths.filter(move |path| path.as_ref().map_or(true, is_source))
}

/// Reads each source file once, however its path is spelled.
#[derive(Default)]
pub(crate) struct Reader {
    pub buffers: Buffers,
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
        let file = sources.add(&path.to_string_lossy(), &self.buffers.read(path)?)?;
        self.files.insert(identity, file);
        self.paths.insert(file, path.to_owned());
        Ok(file)
    }
}

/// The bytes of a file that is not too large to be a source.
pub fn read_source(path: &Path) -> Result<Vec<u8>, Diagnostic> {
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

/// Lends X the files, and notes the path of each that it reads.
pub(crate) struct Disk<'p>(pub &'p Buffers, pub &'p mut Vec<PathBuf>);

impl sheer_lazy::Files for Disk<'_> {
    fn exists(&self, path: &Path) -> bool {
        path.is_file() || self.0.get(path).is_some()
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.0.read(path).inspect(|_| self.1.push(path.to_owned()))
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
