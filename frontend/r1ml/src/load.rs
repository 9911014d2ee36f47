//! Finds files, and takes each from text to abstract syntax. It knows nothing of types.

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_core::Program;
use sheer_source::{Diagnostic, File, Sources, Span};

use crate::ast::Item;
use crate::desugar::desugar;
use crate::diagnostics::Diagnostics;
use crate::syntax::{Dialect, Edition, parse_in, parse_phrase_in};
use crate::{LoadedUnit, Loader};

/// The files of the library that are among the sources, by path.
pub type LibraryFiles = FxHashMap<&'static str, File>;

pub struct Files<'a> {
    arena: &'a Bump,
    sources: &'a mut Sources,
    loader: &'a mut dyn Loader,
    library: &'a mut LibraryFiles,
    /// The files that were typed at a prompt.
    typed: FxHashMap<File, Dialect>,
    /// Whether a file with syntax errors still gives the items that parse.
    pub is_salvaging: bool,
    /// How the user's files are read from now on.
    pub edition: Edition,
}

impl<'a> Files<'a> {
    pub fn new(
        arena: &'a Bump,
        sources: &'a mut Sources,
        loader: &'a mut dyn Loader,
        library: &'a mut LibraryFiles,
    ) -> Self {
        Files {
            arena,
            sources,
            loader,
            library,
            typed: FxHashMap::default(),
            is_salvaging: false,
            edition: Edition::Current,
        }
    }

    pub fn sources(&self) -> &Sources {
        self.sources
    }

    /// Has `file` read as a phrase typed at a prompt.
    pub fn mark_typed(&mut self, file: File, dialect: Dialect) {
        self.typed.insert(file, dialect);
    }

    pub fn dialect(&self, file: File) -> Dialect {
        let typed = self.typed.get(&file).copied();
        typed.unwrap_or_else(|| Dialect::of_file(self.sources[file].name()))
    }

    pub fn edition(&self, file: File) -> Edition {
        if self.is_library(file) {
            Edition::Current
        } else {
            self.edition
        }
    }

    /// Whether `span` was typed at a prompt.
    pub fn is_typed(&self, span: Span) -> bool {
        (self.sources.file_of(span)).is_some_and(|file| self.typed.contains_key(&file))
    }

    pub fn is_library(&self, file: File) -> bool {
        self.library.values().any(|&other| other == file)
    }

    /// The file of the library at `path`.
    pub fn library(&mut self, path: &str) -> Result<File, Diagnostic> {
        let (path, text) = crate::library::find(path)
            .ok_or_else(|| Diagnostic::error(format!("the library has no {path}")))?;
        if let Some(&file) = self.library.get(path) {
            return Ok(file);
        }
        let name = format!("<library>/{path}");
        let file = self.sources.add(&name, text.as_bytes())?;
        self.library.insert(path, file);
        Ok(file)
    }

    /// The file that `importer` calls `path`.
    pub fn import(&mut self, importer: File, path: &str) -> Result<File, Diagnostic> {
        match self.is_library(importer) {
            true => self.library(path),
            false => self.loader.load(self.sources, importer, path),
        }
    }

    /// The unit in another language that `importer` calls `path`, if it is one.
    pub fn unit(&mut self, importer: File, path: &str) -> Option<LoadedUnit<'_>> {
        self.loader.unit(self.sources, importer, path)
    }

    pub fn foundation(&mut self) -> Program {
        self.loader.foundation()
    }

    /// The items of `file`, unless it has syntax errors, which are reported.
    pub fn items(&self, file: File, diagnostics: &mut Diagnostics) -> Option<&'a [Item<'a>]> {
        let (source, dialect) = (&self.sources[file], self.dialect(file));
        let parsed = match self.typed.contains_key(&file) {
            true => parse_phrase_in(self.arena, source, dialect, self.edition(file)),
            false => parse_in(self.arena, source, dialect, self.edition(file)),
        };
        let items = (parsed.errors.is_empty() || self.is_salvaging)
            .then(|| desugar(self.arena, parsed.bindings, dialect));
        diagnostics.extend(parsed.errors);
        items
    }
}
