//! Sealed bindings, and their cure for double vision (COERCE).
//!
//! In `A :> {type t; ...} = {type t = int; ...}` the abstract `A.t` exists before the right side
//! is looked at, since other modules may mention it. Inside the right side an axiom says that it
//! is `int`, so a value that comes back through another module is still known for what it is.
//!
//! The axiom is settled as early as possible: a structure's types are elaborated before its other
//! bindings. Where the right side is no structure, the first use that needs the axiom settles it.

use std::cell::Cell;

use sheer_source::{Diagnostic, Span};

use super::context::Context;
use super::unify::Matched;
use super::{Elaborator, Typed};
use crate::syntax::ast::{Expression, ExpressionKind};
use crate::term::{Axiom, Axioms, Form, Term};
use crate::types::{Binder, Level, Origin, Step, Type, TypeVariable};

/// An abstract type that a structure has yet to implement.
#[derive(Clone, Copy)]
pub struct Obligation<'a> {
    pub variable: TypeVariable<'a>,
    /// The path to its declaration in `signature`.
    pub path: &'a [Step<'a>],
    pub signature: Type<'a>,
}

impl<'a> Elaborator<'a> {
    /// Checks `expression` against `signature`, defining the hoisted `variables` on the way.
    pub(super) fn seal(
        &mut self,
        expression: Expression<'a>,
        variables: &[TypeVariable<'a>],
        signature: Type<'a>,
    ) -> Term<'a> {
        let span = expression.span;
        if let ExpressionKind::Try(..) = expression.kind
            && let Some(term) = self.seal_by_package(expression, variables, signature)
        {
            return term;
        }
        self.under_seal(variables, span, |this| {
            let ExpressionKind::Structure(items) = expression.kind else {
                let value = this.infer_for(expression, signature);
                let matched = match value.ty.is_bottom() {
                    true => this.coerce(value, signature),
                    false => this.implement_all(variables, value, signature),
                };
                return this.or_report(matched, value, signature, span);
            };
            let roots = this.types.roots(variables, signature).into_iter();
            let obligations = roots.filter_map(|root| {
                Some(Obligation {
                    variable: root.variable,
                    path: root.path?,
                    signature,
                })
            });
            this.structure_against(
                items,
                obligations.collect(),
                signature,
                span,
                |this, module| this.implement_all(variables, module, signature),
            )
        })
    }

    /// Seals a `try`, whose body and handlers may differ in their types. They cannot each have an
    /// axiom, as the arms of a `match` do, since a handler runs after the body has used its own. So
    /// each makes a package, which is opened outside. That fails if one of them needs the axiom.
    fn seal_by_package(
        &mut self,
        expression: Expression<'a>,
        variables: &[TypeVariable<'a>],
        signature: Type<'a>,
    ) -> Option<Term<'a>> {
        let package = self.types.close(Binder::Exists, variables, signature);
        let errors = self.error_count;
        let sealed = self.under_seal(variables, expression.span, |this| {
            this.check(expression, package)
        });
        let Form::Axioms(axioms, term) = sealed.form.get() else {
            return None;
        };
        if self.error_count == errors
            && axioms
                .iter()
                .any(|axiom| axiom.implementation.get().is_some())
        {
            return None;
        }
        // No selection that still waits may settle them.
        axioms.iter().for_each(|axiom| axiom.time.set(self.time));
        let open = Form::Open(self.types.slice(variables), term, package);
        Some(self.types.term(expression.span, open))
    }

    /// Runs `work` with an axiom in scope for each of `variables`.
    pub(super) fn under_seal(
        &mut self,
        variables: &[TypeVariable<'a>],
        span: Span,
        work: impl FnOnce(&mut Self) -> Term<'a>,
    ) -> Term<'a> {
        let axioms = self
            .types
            .arena
            .alloc_slice_fill_iter(variables.iter().map(|&variable| Axiom {
                variable,
                implementation: Cell::new(None),
                time: Cell::new(u32::MAX),
            }));
        axioms.sort_unstable_by_key(|axiom| axiom.variable.number);
        let axioms = &*axioms;
        let seal = Axioms {
            axioms,
            level: self.context.level,
            span,
            outer: self.context.axioms,
        };
        let context = Context {
            axioms: Some(self.types.arena.alloc(seal)),
            ..self.context
        };
        let term = self.within(context, work);
        self.types.term(span, Form::Axioms(axioms, term))
    }

