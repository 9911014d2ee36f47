//! Type inference and elaboration, after chapter 7 of Jaakkola, *A Type System for First-Class
//! Recursive ML Modules*. Comments name the rules of that chapter.
//!
//! | Folder | Judges |
//! |---|---|
//! | `program` | files, imports and the phrases of a prompt |
//! | `bindings` | scopes, references and generalisation |
//! | `expressions` | functions, applications, selections and the other terms |
//! | `modules` | structures, signatures, seals and data types |
//! | `patterns` | matches, parameters and destructuring |
//!
//! Beside them, `postponed` completes the forms that wait for a type, `printers` writes the code
//! for `show`, and `warnings` looks for likely slips.
//!
//! # Hoisting
//!
//! No expression has an existential type. The abstract types that sealing, unwrapping or a
//! generative application makes are declared at the top of the enclosing function's body, so that
//! anything in that body may refer to them, even from above. Those that the result mentions are
//! packed into the function's result type:
//!
//! ```text
//! fun () => {A :> S = ...}     becomes     fun () => new a in pack [a] {A = axiom a ~ int in ...}
//! ```
//!
//! # Errors
//!
//! Nothing here fails. An error is recorded, the construct gets a type that matches everything,
//! and elaboration goes on, so that one run reports every independent error.

mod bindings;
mod context;
mod errors;
mod expressions;
mod modules;
pub mod notes;
mod patterns;
mod postponed;
mod printers;
mod program;
mod warnings;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_core::eval::View;
use sheer_source::{Diagnostic, File, Span};

use crate::Imports;
use crate::diagnostics::Diagnostics;
use crate::explain::{Explainer, Provenance};
use crate::lints::Lints;
use crate::load::Files;
use crate::show::show_fields;
use crate::subtyping::Subtyping;
use crate::symbols::{Context, Symbols};
use crate::term::{DataDefinition, Linkage, Term, Typed};
use crate::types::{Effect, Type, TypeVariable, Types};
use bindings::Progress;
use bindings::self_call::Recursion;
use context::Hoist;
use postponed::Postponed;
use printers::Printers;
pub use program::phrase::Phrase;
use program::{Program, Unit};

/// What the elaborator has made of a program.
pub struct Elaborated<'a> {
    pub term: Term<'a>,
    pub types: Types<'a>,
    pub data: FxHashMap<TypeVariable<'a>, DataDefinition<'a>>,
    pub linkage: Linkage<'a>,
    pub files: Files<'a>,
    pub diagnostics: Diagnostics,
    /// The warnings that are to be given if there is no error.
    pub lints: Vec<Diagnostic>,
    symbols: Symbols<'a>,
    provenance: Provenance<'a>,
    units: FxHashMap<File, Unit<'a>>,
}

/// The whole program, in which each of `roots` sees the names of those before it.
pub fn program<'a>(
    arena: &'a Bump,
    files: Files<'a>,
    roots: &[File],
    imports: Imports,
    is_imported: bool,
) -> Elaborated<'a> {
    let mut elaborator = Elaborator::new(arena, files);
    let term = elaborator.program(roots, imports, is_imported);
    elaborator.finish(term)
}

/// The program for the phrase `last`, and how many slots it needs. The last is for its record.
pub fn phrase<'a>(
    arena: &'a Bump,
    files: Files<'a>,
    earlier: &[Phrase],
    last: Phrase,
) -> (Elaborated<'a>, usize) {
    let mut elaborator = Elaborator::new(arena, files);
    let (term, slots) = elaborator.phrase(earlier, last);
    (elaborator.finish(term), slots)
}

impl Elaborated<'_> {
    /// The declarations of `file`, with its values if `record` has them.
    pub fn signature(&mut self, file: File, record: Option<View>) -> Result<String, Diagnostic> {
        let Unit {
            value: Some(Typed { ty, .. }),
            scope: Some(scope),
            ..
        } = self.units[&file]
        else {
            return Ok(String::new());
        };
        let dialect = self.files.dialect(file);
        let list = self.types.list_constructors;
        let values = record
            .map(|record| show_fields(&mut self.types, &self.data, list, dialect, ty, record));
        let mut explainer = Explainer {
            types: &mut self.types,
            symbols: &self.symbols,
            files: &self.files,
            provenance: &self.provenance,
            context: self.symbols[scope].context,
            recursion_parameters: Vec::new(),
            is_terse: false,
        };
        explainer.show_declarations(file, scope, ty, values.unwrap_or_default())
    }
}

/// The state of the typing judgements. They are one type because they call each other: a type may
/// hold an expression, and a name is elaborated when it is first used.
struct Elaborator<'a> {
    types: Types<'a>,
    data: FxHashMap<TypeVariable<'a>, DataDefinition<'a>>,
    files: Files<'a>,
    diagnostics: Diagnostics,
    symbols: Symbols<'a>,
    provenance: Provenance<'a>,
    context: Context<'a>,
    /// The first thing that makes the expression being elaborated impure.
    impurity: Option<Span>,
    hoists: Vec<Hoist<'a>>,
    progress: Progress<'a>,
    postponed: Vec<Postponed<'a>>,
    printers: Printers<'a>,
    lints: Lints<'a>,
    /// The results that are dropped, and whose types may not be `()`.
    discarded: Vec<(Type<'a>, Span, Context<'a>)>,
    /// The enclosing functions that have type parameters and are not fully annotated.
    recursions: Vec<Recursion<'a>>,
    program: Program<'a>,
    notes: Option<notes::Notes<'a>>,
}

impl<'a> Elaborator<'a> {
    fn finish(mut self, term: Term<'a>) -> Elaborated<'a> {
        if !self.diagnostics.has_errors() {
            self.check_discarded();
        }
        Elaborated {
            lints: self.lints.finish(),
            term,
            types: self.types,
            data: self.data,
            linkage: self.program.foreign.linkage,
            files: self.files,
            diagnostics: self.diagnostics,
            symbols: self.symbols,
            provenance: self.provenance,
            units: self.program.units,
        }
    }

    /// A query about types, made here.
    fn subtyping(&mut self) -> Subtyping<'a, '_> {
        Subtyping::new(&mut self.types, self.context.assumptions())
    }

    fn expose(&mut self, ty: Type<'a>) -> Type<'a> {
        self.subtyping().expose(ty)
    }

    fn focus(&mut self, value: Typed<'a>) -> Typed<'a> {
        self.subtyping().focus(value)
    }

    fn convert(&mut self, term: Term<'a>, from: Type<'a>, to: Type<'a>) -> Term<'a> {
        self.subtyping().convert(term, from, to)
    }

    /// Notes that what is written at `span` has `effect`.
    fn perform(&mut self, effect: Effect, span: Span) {
        if effect == Effect::Impure {
            self.impurity.get_or_insert(span);
        }
    }

    /// Runs `work`, and returns the first impure thing in it instead of passing that on.
    fn observe<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> (R, Option<Span>) {
        let outer = self.impurity.take();
        let result = work(self);
        (result, std::mem::replace(&mut self.impurity, outer))
    }

    fn unknown(&mut self) -> Type<'a> {
        self.types.unknown(self.context.level)
    }
}
