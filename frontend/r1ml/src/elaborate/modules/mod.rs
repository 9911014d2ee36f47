//! Records and modules as expressions, and the abstract types that they are to implement.

pub mod data;
pub mod forward;
pub mod overriding;
pub mod seal;
pub mod signature;

use sheer_source::Span;

use super::Elaborator;
use crate::ast::{ExpressionKind, Item, ItemKind};
use crate::subtyping::{Matched, Mismatch, Reason};
use crate::symbols::{Context, Member, ScopeId, ScopeKind};
use crate::term::{Form, Term, Typed};
use crate::types::{Label, Projection, Shape, Type, in_written_order};
use seal::Obligation;

impl<'a> Elaborator<'a> {
    pub fn structure(
        &mut self,
        items: &'a [Item<'a>],
        obligations: Vec<Obligation<'a>>,
        span: Span,
    ) -> Typed<'a> {
        let scope = self.elaborate_scope(ScopeKind::Record, items, obligations);
        let Typed { term, ty } = self.exports(scope, span);
        Typed {
            term: self.types.block(&self.symbols.definitions(scope), term),
            ty,
        }
    }

    /// A structure that `fit` turns into an `expected`, straight from its variables.
    pub fn structure_against(
        &mut self,
        items: &'a [Item<'a>],
        obligations: Vec<Obligation<'a>>,
        expected: Type<'a>,
        span: Span,
        fit: impl FnOnce(&mut Self, Typed<'a>) -> Matched<'a, Term<'a>>,
    ) -> Term<'a> {
        let scope = self.elaborate_scope(ScopeKind::Record, items, obligations);
        let module = self.exports(scope, span);
        let term = fit(self, module).unwrap_or_else(|mismatch| {
            let context = Context {
                environment: self.view(scope),
                ..self.context
            };
            self.within(context, |this| {
                this.report_members(scope, module, expected, mismatch, span)
            });
            module.term
        });
        self.types.block(&self.symbols.definitions(scope), term)
    }

    /// Reports `mismatch`, and each later field in which `module` does not match `expected`.
    fn report_members(
        &mut self,
        scope: ScopeId,
        module: Typed<'a>,
        expected: Type<'a>,
        mut mismatch: Box<Mismatch<'a>>,
        span: Span,
    ) {
        let mut rest = self.expose(expected);
        while !self.diagnostics.is_saturated() {
            let field = mismatch.path.last().map(|step| step.0);
            let member = field.and_then(|label| self.symbols[scope].names.get(&label));
            let culprit = member.map_or(span, |member| member.span);
            let label = match mismatch.reason {
                Reason::Missing(label) if !mismatch.nested => field.or(Some(label)),
                _ => field,
            };
            self.or_report(Err(mismatch), module, expected, culprit);
            let Some(others) = label.and_then(|label| self.without_value(rest, label)) else {
                return;
            };
            let Err(next) = self.subtyping().coerce(module, others) else {
                return;
            };
            (rest, mismatch) = (others, next);
        }
    }

    /// `record` without a field, unless other fields may be wrong merely because that one is.
    fn without_value(&mut self, record: Type<'a>, label: Label<'a>) -> Option<Type<'a>> {
        let Shape::Record(fields) = record.shape else {
            return None;
        };
        let is_value = !record.field(label)?.summary.holds_types
            && !label.is_constructor
            && !label.is_position();
        let others = in_written_order(fields)
            .into_iter()
            .filter(|field| field.label != label);
        is_value.then(|| {
            self.types
                .record(others.map(|field| (field.label, field.ty)))
        })
    }

    /// The record of a finished scope's names.
    pub fn exports(&mut self, scope: ScopeId, span: Span) -> Typed<'a> {
        let members = self.symbols[scope].members().into_iter();
        let values: Vec<_> = members
            .map(|(label, member)| (label, self.member(label, member, member.span)))
            .collect();
        let ty = self
            .types
            .record(values.iter().map(|(label, value)| (*label, value.ty)));
        self.note_exports(scope, ty);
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
        let [Projection::Field(label), path @ ..] = obligation.path else {
            return None;
        };
        let scope = &self.symbols[scope];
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
    pub fn assign_obligations(&mut self, scope: ScopeId, obligations: &[Obligation<'a>]) {
        for obligation in obligations {
            if let Some((_, member, inner)) = self.holder(scope, obligation)
                && let ItemKind::Bind(_, value) = self.symbols[member.binding].item.kind
                && let ExpressionKind::Structure(_) = value.kind
            {
                self.progress.bindings[member.binding]
                    .obligations
                    .push(inner);
            }
        }
    }

    pub fn meet_obligations(&mut self, scope: ScopeId, mut obligations: Vec<Obligation<'a>>) {
        let is_field = |step: &&Projection| matches!(step, Projection::Field(_));
        obligations.sort_by_key(|obligation| obligation.path.iter().filter(is_field).count());
        for obligation in obligations {
            if let Some((label, member, inner)) = self.holder(scope, &obligation) {
                let found = self.member(label, member, member.span).ty;
                self.meet(inner, found, self.symbols[member.binding].item.span);
            }
        }
    }
}
