//! Finds and parses the modules of a program: the main one, and all that it imports.
//!
//! A library module imports the base without saying so, as any other imports the Prelude. After
//! this stage every import is written out, and the two sorts of module go the same way.

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, File, Sources, Span};

use crate::syntax::ast::{self, Ident, Import};
use crate::syntax::parse;
use crate::{Outcome, error, library};

/// A parsed module.
pub struct Unit<'a> {
    pub name: &'a str,
    pub is_library: bool,
    pub syntax: ast::Module<'a>,
    /// Each import, with the place of the unit that it names.
    pub imports: Vec<(Import<'a>, usize)>,
}

/// The units of the program in `file`. Each comes after those that it imports.
pub fn program<'a>(arena: &'a Bump, sources: &mut Sources, file: File) -> Outcome<Vec<Unit<'a>>> {
    let mut syntax = ast::Module::default();
    parse(arena, &sources[file], &mut syntax)?;
    let mut loader = Loader {
        arena,
        sources,
        units: Vec::new(),
        library: FxHashMap::default(),
    };
    loader.library_module(library::BASE)?;
    let name = syntax.name.map_or("Main", |name| name.name);
    loader.add(name, false, syntax)?;
    Ok(loader.units)
}

struct Loader<'s, 'a> {
    arena: &'a Bump,
    sources: &'s mut Sources,
    units: Vec<Unit<'a>>,
    library: FxHashMap<&'a str, usize>,
}

impl<'a> Loader<'_, 'a> {
    fn library_module(&mut self, name: &'a str) -> Outcome<usize> {
        if let Some(&known) = self.library.get(name) {
            return Ok(known);
        }
        let mut syntax = ast::Module::default();
        for (path, text) in library::files(name) {
            let path = format!("<library>/{path}");
            let file = self.sources.add(&path, text.as_bytes())?;
            parse(self.arena, &self.sources[file], &mut syntax)?;
        }
        let unit = self.add(name, true, syntax)?;
        self.library.insert(name, unit);
        Ok(unit)
    }

    fn add(&mut self, name: &'a str, is_library: bool, syntax: ast::Module<'a>) -> Outcome<usize> {
        let implicit = match is_library {
            true => implicit_import(library::BASE, &syntax).filter(|_| name != library::BASE),
            false => implicit_import("Prelude", &syntax),
        };
        let mut imports = Vec::new();
        for &import in implicit.iter().chain(&syntax.imports) {
            if !is_library && !library::has(import.module.name) {
                return Err(unknown_module(import.module));
            }
            imports.push((import, self.library_module(import.module.name)?));
        }
        self.units.push(Unit {
            name,
            is_library,
            syntax,
            imports,
        });
        Ok(self.units.len() - 1)
    }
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

fn unknown_module(name: Ident) -> Diagnostic {
    let title = format!("the module `{}` is not supported", name.name);
    error(title, name.span)
        .with_note("a program is one module, and imports only from Sheer's own library")
        .with_near_miss(name.name, library::modules())
}
