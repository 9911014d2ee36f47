//! Type inference and elaboration, after chapter 7 of Jaakkola, *A Type System for First-Class
//! Recursive ML Modules*. Comments name the rules of that chapter.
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

mod annotation;
mod application;
mod binding;
mod columns;
mod constructor;
mod context;
mod data;
mod decision;
mod destructure;
mod equality;
mod explain;
mod expression;
mod forward;
mod function;
mod gaps;
mod generalise;
mod link;
mod literal;
mod lookup;
mod matching;
mod naming;
mod overriding;
mod parameter;
mod pattern;
mod phrase;
mod primitive;
mod program;
mod recursion;
mod reference;
mod report;
mod scope;
mod seal;
mod select;
mod self_call;
mod sharing;
mod signature;
mod structure;
mod subtype;
mod unbound;
mod unify;
mod witness;

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Diagnostic, Severity, Sources, Span};

use crate::Loader;
use crate::term::{DataDefinition, Term};
use crate::types::{Effect, Label, Type, TypeVariable, Types};
use context::{Context, Hoist};
pub use phrase::Phrase;
pub use program::LibraryFiles;

/// An elaborated expression.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub term: Term<'a>,
    pub ty: Type<'a>,
}

pub struct Elaborator<'a> {
    pub types: Types<'a>,
    pub data: FxHashMap<TypeVariable<'a>, DataDefinition<'a>>,
    diagnostics: Vec<Diagnostic>,
    error_count: usize,
    sources: &'a mut Sources,
    loader: &'a mut dyn Loader,
    context: Context<'a>,
    /// The first thing that makes the expression being elaborated impure.
    impurity: Option<Span>,
    hoists: Vec<Hoist<'a>>,
    scopes: Vec<scope::Scope<'a>>,
    bindings: Vec<binding::Binding<'a>>,
    /// Selections from records whose types are not yet known.
    selections: Vec<select::Selection<'a>>,
    /// The labels of each record type that was inferred from the fields used, for messages.
    guessed_records: FxHashSet<Vec<Label<'a>>>,
    /// The enclosing functions that have type parameters and are not fully annotated.
    recursions: Vec<self_call::Recursion<'a>>,
    /// Pure applications that yield types, by which messages can name those types.
    applications: Vec<naming::Application<'a>>,
    /// Where the type of each sealed binding is written, for the same purpose.
    annotations: FxHashMap<Type<'a>, Span>,
    shortcuts: lookup::Shortcuts<'a>,
    /// The pairs of types that the comparison under way has found equal.
    equal: FxHashSet<(Type<'a>, Type<'a>)>,
    /// The pairs of types that it has found to need no code between them.
    convertible: FxHashSet<(Type<'a>, Type<'a>)>,
    /// The code that it has built between large types.
    coercions: sharing::Coercions<'a>,
    /// How many wrapped types it has looked into.
    unwrappings: usize,
    /// How many axioms have been settled.
    time: u32,
    /// The type of the constructors of lists.
    list_constructors: Type<'a>,
    program: program::Program<'a>,
}

impl<'a> Elaborator<'a> {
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

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.error_count += usize::from(diagnostic.severity == Severity::Error);
        if !self.has_said_enough() {
            self.diagnostics.push(diagnostic);
        }
    }

    /// The errors and warnings, in the order of the source.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
        // A warning at the very place of an error is the likely cause of it.
        diagnostics.dedup_by(|later, earlier| {
            let is_cause = later.span() == earlier.span()
                && (earlier.severity, later.severity) == (Severity::Warning, Severity::Error);
            if is_cause {
                *earlier = Diagnostic {
                    hints: earlier.hints.clone(),
                    ..later.clone().with_note(&earlier.title)
                };
            }
            is_cause || later == earlier
        });
        if self.has_said_enough() {
            diagnostics.push(Diagnostic::error(format!(
                "there are more errors than these {}",
                report::ERROR_LIMIT
            )));
        }
        diagnostics
    }

    /// Whether no error has been reported.
    pub fn is_sound(&self) -> bool {
        self.error_count == 0
    }

    /// Reports an error, and gives a stand-in for the expression that has it.
    fn fail(&mut self, diagnostic: Diagnostic) -> Typed<'a> {
        let span = diagnostic.span();
        self.report(diagnostic);
        self.erroneous(span)
    }

    fn erroneous(&mut self, span: Span) -> Typed<'a> {
        Typed {
            term: self.types.unit_term(span),
            ty: self.types.error(),
        }
    }

    fn unknown(&mut self) -> Type<'a> {
        self.types.unknown(self.context.level)
    }
}
