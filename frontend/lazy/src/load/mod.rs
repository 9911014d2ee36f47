//! Finds and parses the modules of a program: the main one, and all that it imports.
//!
//! A library module imports the base without saying so, as any other imports the Prelude. After
//! this stage every import is written out, and the two sorts of module go the same way.

mod reading;

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Sources, Span, with_stack};

use self::reading::{Location, Reader};
use crate::syntax::ast::{self, Ident, Import};
use crate::{Dialect, Files, Outcome, error, library};

/// A parsed module.
pub struct Unit<'a> {
    pub name: &'a str,
    pub is_library: bool,
    pub syntax: ast::Module<'a>,
    /// Each import, with the place of the unit that it names.
    pub imports: Vec<(Import<'a>, usize)>,
}

/// What is wanted of the first file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// It is the main module, so the others are beside it.
    Compiling,
    /// It may be any module of a program.
    Checking,
    /// The same, and whatever does not parse or cannot be found is left out.
    Salvaging,
}

/// The units of the program that starts in `main`. Each comes after those that it imports.
pub fn program<'a>(
    arena: &'a Bump,
    sources: &mut Sources,
    files: &mut dyn Files,
    main: &Path,
    dialect: &Dialect,
    purpose: Purpose,
) -> Outcome<Vec<Unit<'a>>> {
    let mut loader = Loader {
        arena,
        reader: Reader::new(sources, files, dialect),
        folders: [&[main.with_file_name("")], &dialect.folders[..]].concat(),
        units: Vec::new(),
        library: FxHashMap::default(),
        program: FxHashMap::default(),
        importers: Vec::new(),
        is_salvaging: purpose == Purpose::Salvaging,
    };
    let syntax = loader.parse(main.to_owned())?;
    if purpose != Purpose::Compiling
        && let Some(top) = top_folder(main, name_of(&syntax))
    {
        loader.folders[0] = top;
    }
    loader.library_module(library::BASE)?;
    loader.add(name_of(&syntax), false, syntax)?;
    Ok(loader.units)
}

struct Loader<'r, 'a> {
    arena: &'a Bump,
    reader: Reader<'r>,
    /// Where the program's own modules are looked for.
    folders: Vec<PathBuf>,
    units: Vec<Unit<'a>>,
    /// What a name means to the library, and to the program.
    library: FxHashMap<&'a str, usize>,
    program: FxHashMap<&'a str, usize>,
    /// The program's modules that wait for an import, the main one first.
    importers: Vec<&'a str>,
    is_salvaging: bool,
}

