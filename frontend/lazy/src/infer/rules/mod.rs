//! The typing rules.
//!
//! There is one judgement, [`Checker::check`], which checks an expression against a type. To infer
//! a type is to check against a meta. Wanted constraints are gathered, each with the givens under
//! which it arose, and solved when a binding is generalised or the module ends.

mod application;
mod bindings;
mod existentials;
mod expression;
mod generalise;
mod globals;
mod matches;
mod pattern;

use cranelift_entity::SecondaryMap;
use sheer_source::Span;

pub use self::existentials::Crossing;
pub use self::generalise::Member;
pub use self::globals::Globals;
use super::scopes::{Givens, Scopes};
use super::solve::{Solver, Wanted};
use super::unify::{Deferred, Unifier};
use crate::declare::{KindChecker, TypeVariables};
use crate::resolved::Binder;
use crate::symbols::{Module, Variable};
use crate::typed::{
    Cast, Dict, Evidence, Group, Local, Scope, Tables, Term, TermRef, Terms, Written,
};
use crate::types::{Kind, Level, Package, Ty, Types};
use crate::{Context, Outcome};

pub type Elaborated<'a> = Outcome<TermRef<'a>>;

pub struct Checker<'a> {
    pub cx: Context<'a>,
    pub terms: Terms<'a>,
    pub types: Types<'a>,
    pub tables: Tables<'a>,
    pub globals: Globals<'a>,
    pub type_variables: TypeVariables,
    /// The one that is being checked.
    pub module: Module,
    pub wanted: Vec<Wanted<'a>>,
    pub written: Vec<Written<'a>>,
    /// It is there only in a survey, which an error in an expression does not stop.
    pub crossings: Option<Vec<(Span, Crossing<'a>)>>,
    scopes: Scopes,
    deferred: Deferred<'a>,
    here: Position<'a>,
    /// What each variable stands for, since its binder was last passed.
    variables: SecondaryMap<Variable, Option<Local>>,
    locals: SecondaryMap<Local, LocalState>,
    assumption_count: u32,
}

#[derive(Clone, Copy)]
struct Position<'a> {
    scope: Scope,
    /// How many lambdas are around it.
    lambdas: u32,
    givens: Givens<'a>,
}

impl Position<'_> {
    fn top() -> Self {
        Position {
            scope: Scope::TOP,
            lambdas: 0,
            givens: Givens::default(),
        }
    }
}

/// What only inference needs to know of a variable.
#[derive(Clone, Copy, Default)]
struct LocalState {
    /// Its group, while that is being inferred.
    group: Option<Group>,
    /// The package that it is, once it has been opened.
    package: Option<Package>,
    /// How many lambdas are around its binder.
    lambdas: u32,
}

impl<'a> Checker<'a> {
    pub fn new(cx: Context<'a>, types: Types<'a>, globals: Globals<'a>) -> Self {
        let Context { arena, symbols, .. } = cx;
        Checker {
            cx,
            terms: Terms { arena, symbols },
            types,
            tables: Tables::default(),
            globals,
            type_variables: TypeVariables::default(),
            module: Module::BASE,
            wanted: Vec::new(),
            written: Vec::new(),
            crossings: None,
            scopes: Scopes::default(),
            deferred: Deferred::default(),
            here: Position::top(),
            variables: SecondaryMap::new(),
            locals: SecondaryMap::new(),
            assumption_count: 0,
        }
    }

    pub fn unifier(&mut self) -> Unifier<'_, 'a> {
        Unifier {
            cx: self.cx,
            level: self.level(),
            givens: self.here.givens,
            types: &mut self.types,
            tables: &mut self.tables,
            scopes: &mut self.scopes,
            deferred: &mut self.deferred,
        }
    }

    pub fn solver(&mut self) -> Solver<'_, 'a> {
        let (module, unifier) = (self.module, self.unifier());
        Solver { unifier, module }
    }

    fn kinds(&mut self) -> KindChecker<'_, 'a> {
        KindChecker {
            sources: self.cx.sources,
            symbols: self.cx.symbols,
            declarations: self.cx.declarations,
            types: &mut self.types,
            variables: &mut self.type_variables,
        }
    }

