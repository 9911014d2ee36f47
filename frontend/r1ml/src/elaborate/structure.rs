//! Records and modules as expressions, and the abstract types that they are to implement.

use super::context::Context;
use super::scope::{Member, ScopeId, ScopeKind};
use super::seal::Obligation;
use super::unify::Matched;
use super::{Elaborator, Typed};
use crate::syntax::ast::{ExpressionKind, Item, ItemKind};
use crate::term::{Form, Term};
use crate::types::{Label, Step, Type};
use sheer_source::Span;

impl<'a> Elaborator<'a> {
    pub(super) fn structure(
        &mut self,
        items: &'a [Item<'a>],
        obligations: Vec<Obligation<'a>>,
        span: Span,
    ) -> Typed<'a> {
        let scope = self.elaborate_scope(ScopeKind::Record, items, obligations);
        let Typed { term, ty } = self.exports(scope, span);
        Typed {
            term: self.types.block(&self.definitions(scope), term),
            ty,
        }
    }

    /// A structure that `fit` turns into an `expected`, straight from its variables.
    pub(super) fn structure_against(
        &mut self,
        items: &'a [Item<'a>],
        obligations: Vec<Obligation<'a>>,
        expected: Type<'a>,
        span: Span,
        fit: impl FnOnce(&mut Self, Typed<'a>) -> Matched<'a, Term<'a>>,
    ) -> Term<'a> {
        let scope = self.elaborate_scope(ScopeKind::Record, items, obligations);
        let module = self.exports(scope, span);
        let fitted = fit(self, module);
        let culprit = fitted.as_ref().err().and_then(|mismatch| {
            self.scopes[scope.0]
                .names
                .get(&mismatch.path.last()?.0)
                .map(|member| member.span)
        });
        let term = self.within(
            Context {
                environment: self.view(scope),
                ..self.context
            },
            |this| this.or_report(fitted, module, expected, culprit.unwrap_or(span)),
        );
        self.types.block(&self.definitions(scope), term)
    }

    /// The record of a finished scope's names.
    pub(super) fn exports(&mut self, scope: ScopeId, span: Span) -> Typed<'a> {
        let members = self.scope(scope).members().into_iter();
        let values: Vec<_> = members
            .map(|(label, member)| (label, self.member(label, member, member.span)))
            .collect();
        let ty = self
            .types
            .record(values.iter().map(|(label, value)| (*label, value.ty)));
        let fields = values.iter().map(|(label, value)| (*label, value.term));
        let fields = self.types.arena.alloc_slice_fill_iter(fields);
        fields.sort_unstable_by_key(|field| field.0);
        Typed {
            term: self.types.term(span, Form::Module(fields)),
            ty,
        }
    }

    /// The member that holds the root of `obligation`, and what is left to do inside it.
    fn holder(
        &self,
        scope: ScopeId,
        obligation: &Obligation<'a>,
    ) -> Option<(Label<'a>, Member<'a>, Obligation<'a>)> {
        let [Step::Field(label), path @ ..] = obligation.path else {
            return None;
        };
        let scope = &self.scopes[scope.0];
        let member = scope.names.get(label).or(scope.included.get(label))?;
        let signature = obligation.signature.field(*label)?;
        Some((
            *label,
            *member,
            Obligation {
                path,
                signature,
                ..*obligation
            },
        ))
    }

    /// Passes obligations on to the structures that are written out inside this one.
    pub(super) fn assign_obligations(&mut self, scope: ScopeId, obligations: &[Obligation<'a>]) {
        for obligation in obligations {
            if let Some((_, member, inner)) = self.holder(scope, obligation)
                && let ItemKind::Bind(_, value) = self.binding(member.binding).item.kind
                && let ExpressionKind::Structure(_) = value.kind
            {
                self.binding(member.binding).obligations.push(inner);
            }
        }
    }

    pub(super) fn meet_obligations(
        &mut self,
        scope: ScopeId,
        mut obligations: Vec<Obligation<'a>>,
    ) {
        let is_field = |step: &&Step| matches!(step, Step::Field(_));
        obligations.sort_by_key(|obligation| obligation.path.iter().filter(is_field).count());
        for obligation in obligations {
            if let Some((label, member, inner)) = self.holder(scope, &obligation) {
                let found = self.member(label, member, member.span).ty;
                self.meet(inner, found, self.bindings[member.binding.0].item.span);
            }
        }
    }
}
