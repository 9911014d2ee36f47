//! R1ML and 1ML: languages in which modules are ordinary values.
//!
//! One parser and one elaborator serve both. A file whose name ends in `.1ml` is 1ML as Rossberg
//! published it. Any other is R1ML, which adds recursive scopes, data types, patterns, exceptions
//! and imports. [`compile`] runs the stages in turn:
//!
//! | Module | Job |
//! |---|---|
//! | `syntax` | text to a syntax tree |
//! | `elaborate` | type inference, which gives a `term` over semantic `types` |
//! | `order` | splits recursive scopes into groups, and refuses early reads |
//! | `emit` | writes Core, with its casts |
//! | `show` | prints types and values as the user would write them |
//! | `session` | runs the stages and the interpreter on one phrase at a time |
//!
//! This crate does no I/O: a [`Loader`] reads imported files for it.

#![allow(
    clippy::mutable_key_type,
    reason = "types and variables are hashed by their address"
)]

mod elaborate;
mod emit;
mod library;
mod order;
mod session;
mod show;
mod syntax;
mod term;
mod types;

use sheer_core::Program;
use sheer_source::{Diagnostic, File, Sources};

use elaborate::Elaborator;
pub use session::{Entry, Rejection, Session};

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
}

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
    let arena = bumpalo::Bump::new();
    let mut elaborator = Elaborator::new(&arena, sources, loader, Default::default());
    let term = elaborator.program(files, options.imports);
    let mut signature = String::new();
    if elaborator.is_sound() {
        if options.signature {
            for &file in files {
                match elaborator.signature(file, None) {
                    Ok(declarations) => signature += &declarations,
                    Err(error) => elaborator.report(error),
                }
            }
        }
        order::order(&arena, term)
            .into_iter()
            .for_each(|error| elaborator.report(error));
    }
    let diagnostics = elaborator.take_diagnostics();
    let program = elaborator.is_sound().then(|| {
        emit::emit(
            Program::new(),
            &mut elaborator.types,
            &elaborator.data,
            term,
        )
    });
    Compiled {
        program,
        diagnostics,
        signature,
        arena_bytes: arena.allocated_bytes() - arena.chunk_capacity(),
    }
}
