//! From a path to a syntax tree, through whatever preprocessing the file needs.

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::{File, Sources, Span};

use crate::preprocess::{self, Text};
use crate::syntax::ast::Module;
use crate::syntax::{self, Needs};
use crate::{Dialect, Files, Outcome, error, library};

/// Where a file is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Location {
    /// Its path in the library's folder.
    Library(&'static str),
    Program(PathBuf),
}

pub struct Reader<'r> {
    pub sources: &'r mut Sources,
    pub dialect: &'r Dialect,
    files: &'r mut dyn Files,
    /// Each file that has been read, and whether some of its bytes are not UTF-8.
    read: FxHashMap<Location, (File, bool)>,
    locations: FxHashMap<File, Location>,
}

impl<'r> Reader<'r> {
    pub fn new(sources: &'r mut Sources, files: &'r mut dyn Files, dialect: &'r Dialect) -> Self {
        Reader {
            sources,
            dialect,
            files,
            read: FxHashMap::default(),
            locations: FxHashMap::default(),
        }
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.files.exists(path)
    }

    /// Adds the declarations of a file to `module`.
    ///
    /// Makefiles often ask for the preprocessor in place of a pragma. So it also runs on a file that
    /// does not parse without it, and has a directive outside its comments.
    pub fn parse<'a>(
        &mut self,
        arena: &'a Bump,
        location: &Location,
        module: &mut Module<'a>,
    ) -> Outcome<()> {
        let (mut text, mut dialect) = (self.text(location)?, &Dialect::default());
        let is_salvaged = module.salvage.is_some();
        if let Location::Program(path) = location {
            dialect = self.dialect;
            if preprocess::is_literate(path) {
                text = match preprocess::unlit(&text) {
                    (_, Some(error)) if !is_salvaged => return Err(error),
                    (code, _) => code,
                };
            }
        }
        let parse = |sources: &Sources, text: &Text, module: &mut Module<'a>| {
            syntax::parse(arena, sources, text, &dialect.extensions, module)
        };
        if !Needs::Pragma.is_met(&text) && !dialect.extensions.iter().any(|name| name == "CPP") {
            let outcome = parse(self.sources, &text, module);
            let is_parsed = outcome.is_ok() && module.syntax_errors().is_empty();
            if is_parsed || !Needs::Directive.is_met(&text) {
                return outcome;
            }
            *module = Module::new(is_salvaged);
        }
        let mut macros = dialect.macros.clone();
        macros.push(format!("WORD_SIZE_IN_BITS={}", self.dialect.int_bits as u8));
        match preprocess::cpp(&text, &macros, &mut |name, span| self.include(name, span)) {
            Ok(expanded) => parse(self.sources, &expanded, module),
            Err(_) if is_salvaged => parse(self.sources, &text, module),
            Err(error) => Err(error),
        }
    }

    fn text(&mut self, location: &Location) -> Outcome<Text> {
        if !self.read.contains_key(location) {
            let (file, is_lossy) = match location {
                Location::Library(path) => {
                    let name = format!("<library>/{path}");
                    self.decode(&name, library::text(path).as_bytes())?
                }
                Location::Program(path) => {
                    let bytes = self.files.read(path)?;
                    self.decode(&path.to_string_lossy(), &bytes)?
                }
            };
            self.read.insert(location.clone(), (file, is_lossy));
            self.locations.insert(file, location.clone());
        }
        let (file, is_lossy) = self.read[location];
        Ok(Text::of(&self.sources[file], is_lossy))
    }

    /// As in GHC, a comment may hold any bytes, so it is the lexer that refuses the others.
    fn decode(&mut self, name: &str, bytes: &[u8]) -> Outcome<(File, bool)> {
        match self.sources.add(name, bytes) {
            Ok(file) => Ok((file, false)),
            Err(refusal) => Ok((self.sources.file_of(refusal.span()).ok_or(refusal)?, true)),
        }
    }

    /// An included file is beside the one that names it, or in one of the search folders.
    fn include(&mut self, name: &str, span: Span) -> Outcome<Text> {
        let includer = self
            .sources
            .file_of(span)
            .map(|file| &self.locations[&file]);
        let location = match includer {
            Some(Location::Program(includer)) => {
                let beside = includer.with_file_name("");
                let folders = [&beside].into_iter().chain(&self.dialect.folders);
                let mut paths = folders.map(|folder| folder.join(name));
                let own = paths.find(|path| self.exists(path)).map(Location::Program);
                own.or_else(|| library::header_file(name).map(Location::Library))
            }
            _ => library::template(name).map(Location::Library),
        };
        let absent = || error(format!("cannot find {name}"), span);
        let text = self.text(&location.ok_or_else(absent)?);
        text.map_err(|refusal| refusal.at(span))
    }
}