    fn implement_all(
        &mut self,
        variables: &[TypeVariable<'a>],
        value: Typed<'a>,
        signature: Type<'a>,
    ) -> Matched<'a, Term<'a>> {
        self.settle_axioms(variables, value.ty, signature, value.term.span)?;
        self.coerce(value, signature)
    }

    /// Settles the axioms for `variables` that are still open, by reading them off `found`.
    pub(super) fn settle_axioms(
        &mut self,
        variables: &[TypeVariable<'a>],
        found: Type<'a>,
        signature: Type<'a>,
        span: Span,
    ) -> Matched<'a, ()> {
        for root in self.types.roots(variables, signature) {
            if self.open_axiom(root.variable).is_some() {
                let witness = self.witness(root, found, signature)?;
                self.implement(root.variable, witness, span);
            }
        }
        Ok(())
    }

    /// Settles an axiom from the type of the member that holds its root. If that member does not
    /// fit, the final comparison with the signature will say so.
    pub(super) fn meet(&mut self, obligation: Obligation<'a>, found: Type<'a>, span: Span) {
        if let Ok(witness) = self.follow(obligation.path, found, obligation.signature) {
            self.implement(obligation.variable, witness, span);
        }
    }

    fn open_axiom(&self, variable: TypeVariable<'a>) -> Option<&'a Axiom<'a>> {
        let (axiom, _) = self.context.axioms?.find(variable)?;
        (axiom.time.get() == u32::MAX).then_some(axiom)
    }

    fn implement(&mut self, variable: TypeVariable<'a>, implementation: Type<'a>, span: Span) {
        if self.open_axiom(variable).is_none() || self.settle_axiom(variable, implementation) {
            return;
        }
        let title = format!("the type `{}` is defined as itself", variable.name.get());
        self.report(
            Diagnostic::error(title)
                .with_label(
                    span,
                    "this leads back to the abstract type that it implements",
                )
                .with_hint("a recursive type needs a `data` definition"),
        );
        let error = self.types.error();
        self.settle_axiom(variable, error);
    }

    /// Whether `ty` is an abstract type whose axiom was open and now says that it is `other`.
    pub(super) fn try_to_implement(&mut self, ty: Type<'a>, other: Type<'a>) -> bool {
        let Some((variable, [])) = ty.application() else {
            return false;
        };
        self.open_axiom(variable).is_some()
            && !other.summary.large
            && self.settle_axiom(variable, other)
    }

    /// Settles an axiom, unless that would make it cyclic or take a type out of its scope.
    fn settle_axiom(&mut self, variable: TypeVariable<'a>, implementation: Type<'a>) -> bool {
        let Some((axiom, seal)) = self.context.axioms.and_then(|seal| seal.find(variable)) else {
            return false;
        };
        if self.leads_to(implementation, variable)
            || self
                .admit(implementation, None, seal.level, u32::MAX)
                .is_some()
        {
            return false;
        }
        // No unknown may close the cycle later.
        for unknown in self.types.unknowns(implementation) {
            unknown
                .horizon
                .set(unknown.horizon.get().min(variable.number));
        }
        self.time += 1;
        axiom.time.set(self.time);
        axiom.implementation.set(Some(implementation));
        true
    }

    /// `ty` for an unknown of `level`, if that is outside a seal whose abstract types `ty` mentions.
    /// They are replaced by their definitions, unless those are themselves made inside the seal.
    pub(super) fn seen_from(&mut self, level: Level, ty: Type<'a>) -> Option<Type<'a>> {
        let seals = self.context.axioms.filter(|seal| level < seal.level)?;
        let variables = self.types.free_variables(ty, 0);
        let definition = |variable| {
            let (axiom, seal) = seals
                .find(variable)
                .filter(|(_, seal)| level < seal.level)?;
            let definition = axiom.implementation.get()?;
            let parts = self.types.free_variables(definition, variable.number);
            let is_private = parts.iter().any(|&part| is_made_in(seal.span, part));
            (!is_private).then_some((variable, definition))
        };
        let (known, definitions): (Vec<_>, Vec<_>) =
            variables.into_iter().filter_map(definition).unzip();
        (!known.is_empty()).then(|| self.types.substitute(ty, &known, &definitions))
    }

    /// Whether unfolding the axioms in `ty` can reach `target`.
    fn leads_to(&mut self, ty: Type<'a>, target: TypeVariable<'a>) -> bool {
        let mut pending = vec![ty];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(ty) = pending.pop() {
            for variable in self.types.free_variables(ty, 0) {
                let axiom = self.context.axioms.and_then(|seal| seal.find(variable));
                if seen.insert(variable) {
                    pending.extend(axiom.and_then(|(axiom, _)| axiom.implementation.get()));
                }
            }
        }
        seen.contains(&target)
    }
}

fn is_made_in(region: Span, variable: TypeVariable) -> bool {
    use Origin::*;
    matches!(variable.origin, Data(span) | Sealed(span) | Applied(span) | Unwrapped(span)
        if region.start <= span.start && span.end <= region.end)
}
