//! Translucent sums, the calculus of Harper and Lillibridge, *A Type-Theoretic Approach to
//! Higher-Order Modules with Sharing*, elaborated to Core.
//!
//! This crate knows Core and no other language, and does no I/O. `docs/translucent.md` describes
//! the language.

mod elaborate;
mod parse;
mod show;
mod syntax;
mod types;

use bumpalo::Bump;
use sheer_core::Program;
use sheer_source::{Diagnostic, File, Sources};

pub use parse::is_keyword;

/// How to treat a program.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether an `import` that no earlier file provides is taken on trust. Such a program can be
    /// checked, but fails if it is run.
    pub alone: bool,
    /// How many pairs of unequal types one subtyping query may compare. Subtyping is undecidable,
    /// so some limit is needed.
    pub subtyping_limit: u64,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            alone: false,
            subtyping_limit: 10_000,
        }
    }
}

/// Checks files, linked in order, and gives their Core or the first error.
pub fn compile(sources: &Sources, files: &[File], options: Options) -> Result<Program, Diagnostic> {
    compile_or_report(sources, files, options).map_err(|mut errors| errors.remove(0))
}

/// The same, but with every error. Types are checked only if there is none of syntax.
pub fn compile_or_report(
    sources: &Sources,
    files: &[File],
    options: Options,
) -> Result<Program, Vec<Diagnostic>> {
    let (arena, mut errors) = (Bump::new(), Vec::new());
    let parse = |&file: &File| parse::file(&sources[file], &arena, &mut errors);
    let files: Vec<_> = files.iter().map(parse).collect();
    match errors.is_empty() {
        true => elaborate::program(&files, options),
        false => Err(errors),
    }
}

type Checking<T> = Result<T, Diagnostic>;
