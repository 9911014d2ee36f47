//! Sealed bindings, and their cure for double vision (COERCE).
//!
//! In `A :> {type t; ...} = {type t = int; ...}` the abstract `A.t` exists before the right side
//! is looked at, since other modules may mention it. Inside the right side an axiom says that it
//! is `int`, so a value that comes back through another module is still known for what it is.
//!
//! The axiom is settled as early as possible, by `obligations`. Where those cannot see into the right
//! side, the first use that needs the axiom settles it.

use sheer_source::{Diagnostic, Span};

use crate::ast::{Expression, ExpressionKind};
use crate::elaborate::Elaborator;
use crate::subtyping::Matched;
use crate::symbols::Context;
use crate::term::{Axiom, Axioms, Form, Term, Typed};
use crate::types::{Binder, Type, TypeVariable};

impl<'a> Elaborator<'a> {
    /// Checks `expression` against `signature`, defining the hoisted `variables` on the way.
    pub fn seal(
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
            let obligations = this.obligations(variables, signature);
            this.under_lets(
                expression,
                obligations,
                Vec::new(),
                &mut |this, tail, scope| {
                    let fit =
                        |this: &mut Self, module| this.implement_all(variables, module, signature);
                    let obligations = match scope {
                        Ok(scope) => return this.record_against(scope, signature, tail.span, fit),
                        Err(obligations) => obligations,
                    };
                    let value = this.generalise_for(signature, tail.span, |this| {
                        this.other_implementation(tail, obligations, Some(signature))
                    });
                    let matched = match value.ty.is_bottom() {
                        true => this.subtyping().coerce(value, signature),
                        false => fit(this, value),
                    };
                    this.or_report(matched, value, signature, tail.span)
                },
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
        let errors = self.diagnostics.checkpoint();
        let sealed = self.under_seal(variables, expression.span, |this| {
            this.check(expression, package)
        });
        let Form::Axioms(axioms, term) = sealed.form.get() else {
            return None;
        };
        if !self.diagnostics.has_errors_since(errors)
            && axioms
                .iter()
                .any(|axiom| axiom.implementation.get().is_some())
        {
            return None;
        }
        // No selection that still waits may settle them.
        axioms
            .iter()
            .for_each(|axiom| axiom.time.set(self.types.axioms_settled));
        let open = Form::Open(self.types.slice(variables), term, package);
        Some(self.types.term(expression.span, open))
    }

    /// Runs `work` with an axiom in scope for each of `variables`.
    pub fn under_seal(
        &mut self,
        variables: &[TypeVariable<'a>],
        span: Span,
        work: impl FnOnce(&mut Self) -> Term<'a>,
    ) -> Term<'a> {
        let axioms = self
            .types
            .arena
            .alloc_slice_fill_iter(variables.iter().copied().map(Axiom::open));
        axioms.sort_unstable_by_key(|axiom| axiom.variable.number);
        let axioms = &*axioms;
        let seal = Axioms {
            axioms,
            level: self.context.level,
            seal: Some(span),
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
        self.subtyping().coerce(value, signature)
    }

    /// Settles the axioms for `variables` that are still open, by reading them off `found`.
    pub fn settle_axioms(
        &mut self,
        variables: &[TypeVariable<'a>],
        found: Type<'a>,
        signature: Type<'a>,
        span: Span,
    ) -> Matched<'a, ()> {
        for root in self.types.roots(variables, signature) {
            if self.subtyping().open_axiom(root.variable).is_some() {
                let witness = self.subtyping().witness(root, found, signature)?;
                self.implement(root.variable, witness, span);
            }
        }
        Ok(())
    }

    pub fn implement(&mut self, variable: TypeVariable<'a>, implementation: Type<'a>, span: Span) {
        if self.subtyping().open_axiom(variable).is_none()
            || self.subtyping().settle_axiom(variable, implementation)
        {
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
        self.subtyping().settle_axiom(variable, error);
    }
}