impl<'a> Loader<'_, 'a> {
    fn parse(&mut self, path: PathBuf) -> Outcome<ast::Module<'a>> {
        let (location, mut syntax) = (Location::Program(path), ast::Module::new(self.is_salvaging));
        self.reader.parse(self.arena, &location, &mut syntax)?;
        Ok(syntax)
    }

    fn library_module(&mut self, name: &'a str) -> Outcome<usize> {
        if let Some(&known) = self.library.get(name) {
            return Ok(known);
        }
        let mut syntax = ast::Module::default();
        for path in library::paths(name) {
            (self.reader).parse(self.arena, &Location::Library(path), &mut syntax)?;
        }
        let unit = self.add(name, true, syntax)?;
        self.library.insert(name, unit);
        Ok(unit)
    }

    /// A module of the program's own takes the place of the library's.
    fn program_module(&mut self, name: Ident<'a>) -> Outcome<usize> {
        if let Some(&known) = self.program.get(name.name) {
            return Ok(known);
        }
        let cycle = self.importers.iter().position(|&one| one == name.name);
        let own = match cycle {
            Some(start) => Err(import_cycle(&self.importers[start..], name)),
            None => self.find(name),
        };
        let unit = match own {
            Ok(syntax) => with_stack(|| self.add(name.name, false, syntax))?,
            Err(_) if library::has(name.name) && !self.is_declared(name, cycle) => {
                return self.library_module(name.name);
            }
            Err(refusal) => return Err(refusal),
        };
        self.program.insert(name.name, unit);
        Ok(unit)
    }

    /// Whether a file that could not be loaded at least says that it holds this module. One that only
    /// has its name, as a program called `Numeric.hs` would, is passed over.
    fn is_declared(&mut self, name: Ident<'a>, cycle: Option<usize>) -> bool {
        let path = self
            .candidates(name.name)
            .find(|one| self.reader.exists(one));
        let (Some(path), None) = (path, cycle) else {
            return false;
        };
        let mut syntax = ast::Module::default();
        let _ = (self.reader).parse(self.arena, &Location::Program(path), &mut syntax);
        name_of(&syntax) == name.name
    }

    fn candidates(&self, name: &str) -> impl Iterator<Item = PathBuf> {
        let stem = name.replace('.', "/");
        let files = [".hs", ".lhs"].map(|extension| stem.clone() + extension);
        (self.folders.iter()).flat_map(move |folder| files.clone().map(|file| folder.join(file)))
    }

    fn find(&mut self, name: Ident<'a>) -> Outcome<ast::Module<'a>> {
        let path = self
            .candidates(name.name)
            .find(|one| self.reader.exists(one));
        let path = path.ok_or_else(|| self.unknown_module(name))?;
        let syntax = self.parse(path.clone())?;
        if name_of(&syntax) == name.name {
            return Ok(syntax);
        }
        let (path, found) = (path.display(), name_of(&syntax));
        let title = format!("{path} holds the module `{found}`, not `{}`", name.name);
        Err(error(title, name.span))
    }

    fn add(&mut self, name: &'a str, is_library: bool, syntax: ast::Module<'a>) -> Outcome<usize> {
        let implicit = match is_library {
            true => implicit_import(library::BASE, &syntax).filter(|_| name != library::BASE),
            false => implicit_import("Prelude", &syntax),
        };
        let mut imports = Vec::new();
        self.importers.push(name);
        for &import in implicit.iter().chain(&syntax.imports) {
            let unit = match is_library {
                true => self.library_module(import.module.name)?,
                false => match self.program_module(import.module) {
                    Err(_) if self.is_salvaging => continue,
                    found => found?,
                },
            };
            imports.push((import, unit));
        }
        self.importers.pop();
        self.units.push(Unit {
            name,
            is_library,
            syntax,
            imports,
        });
        Ok(self.units.len() - 1)
    }

    fn unknown_module(&self, name: Ident) -> Diagnostic {
        let paths = self.candidates(name.name);
        let paths: Vec<_> = paths.map(|path| path.display().to_string()).collect();
        let note = format!(
            "Sheer's library lacks it, and there is no {}",
            paths.join(" or ")
        );
        error(format!("cannot find the module `{}`", name.name), name.span)
            .with_note(note)
            .with_near_miss(name.name, library::modules())
    }
}

/// The folder from which the module `A.B` is found at `path`, if that ends in `A/B.hs`.
fn top_folder(path: &Path, module: &str) -> Option<PathBuf> {
    let stem = path.with_extension("");
    let top = stem.ancestors().nth(module.split('.').count())?;
    (stem.ends_with(module.replace('.', "/"))).then(|| top.to_owned())
}

fn name_of<'a>(syntax: &ast::Module<'a>) -> &'a str {
    syntax.name.map_or("Main", |name| name.name)
}

fn implicit_import<'a>(name: &'a str, syntax: &ast::Module) -> Option<Import<'a>> {
    let is_written = syntax.imports.iter().any(|one| one.module.name == name);
    let span = Span::NONE;
    (!is_written && !syntax.has_extension("NoImplicitPrelude")).then_some(Import {
        module: Ident { name, span },
        is_qualified: false,
        alias: name,
        is_hiding: false,
        items: None,
    })
}

fn import_cycle(importers: &[&str], name: Ident) -> Diagnostic {
    let chain = [importers, &[name.name]].concat().join("` imports `");
    error(
        format!("the module `{}` imports itself", name.name),
        name.span,
    )
    .with_note(format!("`{chain}`"))
}
