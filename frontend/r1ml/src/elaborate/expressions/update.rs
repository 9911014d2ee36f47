//! `{record with a.b = value}`, which binds no names and keeps the record's type.

use sheer_source::{Diagnostic, Span, with_stack};

use crate::ast::{Assignment, Expression, Name};
use crate::elaborate::Elaborator;
use crate::term::{Form, Term, Typed, Variable};
use crate::types::{Label, Shape, Type, in_written_order};

/// The rest of the path to a field, and the field's new value.
type Change<'a> = (&'a [Name<'a>], Term<'a>);

impl<'a> Elaborator<'a> {
    pub fn update(
        &mut self,
        record: Expression<'a>,
        assignments: &[Assignment<'a>],
        expected: Option<Type<'a>>,
        span: Span,
    ) -> Typed<'a> {
        let record = self.infer_module(record);
        let record = self.focus(record);
        let mut record = self.instantiate_assigned(record, assignments, expected);
        let (errors, mut before) = (self.diagnostics.checkpoint(), Vec::new());
        record.term = self.types.share(record.term, &mut before);
        let mut changes = Vec::new();
        for &Assignment { path, value } in assignments {
            let field = path
                .iter()
                .fold(record, |part, &name| self.assigned_field(part, name));
            let value = self.check(value, field.ty);
            changes.push((path, self.types.share(value, &mut before)));
        }
        if self.diagnostics.has_errors_since(errors) {
            return record;
        }
        let term = self.rebuild(record, &mut changes, &mut before, span);
        Typed {
            term: self.types.let_in(&before, term),
            ..record
        }
    }

    /// Each field of a record is generalised, so `{tags = []}` has a polymorphic one. Those that are
    /// assigned get small types, unless the `expected` type says otherwise.
    fn instantiate_assigned(
        &mut self,
        record: Typed<'a>,
        assignments: &[Assignment<'a>],
        expected: Option<Type<'a>>,
    ) -> Typed<'a> {
        if !record.ty.summary.large
            || record.ty.summary.holds_types
            || record.ty.fields().is_empty()
        {
            return record;
        }
        let mut fields = Vec::new();
        for field in in_written_order(record.ty.fields()) {
            let is_assigned = assignments
                .iter()
                .any(|it| it.path[0].text == field.label.text);
            let wanted = expected.and_then(|expected| expected.field(field.label));
            let is_kept = wanted.is_some_and(|ty| ty.summary.large) || !field.ty.can_be_small();
            let changes = is_assigned && field.ty.summary.large && !is_kept;
            fields.push((field.label, if changes { self.unknown() } else { field.ty }));
        }
        let ty = self.types.record(fields);
        let term = self.fit(record, ty, record.term.span);
        Typed { term, ty }
    }

    /// A field that must exist, which a record of unknown type is then bound to have.
    fn assigned_field(&mut self, record: Typed<'a>, name: Name<'a>) -> Typed<'a> {
        let (label, record) = (Label::value(name.text), self.exposed(record));
        if let Shape::Unknown(unknown) = record.ty.shape {
            self.require(unknown, [label]);
        }

        self.select(record, name, label)
    }

    fn exposed(&mut self, value: Typed<'a>) -> Typed<'a> {
        let ty = self.expose(value.ty);
        let term = self.convert(value.term, value.ty, ty);
        Typed { term, ty }
    }

    /// `record` with `changes`, after what it adds to `before`.
    fn rebuild(
        &mut self,
        record: Typed<'a>,
        changes: &mut [Change<'a>],
        before: &mut Vec<(Variable<'a>, Term<'a>)>,
        span: Span,
    ) -> Term<'a> {
        let Typed { term, ty } = self.exposed(record);
        let whole = Typed {
            term: self.types.share(term, before),
            ty,
        };
        let mut fields = Vec::new();
        changes.sort_by_key(|change| change.0[0].text);
        for same in changes.chunk_by(|a, b| a.0[0].text == b.0[0].text) {
            let name = same[0].0[0];
            let value = match same {
                [([_], value)] => *value,
                [_, (second, _), ..] if same.iter().any(|change| change.0.len() == 1) => {
                    let error =
                        Diagnostic::error(format!("`{}` is given a value twice", name.text));
                    self.fail(
                        error
                            .at(second[0].span)
                            .with_label(name.span, "it is first given one here"),
                    )
                    .term
                }
                _ => {
                    let mut inner: Vec<_> = same
                        .iter()
                        .map(|&(path, value)| (&path[1..], value))
                        .collect();
                    let field = self.assigned_field(whole, name);
                    let rebuilt = with_stack(|| self.rebuild(field, &mut inner, before, span));
                    self.types.share(rebuilt, before)
                }
            };
            fields.push((Label::value(name.text), value));
        }
        let updated = self.types.term(
            span,
            Form::Update(whole.term, ty, self.types.slice(&fields)),
        );
        self.convert(updated, ty, record.ty)
    }
}
