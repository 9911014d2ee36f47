//! R1ML and 1ML: languages in which modules are ordinary values.
//!
//! One parser and one elaborator serve both. A file whose name ends in `.1ml` is 1ML as Rossberg
//! published it. Any other is R1ML, which adds recursive scopes, data types, patterns, exceptions
//! and imports. [`compile`] runs the stages in turn:
//!
//! | Stage | Gives |
//! |---|---|
//! | [`syntax`] | the tree of what was written |
//! | `desugar` | the smaller `ast` |
//! | `elaborate` | a `term` over semantic `types`, by type inference |
//! | `order` | the groups of each recursive scope, or errors for early reads |
//! | `emit` | Core, with its casts |
//!
//! [`Session`] runs them and the interpreter on one phrase at a time. The elaborator has these
//! servants, none of which calls it back:
//!
//! | Module | Job |
//! |---|---|
//! | `load` | finds files, and parses and desugars them |
//! | `symbols` | holds scopes and bindings, and looks names up |
//! | `subtyping` | compares types, and builds the code between them |
//! | `matching` | turns typed patterns into code and warnings |
//! | `primitives` | gives the type of each primitive |
//! | `explain`, `show` | word errors, and print types and values |
//! | `diagnostics`, `lints` | collect errors and warnings |
//!
//! For an editor, [`index()`] reads the notes that the elaborator takes when it is asked to.
//!
//! This crate does no I/O: a [`Loader`] reads imported files for it.

#![allow(
    clippy::mutable_key_type,
    reason = "types and variables are hashed by their address"
)]

mod ast;
mod desugar;
mod diagnostics;
mod elaborate;
mod emit;
mod explain;
mod index;
mod library;
mod lints;
mod load;
mod matching;
mod order;
mod primitives;
mod session;
mod show;
mod subtyping;
mod symbols;
pub mod syntax;
mod term;
mod types;

use sheer_core::{Exports, Interface, Program};
use sheer_source::{Diagnostic, File, Sources};

use elaborate::Elaborated;
pub use index::{completable, index};
use load::{Files, LibraryFiles};
pub use session::{Entry, Rejection, Session};
use syntax::Edition;

/// Finds the files that a program imports.
pub trait Loader {
    /// The file that `importer` calls `path`, added to `sources` unless it is there already.
    /// However it is spelled, one file must always give the same [`File`].
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: File,
        path: &str,
    ) -> Result<File, Diagnostic>;

    /// The unit that `importer` calls `path`, if that is in another language.
    fn unit(&mut self, _: &mut Sources, _importer: File, _path: &str) -> Option<LoadedUnit<'_>> {
        None
    }

    /// Hands over the program that holds those units, to be added to.
    fn foundation(&mut self) -> Program {
        Program::new()
    }
}

/// The interface of a unit, and the program that it is in.
pub type LoadedUnit<'p> = Result<(Interface, &'p mut Program), Diagnostic>;

/// What to do about an import that has a signature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Imports {
    /// Read the file, and check it against the signature.
    #[default]
    Read,
    /// Take the signature's word. The program can be checked, but not usefully run.
    Trust,
}

/// How to compile.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// What to do about imports that have signatures.
    pub imports: Imports,
    /// Whether to fill in [`Compiled::signature`].
    pub signature: bool,
}

/// The outcome of [`compile`].
#[derive(Debug)]
pub struct Compiled {
    /// The program in Core, not yet checked, unless there were errors.
    pub program: Option<Program>,
    /// The errors and warnings, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// The declarations that the files match, if they were asked for.
    pub signature: String,
    /// How much memory its syntax, types and terms took, which is a measure of the work done.
    pub arena_bytes: usize,
}

/// Elaborates `files` to Core. Each of them sees the names of those before it.
pub fn compile(
    sources: &mut Sources,
    files: &[File],
    loader: &mut dyn Loader,
    options: Options,
) -> Compiled {
    compile_files(sources, files, loader, options, false).0
}

/// Elaborates `file` as a unit for another language to import.
pub fn compile_unit(
    sources: &mut Sources,
    file: File,
    loader: &mut dyn Loader,
) -> (Compiled, Option<Exports>) {
    compile_files(sources, &[file], loader, Options::default(), true)
}

fn compile_files(
    sources: &mut Sources,
    files: &[File],
    loader: &mut dyn Loader,
    options: Options,
    is_imported: bool,
) -> (Compiled, Option<Exports>) {
    let mut library = LibraryFiles::default();
    let mut attempt = |edition| {
        compile_as(
            edition,
            sources,
            files,
            loader,
            &mut library,
            options,
            is_imported,
        )
    };
    let current = attempt(Edition::Current);
    if current.0.program.is_some() {
        return current;
    }
    match attempt(Edition::First) {
        (mut first, exports) if first.program.is_some() => {
            first
                .diagnostics
                .extend(diagnostics::outdated(current.0.diagnostics));
            (first, exports)
        }
        _ => current,
    }
}

fn compile_as(
    edition: Edition,
    sources: &mut Sources,
    files: &[File],
    loader: &mut dyn Loader,
    library: &mut LibraryFiles,
    options: Options,
    is_imported: bool,
) -> (Compiled, Option<Exports>) {
    let arena = bumpalo::Bump::new();
    let mut loaded = Files::new(&arena, sources, loader, library);
    loaded.edition = edition;
    let mut elaborated = elaborate::program(&arena, loaded, files, options.imports, is_imported);
    let mut signature = String::new();
    if options.signature && !elaborated.diagnostics.has_errors() {
        for &file in files {
            match elaborated.signature(file, None) {
                Ok(declarations) => signature += &declarations,
                Err(error) => elaborated.diagnostics.report(error),
            }
        }
    }
    let (program, exports) = to_core(&mut elaborated, Files::foundation).unzip();
    let compiled = Compiled {
        program,
        diagnostics: elaborated.diagnostics.take(),
        signature,
        arena_bytes: arena.allocated_bytes() - arena.chunk_capacity(),
    };
    (compiled, exports.flatten())
}

/// The stages after elaboration, which add to the `foundation` unless there are errors.
fn to_core<'a>(
    elaborated: &mut Elaborated<'a>,
    foundation: impl FnOnce(&mut Files<'a>) -> Program,
) -> Option<(Program, Option<Exports>)> {
    let Elaborated {
        term,
        types,
        data,
        linkage,
        files,
        diagnostics,
        lints,
        ..
    } = elaborated;
    if !diagnostics.has_errors() {
        diagnostics.extend(order::order(types, term));
    }
    if !diagnostics.has_errors() {
        diagnostics.extend(lints.drain(..));
    }
    (!diagnostics.has_errors()).then(|| emit::emit(foundation(files), types, data, linkage, term))
}
