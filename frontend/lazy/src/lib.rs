//! X: a lazy subset of Haskell, with the inferred existential types of Eisenberg, Duboc, Weirich
//! and Lee. `docs/x.md` describes the language.
//!
//! | Module | Job |
//! |---|---|
//! | `syntax` | text to a syntax tree |
//! | `declare` | modules, kinds, data types, classes and instances, which fill the `entities` |
//! | `infer` | type inference, which gives `typed` terms over `types` |
//! | `coverage` | warns of missing cases and unreachable clauses |
//! | `fuse` | turns pipelines of list functions into loops |
//! | `lower` | writes Core, with its suspensions, dictionaries and casts |
//!
//! The library is written in X and read for every program. Each of its bindings has a signature,
//! so one is inferred only when `lower` finds that the program reaches it.
//!
//! This crate does no I/O.

mod checker;
mod coverage;
mod declare;
mod entities;
mod fuse;
mod graph;
mod infer;
mod library;
mod lower;
mod syntax;
mod typed;
mod types;

use bumpalo::Bump;
use sheer_core::Program;
use sheer_source::{Diagnostic, File, Sources, Span};

use checker::Checker;

/// How much of the program and the library to elaborate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// What `main` reaches. The rest of the program is still checked.
    #[default]
    Reached,
    /// Every binding and instance of the program, and of the modules that it imports.
    Everything,
}

/// What to make of a program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// How much to elaborate.
    pub extent: Extent,
    /// Whether to fill in [`Compiled::signature`].
    pub signature: bool,
    /// Whether to fill in [`Compiled::warnings`].
    pub warnings: bool,
}

/// A program that was accepted.
#[derive(Debug)]
pub struct Compiled {
    /// Its Core, not yet checked.
    pub program: Program,
    /// The type of each of its top-level bindings, one a line.
    pub signature: String,
    /// Its missing cases and unreachable clauses.
    pub warnings: Vec<Diagnostic>,
    /// How much memory its syntax, types and terms took, which is a measure of the work done.
    pub arena_bytes: usize,
}

/// Elaborates the module in `file` to Core, or gives its errors in the order of the source.
pub fn compile(
    sources: &mut Sources,
    file: File,
    options: Options,
) -> Result<Compiled, Vec<Diagnostic>> {
    let arena = Bump::new();
    let mut checker = Checker::new(&arena, sources);
    let module = checker.declare_program(file).map_err(|error| vec![error])?;
    let main = checker.check_program(module)?;
    let signature = if options.signature {
        checker.signature(module)
    } else {
        String::new()
    };
    let warnings = if options.warnings {
        checker.coverage(file)
    } else {
        Vec::new()
    };
    let program = lower::lower(&mut checker, main, options.extent).map_err(|error| vec![error])?;
    Ok(Compiled {
        program,
        signature,
        warnings,
        arena_bytes: arena.allocated_bytes() - arena.chunk_capacity(),
    })
}

type Outcome<T> = Result<T, Diagnostic>;

fn error(title: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(title).at(span)
}

/// Refuses a part of Haskell by its name, which is a plural.
fn unsupported(features: &str, span: Span) -> Diagnostic {
    error(format!("{features} are not supported"), span)
}

/// "1 field", "2 fields"
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