    /// Checks something at the top level. It gives its residual constraints apart from the earlier.
    pub fn at_top_level<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(T, Vec<Wanted<'a>>)> {
        self.wanted.clear();
        self.deferred.postponed.clear();
        let result = work(self);
        self.here = Position::top();
        let (result, wanted) = (result?, std::mem::take(&mut self.wanted));
        self.unifier().resume_postponed(0, 0)?;
        Ok((result, self.solver().simplify(wanted)?))
    }

    fn level(&self) -> Level {
        self.scopes[self.here.scope].level
    }

    /// Starts a scope, and gives the position to go back to.
    #[must_use]
    fn enter(&mut self) -> Position<'a> {
        let outside = self.here;
        self.here.scope = self.scopes.child(outside.scope);
        outside
    }

    /// Ends the current scope, in which `body` is all that there is.
    fn close(&mut self, outside: Position<'a>, body: TermRef<'a>) -> TermRef<'a> {
        let inside = std::mem::replace(&mut self.here, outside);
        self.scoped(inside.scope, body)
    }

    fn scoped(&self, scope: Scope, body: TermRef<'a>) -> TermRef<'a> {
        match self.scopes[scope].has_floats {
            true => self.terms.term(Term::Scoped(scope, body)),
            false => body,
        }
    }

    pub fn fresh_meta(&mut self) -> Ty {
        self.types.fresh_meta("t", Kind::TYPE, self.level())
    }

    fn fresh_local(&mut self, name: &'a str, ty: Ty) -> Local {
        let local = self.tables.fresh_local(name, ty, self.here.scope);
        self.locals[local].lambdas = self.here.lambdas;
        local
    }

    fn bind_local(&mut self, Binder { variable, name }: Binder<'a>, ty: Ty) -> Local {
        let local = self.fresh_local(name.name, ty);
        self.tables.locals[local].span = name.span;
        self.variables[variable] = Some(local);
        local
    }

    /// The type of a variable whose binder has been passed.
    pub fn type_of_variable(&self, variable: Variable) -> Option<Ty> {
        Some(self.tables.locals[self.variables[variable]?].ty)
    }

    /// An occurrence of a variable, and its type.
    fn use_variable(&mut self, variable: Variable) -> (TermRef<'a>, Ty) {
        let local = self.variables[variable].expect("its binder has been passed");
        let (state, info) = (self.locals[local], &mut self.tables.locals[local]);
        info.occurrences += 1 + u32::from(state.lambdas != self.here.lambdas);
        let ty = info.ty;
        (self.occurrence(Term::Local(local), state.group), ty)
    }

    fn occurrence(&self, variable: Term<'a>, group: Option<Group>) -> TermRef<'a> {
        let variable = self.terms.term(variable);
        group.map_or(variable, |group| {
            self.terms.term(Term::Recursive(group, variable))
        })
    }

    pub fn want(&mut self, constraint: Ty, span: Span) -> Dict {
        let dict = self.tables.dicts.push(Evidence::Unsolved);
        self.wanted.push(Wanted {
            constraint,
            dict,
            givens: self.here.givens,
            level: self.level(),
            span,
            origin: constraint,
        });
        dict
    }

    /// Takes a constraint as given, by the dictionary in a new variable.
    pub fn give(&mut self, constraint: Ty) -> Local {
        let local = self.fresh_local(" dictionary", constraint);
        let mut solver = self.solver();
        solver.add_given(constraint, Evidence::Local(local));
        self.here.givens = solver.unifier.givens;
        local
    }

    fn cast(&self, from: Ty, to: Ty) -> Option<&'a Cast<'a>> {
        Some(self.here.givens.cast(self.cx.arena, from, to))
    }

    /// `term`, of type `found`, at the type `expected`.
    fn coerce(&mut self, term: TermRef<'a>, found: Ty, expected: Ty, span: Span) -> Elaborated<'a> {
        let cast = self.unifier().unify(found, expected, span)?;
        Ok(self.terms.casting(term, cast))
    }
}
