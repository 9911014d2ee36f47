//! From files to checked Core. This is the one module that knows which languages there are.

use std::path::{Path, PathBuf};

use sheer_core::Checked;
use sheer_source::{Diagnostic, File, Sources};

use crate::reason;

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Core itself.
    Core,
}

const EXTENSIONS: &[(&str, Language)] = &[("fz", Language::Core)];

impl Language {
    /// The language that a file's extension names.
    pub fn of(path: &Path) -> Option<Language> {
        let extension = path.extension()?;
        let known = EXTENSIONS.iter().find(|known| extension == known.0);
        known.map(|known| known.1)
    }
}

/// The program has errors, which are among the [`Frontend`]'s diagnostics.
#[derive(Clone, Copy, Debug)]
pub struct Refused;

/// The files that have been read, and what there is to say about them.
#[derive(Debug, Default)]
pub struct Frontend {
    /// The files, which diagnostics and spans point into.
    pub sources: Sources,
    /// The errors and warnings, in the order found.
    pub diagnostics: Vec<Diagnostic>,
}

impl Frontend {
    /// Reads files of one language, joins them in order, and checks the program.
    pub fn check(&mut self, paths: &[PathBuf]) -> Result<Checked, Refused> {
        self.load(paths).map_err(|error| {
            self.diagnostics.push(error);
            Refused
        })
    }

    fn load(&mut self, paths: &[PathBuf]) -> Result<Checked, Diagnostic> {
        let files: Result<Vec<_>, _> = paths.iter().map(|path| self.read(path)).collect();
        let files = files?;
        match common_language(paths)? {
            Language::Core => sheer_core::check(sheer_core::parse(&self.sources, &files)?),
        }
    }

    fn read(&mut self, path: &Path) -> Result<File, Diagnostic> {
        let name = path.to_string_lossy();
        let bytes = std::fs::read(path).map_err(|error| {
            Diagnostic::error(format!("cannot read {name}: {}", reason(&error)))
        })?;
        self.sources.add(&name, &bytes)
    }
}

fn common_language(paths: &[PathBuf]) -> Result<Language, Diagnostic> {
    let mut common = None;
    for path in paths {
        let language = Language::of(path).ok_or_else(|| unknown_language(path))?;
        if *common.get_or_insert(language) != language {
            let (first, other) = (paths[0].display(), path.display());
            return Err(Diagnostic::error(format!(
                "{first} and {other} are in different languages"
            )));
        }
    }
    common.ok_or_else(|| Diagnostic::error("there is no file to read"))
}

fn unknown_language(path: &Path) -> Diagnostic {
    let known: Vec<_> = EXTENSIONS
        .iter()
        .map(|known| format!(".{}", known.0))
        .collect();
    Diagnostic::error(format!("cannot tell the language of {}", path.display()))
        .with_note(format!("the extension chooses it: {}", known.join(", ")))
}
