//! Records and modules as expressions.

pub mod cases;
pub mod data;
pub mod forward;
pub mod obligations;
pub mod overriding;
pub mod seal;
pub mod signature;

use sheer_source::Span;

use super::Elaborator;
use super::postponed::Waiting;
use crate::ast::Item;
use crate::subtyping::{Matched, Mismatch, Reason};
use crate::symbols::{Binding, BindingId, Context, ScopeId, ScopeKind};
use crate::term::{Form, Term, Typed};
use crate::types::{Effect, Label, Shape, Type, in_written_order};

impl<'a> Elaborator<'a> {
    /// A record. If it has an `expected` type, it is made that straight from its variables.
    pub fn structure(
        &mut self,
        items: &'a [Item<'a>],
        expected: Option<Type<'a>>,
        span: Span,
    ) -> Typed<'a> {
        let scope = self.start_scope(ScopeKind::Record, items);
        let includes = self.symbols[scope]
            .bindings
            .iter()
            .filter(|&&id| self.symbols[id].is_include());
        let includes: Vec<_> = includes.copied().collect();
        self.progress.scopes[scope].may_wait = includes.len() == 1 && self.context.is_current();
        self.open_scope(scope, items, Vec::new());
        if let [include] = includes[..]
            && let subject = self.reference(include, span)
            && let Shape::Unknown(unknown) = self.types.resolve(subject.ty).shape
        {
            if !unknown.is_passed_whole() {
                self.perform(Effect::Impure, span);
                let ty = expected.unwrap_or_else(|| self.unknown());
                return self.postpone(subject, Waiting::Include(include), ty, span);
            }
            unknown.close();
            self.enter_included(include);
        }
        self.finish_scope(scope);
        let Some(ty) = expected else {
            return self.record_of(scope, span);
        };
        let term = self.record_against(scope, ty, span, |this, module| {
            this.subtyping().coerce(module, ty)
        });
        Typed { term, ty }
    }

    /// The record that has waited for the type of `include`. It declares the types that it makes itself.
    pub fn resume_structure(&mut self, include: BindingId, span: Span) -> Typed<'a> {
        let Binding {
            term, ty, scope, ..
        } = self.symbols[include];
        let included = self.includable(Typed { term, ty }, term.span);
        (self.symbols[include].term, self.symbols[include].ty) = (included.term, included.ty);
        let outer = self.context.hoist;
        self.deeper(|this| {
            this.start_hoist();
            this.symbols.move_hoist(scope, this.context.hoist);
            this.enter_included(include);
            this.finish_scope(scope);
            let record = this.record_of(scope, span);
            this.leave_body(record, outer)
        })
    }

    /// The record of a finished scope, with its definitions.
    pub fn record_of(&mut self, scope: ScopeId, span: Span) -> Typed<'a> {
        let Typed { term, ty } = self.exports(scope, span);
        Typed {
            term: self.types.block(&self.symbols.definitions(scope), term),
            ty: if self.symbols.lacks_names(scope) {
                self.types.error()
            } else {
                ty
            },
        }
    }

    /// The same, which `fit` turns into an `expected`.
    pub fn record_against(
        &mut self,
        scope: ScopeId,
        expected: Type<'a>,
        span: Span,
        fit: impl FnOnce(&mut Self, Typed<'a>) -> Matched<'a, Term<'a>>,
    ) -> Term<'a> {
        let mut module = self.exports(scope, span);
        if self.symbols.lacks_names(scope) {
            module.ty = self.types.error();
        }
        self.note_dropped_fields(scope, expected, span);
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
}
