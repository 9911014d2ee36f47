//! X: a lazy subset of Haskell, with the inferred existential types of Eisenberg, Duboc, Weirich
//! and Lee. `docs/x.md` describes the language.
//!
//! It is a row of stages, and none calls back into an earlier one.
//!
//! | Stage | Gives | Which is defined in |
//! |---|---|---|
//! | `load` | the syntax tree of each module | `preprocess`, `syntax` |
//! | `rename` | trees with names and fixities resolved, and the symbol table | `resolved`, `symbols` |
//! | `declare` | the kinds and types of data types, classes and instances | `declare`, `types` |
//! | `infer` | explicitly typed terms, for all that `main` may reach | `typed` |
//! | `coverage` | warnings of missing cases and unreachable clauses | |
//! | `lower` | Core, with its suspensions, dictionaries and casts | |
//!
//! For an editor, `index` runs the first four in a way that goes on after errors.
//!
//! This crate does no I/O.

mod coverage;
mod declare;
mod derive;
mod foreign;
mod graph;
mod index;
mod infer;
mod intrinsic;
mod library;
mod load;
mod lower;
mod machine;
mod options;
mod preprocess;
mod rename;
mod resolved;
mod symbols;
mod syntax;
mod typed;
mod types;

use std::path::Path;

use bumpalo::Bump;
use sheer_core::{Exports, Program};
use sheer_source::{Diagnostic, Sources, Span};

use declare::Declarations;
pub use index::index;
use load::{Purpose, Unit};
pub use options::{Dialect, Extent, Files, IntBits, Options};
use symbols::{Symbols, TyCon};
use syntax::ast::{Ident, is_invented, prefix};
pub use syntax::tokens;
use types::{Printer, Types};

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

/// Elaborates the program whose main module is at `main`, or gives its errors in the order of the source.
pub fn compile(
    sources: &mut Sources,
    files: &mut dyn Files,
    main: &Path,
    options: &Options,
) -> Result<Compiled, Vec<Diagnostic>> {
    let arena = Bump::new();
    let units = load::program(
        &arena,
        sources,
        files,
        main,
        &options.dialect,
        Purpose::Compiling,
    );
    elaborate(
        &arena,
        sources,
        &units.map_err(|error| vec![error])?,
        options,
        false,
        |mut typed, resolved| {
            let signature = (options.signature).then(|| signature(&mut typed, resolved));
            let warnings = options.warnings.then(|| coverage::warnings(&mut typed));
            Ok(Compiled {
                program: lower::program(typed, options.extent),
                signature: signature.unwrap_or_default(),
                warnings: warnings.unwrap_or_default(),
                arena_bytes: arena.allocated_bytes() - arena.chunk_capacity(),
            })
        },
    )
}

/// Makes the module at `path` the body of `program`, as a unit for another language to import.
pub fn compile_unit(
    sources: &mut Sources,
    files: &mut dyn Files,
    path: &Path,
    dialect: &Dialect,
    program: &mut Program,
) -> Result<Exports, Vec<Diagnostic>> {
    let lists = sources.add("<library>/lazy-lists.fz", lower::LAZY_LISTS.as_bytes());
    let lists = lists.map_err(|error| vec![error])?;
    let options = Options {
        dialect: dialect.clone(),
        ..Options::default()
    };
    let arena = Bump::new();
    let units = load::program(&arena, sources, files, path, dialect, Purpose::Compiling);
    elaborate(
        &arena,
        sources,
        &units.map_err(|error| vec![error])?,
        &options,
        true,
        |typed, resolved| {
            let names = resolved.exports.as_ref().expect("it is imported");
            lower::unit(typed, names, lists, program)
        },
    )
}

/// The errors or else the warnings of the module at `path`, which need not be the main one, and of
/// those that it imports. Each declaration that does not parse has an error of its own.
pub fn diagnose(
    sources: &mut Sources,
    files: &mut dyn Files,
    path: &Path,
    dialect: &Dialect,
) -> Vec<Diagnostic> {
    let (arena, before) = (Bump::new(), sources.clone());
    let units = match load::program(&arena, sources, files, path, dialect, Purpose::Checking) {
        Ok(units) => units,
        Err(first) => return with_later_errors(first, before, files, path, dialect),
    };
    let options = Options {
        dialect: dialect.clone(),
        ..Options::default()
    };
    let is_imported = units.last().is_some_and(|root| root.name != "Main");
    elaborate(
        &arena,
        sources,
        &units,
        &options,
        is_imported,
        |mut typed, _| Ok(coverage::warnings(&mut typed)),
    )
    .unwrap_or_else(|errors| errors)
}

