//! Checks a program by the rules of the paper's appendix A, and builds its Core as it goes.
//!
//! | Translucent sums | Core |
//! |---|---|
//! | `{type t, type u = A, x : t}` | `exists t. {x : t}` |
//! | `{m : {type t}, x : m.t}` | `{self => m : exists t. {}, x : [\| self.m \|]}` |
//! | `(x : A) -> B` | the dependent arrow |
//! | `x.t` | the projection `[\| x \|]` |
//! | subsumption | a term that takes the value apart and packs it again |
//!
//! An `exists` stays where its sum is. Hoisting it, as for second-class modules, would not commute
//! with putting a sum for a type variable, which this impredicative calculus allows.

mod application;
mod avoid;
mod constructors;
mod items;
mod lower;
mod primitives;
mod recovery;
mod scope;
mod subtype;
mod sums;
mod terms;

use sheer_core::{Nesting, Program, Term, Var};
use sheer_source::{Diagnostic, Name, Span, with_stack};

use crate::show::{Show, Spellings};
use crate::syntax::Item;
use crate::types::{Path, Type, Types, Variable};
use crate::{Checking, Options};

pub fn program(files: &[Vec<Item>], options: Options) -> Result<Program, Vec<Diagnostic>> {
    let mut elaborator = Elaborator {
        options,
        ..Elaborator::default()
    };
    elaborator.link(files);
    match elaborator.errors.is_empty() {
        true => Ok(elaborator.program),
        false => Err(elaborator.errors),
    }
}

#[derive(Default)]
struct Elaborator<'a> {
    options: Options,
    program: Program,
    types: Types,
    scope: scope::Scope<'a>,
    lowered: lower::Lowered,
    spellings: Spellings,
    nesting: Nesting,
    errors: Vec<Diagnostic>,
    /// Whether an error has said that there is no room for more types. All else would say so too.
    is_out_of_room: bool,
}

/// An elaborated term.
#[derive(Clone, Copy)]
enum Value {
    /// A path, which has its declared type and, by the VALUE rules, a more exact one.
    Path(Path),
    Computed(Term, Type),
}

/// The variables that one phrase binds for its own use, and that its type must not mention.
struct Locals {
    first: Variable,
    bindings: Vec<Local>,
}

struct Local {
    variable: Variable,
    var: Var,
    value: Term,
    span: Span,
}

impl Elaborator<'_> {
    fn name(&mut self, text: &str) -> Name {
        self.program.names.intern(text)
    }

    /// Elaborates one phrase, whose names go out of scope after it.
    fn phrase<T>(
        &mut self,
        span: Span,
        elaborate: impl FnOnce(&mut Self) -> Checking<T>,
    ) -> Checking<T> {
        let depth = self.scope.depth();
        self.nesting.enter(span)?;
        self.types.refuel();
        let result = with_stack(|| elaborate(self));
        self.nesting.leave();
        self.scope.leave(depth);
        located(result, span)
    }

    fn show(&self) -> Show<'_> {
        Show::new(&self.types, &self.program, &self.spellings)
    }

    fn type_of(&self, value: Value) -> Type {
        match value {
            Value::Path(path) => self.types.type_of(path),
            Value::Computed(_, ty) => ty,
        }
    }

    /// The Core of a value at [`type_of`](Self::type_of) it.
    fn core(&mut self, value: Value, span: Span) -> Term {
        match value {
            Value::Path(path) => self.path_term(path, span),
            Value::Computed(term, _) => term,
        }
    }

    /// The most exact type of a value.
    fn principal_type(&mut self, value: Value) -> Checking<Type> {
        match value {
            Value::Path(path) => self.types.strengthen(path),
            Value::Computed(_, ty) => Ok(ty),
        }
    }

    fn locals(&self) -> Locals {
        Locals {
            first: self.types.next_variable(),
            bindings: Vec::new(),
        }
    }

    /// A path to a value, which is bound to a variable first unless it has one.
    fn path_to(&mut self, value: Value, name: &str, span: Span, locals: &mut Locals) -> Path {
        let (value, ty) = match value {
            Value::Path(path) => return path,
            Value::Computed(term, ty) => (term, ty),
        };
        let (path, var) = self.declare(name, ty);
        locals.bindings.push(Local {
            variable: self.types.root(path),
            var,
            value,
            span,
        });
        path
    }

    /// `body` under a `let` for each of the locals.
    fn bind_locals(&mut self, locals: Locals, body: Term) -> Term {
        locals.bindings.iter().rfold(body, |body, local| {
            (self.program).let_in(local.var, local.value, body, local.span)
        })
    }

    fn wrong_shape(&self, what: &str, found: Type, span: Span) -> Diagnostic {
        let found = self.show().ty(found);
        Diagnostic::error(format!("expected {what}, but this has type `{found}`")).at(span)
    }
}

/// Gives a place to an error that has none.
fn located<T>(result: Checking<T>, span: Span) -> Checking<T> {
    result.map_err(|error| match error.labels.is_empty() {
        true => error.at(span),
        false => error,
    })
}
