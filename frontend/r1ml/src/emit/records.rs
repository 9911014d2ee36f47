//! Records whose types may be bounded variables, and the accessors that stand in for their rows.

use sheer_core::{self as core, Purity, TermKind, TypeNode};
use sheer_source::{Name, Span, with_stack};

use super::Emitter;
use crate::term::Term;
use crate::types::{GET, Label, SET, Type, in_written_order};

/// One step from a value to a part or an instance of it.
#[derive(Clone, Copy)]
enum Step {
    Field(Name),
    Instance(core::Type),
}

impl<'a> Emitter<'a, '_> {
    /// The accessor for `label`, if `ty` is a bounded variable.
    fn given_accessor(&mut self, ty: Type<'a>, label: Label<'a>, span: Span) -> Option<core::Term> {
        let bound = self.types.resolve(ty).application()?.0.bound.get()?;
        let (accessors, label) = (
            self.program.var(self.variables[&bound.accessors], span),
            self.label(label),
        );
        Some(self.program.select(accessors, label, span))
    }

    fn call_accessor(
        &mut self,
        accessor: core::Term,
        which: &str,
        arguments: &[core::Term],
        span: Span,
    ) -> core::Term {
        let which = self.program.names.intern(which);
        let function = self.program.select(accessor, which, span);
        self.program.apply(function, arguments, span)
    }

    pub(super) fn access(
        &mut self,
        record: core::Term,
        ty: Type<'a>,
        label: Label<'a>,
        span: Span,
    ) -> core::Term {
        if let Some(accessor) = self.given_accessor(ty, label, span) {
            return self.call_accessor(accessor, GET, &[record], span);
        }
        let label = self.label(label);
        self.program.select(record, label, span)
    }

    pub(super) fn update(
        &mut self,
        record: Term<'a>,
        ty: Type<'a>,
        changes: &[(Label<'a>, Term<'a>)],
        span: Span,
    ) -> core::Term {
        let (mut record, mut own) = (self.term(record), Vec::new());
        for &(label, value) in changes {
            let value = self.term(value);
            match self.given_accessor(ty, label, span) {
                Some(accessor) => {
                    record = self.call_accessor(accessor, SET, &[record, value], span)
                }
                None => own.push((label, value)),
            }
        }
        if own.is_empty() {
            record
        } else {
            self.copy(record, ty, ty, &own, span)
        }
    }

    pub(super) fn narrow(
        &mut self,
        record: Term<'a>,
        from: Type<'a>,
        to: Type<'a>,
        span: Span,
    ) -> core::Term {
        let record = self.term(record);
        if self.ty(from) == self.ty(to) {
            record
        } else {
            self.copy(record, from, to, &[], span)
        }
    }

    /// A record with the fields of `to`, from `changes` or else from `record`.
    fn copy(
        &mut self,
        record: core::Term,
        from: Type<'a>,
        to: Type<'a>,
        changes: &[(Label<'a>, core::Term)],
        span: Span,
    ) -> core::Term {
        let (old, mut fields) = (self.program.fresh_var("old"), Vec::new());
        for field in in_written_order(self.types.resolve(to).fields()) {
            let changed = changes.iter().find(|change| change.0 == field.label);
            let value = changed.map(|change| change.1).unwrap_or_else(|| {
                let old = self.program.var(old, span);
                self.access(old, from, field.label, span)
            });
            fields.push((self.label(field.label), value));
        }
        let copy = self.program.term(TermKind::Record(fields), span);
        self.program.let_in(old, record, copy, span)
    }

    /// The accessors of `ty` for the fields of `bound`.
    pub(super) fn accessors(&mut self, ty: Type<'a>, bound: Type<'a>, span: Span) -> core::Term {
        let mut accessors = Vec::new();
        for field in bound.fields() {
            let accessor = self.given_accessor(ty, field.label, span);
            let accessor =
                accessor.unwrap_or_else(|| self.accessor(ty, field.label, field.ty, span));
            accessors.push((self.label(field.label), accessor));
        }
        self.program.term(TermKind::Record(accessors), span)
    }

    fn accessor(
        &mut self,
        ty: Type<'a>,
        label: Label<'a>,
        field: Type<'a>,
        span: Span,
    ) -> core::Term {
        let (whole, part) = (self.ty(ty), self.ty(field));
        let [read, written, value] =
            ["record", "record", "value"].map(|name| self.program.fresh_var(name));
        let [source, target, new] = [read, written, value].map(|var| self.program.var(var, span));
        let get = self.access(source, ty, label, span);
        let get = self.program.fun(Purity::Pure, read, whole, get, span);
        let set = self.copy(target, ty, ty, &[(label, new)], span);
        let set = self.program.fun(Purity::Pure, value, part, set, span);
        let set = self.program.fun(Purity::Pure, written, whole, set, span);
        let fields =
            [(GET, get), (SET, set)].map(|(name, it)| (self.program.names.intern(name), it));
        self.program.term(TermKind::Record(fields.into()), span)
    }

    /// A module of type `ty`, each of whose functions reads `path` when it is called.
    pub(super) fn forwarded(&mut self, path: Term<'a>, ty: Type<'a>, span: Span) -> core::Term {
        let ty = self.ty(ty);
        self.forward(path, &mut Vec::new(), ty, span)
    }

    fn forward(
        &mut self,
        path: Term<'a>,
        steps: &mut Vec<Step>,
        ty: core::Type,
        span: Span,
    ) -> core::Term {
        let mut after = |this: &mut Self, step, ty| {
            steps.push(step);
            let term = with_stack(|| this.forward(path, steps, ty, span));
            steps.pop();
            term
        };
        match self.program.types[ty].clone() {
            TypeNode::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|&(label, ty)| (label, after(self, Step::Field(label), ty)));
                let record = TermKind::Record(fields.collect());
                self.program.term(record, span)
            }
            TypeNode::Forall(kind, _) => {
                let var = self.program.fresh_type_var("a", kind);
                let argument = self.program.types.var(var);
                let instance = self
                    .program
                    .types
                    .instantiate(ty, &[argument])
                    .expect("the kind is its own");
                let body = after(self, Step::Instance(argument), instance);
                self.program.type_fun(&[var], body, span)
            }
            TypeNode::Arrow(purity, domain, _) => {
                let module = self.term(path);
                let function = steps.iter().fold(module, |value, &step| match step {
                    Step::Field(label) => self.program.select(value, label, span),
                    Step::Instance(ty) => self.program.type_apply(value, &[ty], span),
                });
                let param = self.program.fresh_var("argument");
                let argument = self.program.var(param, span);
                let call = self.program.apply(function, &[argument], span);
                self.program.fun(purity, param, domain, call, span)
            }
            _ => unreachable!("only a module of functions is forwarded"),
        }
    }
}