/// The `first` error in loading, and the other syntax errors of its file. A second run reads the same
/// files up to that one, so its spans mean the same.
fn with_later_errors(
    first: Diagnostic,
    mut sources: Sources,
    files: &mut dyn Files,
    path: &Path,
    dialect: &Dialect,
) -> Vec<Diagnostic> {
    let arena = Bump::new();
    let units = load::program(
        &arena,
        &mut sources,
        files,
        path,
        dialect,
        Purpose::Salvaging,
    );
    let mut modules = units.iter().flatten().map(|it| it.syntax.syntax_errors());
    let same_module = modules.find(|errors| errors.contains(&first));
    let mut errors = same_module.map_or(vec![first.clone()], Vec::from);
    errors.retain(|error| sources.file_of(error.span()) == sources.file_of(first.span()));
    errors.sort_by_key(Diagnostic::span);
    errors
}

/// Runs the stages from renaming to inference, and then `finish`.
fn elaborate<'u, T>(
    arena: &'u Bump,
    sources: &Sources,
    units: &[Unit<'u>],
    options: &Options,
    is_imported: bool,
    finish: impl for<'a> FnOnce(
        typed::Program<'a>,
        &resolved::Program<'a>,
    ) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Vec<Diagnostic>> {
    let resolved = rename::program(arena, units, is_imported, None)?;
    let (declarations, types) =
        declare::program(arena, sources, &resolved).map_err(|error| vec![error])?;
    let cx = Context {
        arena,
        sources,
        symbols: &resolved.symbols,
        declarations: &declarations,
        int_bits: options.dialect.int_bits,
    };
    let mut roots = Vec::new();
    if let Some(names) = &resolved.exports {
        roots.extend(lower::CONVERSIONS.map(|name| cx.symbols.library(name)));
        roots.extend(cx.symbols.crossing_values(names));
    }
    let typed = infer::program(cx, types, &resolved, &roots, options.extent)?;
    finish(typed, &resolved)
}

/// The type of each top-level binding of the main module.
fn signature(typed: &mut typed::Program, resolved: &resolved::Program) -> String {
    let mut lines = String::new();
    for (global, binding) in resolved
        .modules
        .last()
        .into_iter()
        .flat_map(|main| &main.values)
    {
        let (name, ty) = (binding.name.name, typed.type_of(*global));
        if !is_invented(name) {
            lines += &format!(
                "{} :: {}\n",
                prefix(name),
                typed.cx.printer(&mut typed.types).show(ty)
            );
        }
    }
    lines
}

/// What is settled before inference starts, and only read from then on.
#[derive(Clone, Copy)]
struct Context<'a> {
    arena: &'a Bump,
    sources: &'a Sources,
    symbols: &'a Symbols<'a>,
    declarations: &'a Declarations<'a>,
    int_bits: IntBits,
}

impl<'a> Context<'a> {
    fn builder(self, span: Span) -> resolved::Builder<'a, 'a> {
        let Context { arena, symbols, .. } = self;
        resolved::Builder {
            arena,
            symbols,
            span,
        }
    }

    fn printer<'p>(self, types: &'p mut Types<'a>) -> Printer<'p, 'a> {
        Printer::new(self.sources, self.symbols, types)
    }
}

type Outcome<T> = Result<T, Diagnostic>;

fn error(title: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(title).at(span)
}

/// Refuses a part of Haskell by its name, which is a plural.
fn unsupported(features: &str, span: Span) -> Diagnostic {
    error(format!("{features} are not supported"), span)
}

fn not_a_method(symbols: &Symbols, class: TyCon, name: Ident) -> Diagnostic {
    let class = &symbols[class];
    let title = format!("`{}` is not a method of `{}`", name.name, class.name.name);
    let methods = class.functions.iter().map(|&one| symbols[one].name.name);
    error(title, name.span).with_near_miss(name.name, methods)
}

/// "1 field", "2 fields"
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
