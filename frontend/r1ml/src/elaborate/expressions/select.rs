//! Selection from records (SELECT).
//!
//! The paper refuses `r.x` while the type of `r` is unknown. Here the selection waits, so that
//! `List.map (fun r => r.x) points` works. If nothing says more by the time its binding is
//! generalised, `r` has just the fields that are selected from it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::ast::{Expression, Name};
use crate::elaborate::Elaborator;
use crate::symbols::{Context, Prefer};
use crate::term::{Form, Typed};
use crate::types::{Label, Level, Shape};

pub struct Selection<'a> {
    record: Typed<'a>,
    name: Name<'a>,
    /// Its term is filled in when the record's type is known.
    field: Typed<'a>,
    context: Context<'a>,
}

impl<'a> Elaborator<'a> {
    /// `record.name`, which may be a constructor.
    pub fn selection(
        &mut self,
        record: Expression<'a>,
        name: Name<'a>,
        prefer: Prefer,
    ) -> Typed<'a> {
        let module = self.infer_module(record);
        let module = self.focus(module);
        let labels = prefer.labels(name.text);
        let label = labels
            .into_iter()
            .find(|&label| module.ty.field(label).is_some());
        let value = self.select(module, name, label.unwrap_or(Label::value(name.text)));
        if label.is_some_and(|label| label.is_constructor) {
            self.constructor(name, value)
        } else {
            value
        }
    }

    pub fn select(&mut self, record: Typed<'a>, name: Name<'a>, label: Label<'a>) -> Typed<'a> {
        let record = self.focus(record);
        self.note_field(name, label, record.ty);
        let span = record.term.span.to(name.span);
        match record.ty.shape {
            _ if let Some(ty) = record.ty.field(label) => Typed {
                term: self.types.select(record.term, label, span),
                ty,
            },
            Shape::Unknown(unknown) => {
                let ty = self.types.unknown(unknown.level.get());
                let field = Typed {
                    term: self.types.term(span, Form::Select(record.term, label)),
                    ty,
                };
                self.selections.push(Selection {
                    record,
                    name,
                    field,
                    context: self.context,
                });
                field
            }
            Shape::Error => self.erroneous(span),
            _ => self.fail_with(|it| it.missing_field(record, name)),
        }
    }

    /// Completes the selections from `first` on whose records are known. If the binding that
    /// holds them is `general`, those on unknowns deeper than `level` decide what these are.
    pub fn resolve_selections(&mut self, first: usize, level: Level, general: bool) {
        let mut waiting = self.selections.split_off(first);
        loop {
            let count = waiting.len();
            waiting.retain(|selection| !self.try_selection(selection));
            let progress = waiting.len() < count
                || general
                    && (self.merge_fields(&waiting, level) || self.guess_records(&waiting, level));
            if !progress {
                break;
            }
        }
        for selection in &waiting {
            self.types.lower(selection.record.ty, level);
            self.types.lower(selection.field.ty, level);
        }
        self.selections.append(&mut waiting);
    }

    /// Completes all the selections that still wait at the end of a file.
    pub fn force_selections(&mut self, first: usize) {
        for selection in &self.selections[first..] {
            if let Shape::Unknown(unknown) = self.types.resolve(selection.record.ty).shape {
                unknown.level.set(1);
            }
        }
        self.resolve_selections(first, 0, true);
    }

    fn try_selection(
        &mut self,
        &Selection {
            record,
            name,
            field,
            context,
        }: &Selection<'a>,
    ) -> bool {
        if let Shape::Unknown(unknown) = self.types.resolve(record.ty).shape {
            self.types.lower(field.ty, unknown.level.get());
            return false;
        }
        let term = self.within(context, |this| {
            let found = this.select(record, name, Label::value(name.text));
            this.fit(found, field.ty, field.term.span)
        });
        field.term.form.set(term.form.get());
        true
    }

    /// Gives one type to the same field of the same unknown record, so that `r.p.x + r.p.y` asks
    /// for one `p` with both fields. Says whether that is news.
    fn merge_fields(&mut self, waiting: &[Selection<'a>], level: Level) -> bool {
        let mut fields = FxHashMap::default();
        let mut merged = false;
        for selection in waiting {
            let record = self.types.resolve(selection.record.ty);
            let field = self.types.resolve(selection.field.ty);
            if let (Shape::Unknown(unknown), Shape::Unknown(_)) = (record.shape, field.shape)
                && unknown.level.get() > level
            {
                let first = *fields
                    .entry((unknown, selection.name.text))
                    .or_insert(field);
                merged |= self.types.resolve(first) != field
                    && self.subtyping().unify(field, first).is_ok();
            }
        }
        merged
    }

    /// Takes each unknown deeper than `level` to have just the fields selected from it.
    fn guess_records(&mut self, waiting: &[Selection<'a>], level: Level) -> bool {
        let mut labels: FxHashMap<_, BTreeMap<_, _>> = FxHashMap::default();
        for selection in waiting {
            if let Shape::Unknown(unknown) = self.types.resolve(selection.record.ty).shape
                && unknown.level.get() > level
            {
                let ty = self.types.unknown(unknown.level.get());
                labels
                    .entry(unknown)
                    .or_default()
                    .insert(Label::value(selection.name.text), ty);
            }
        }
        let any = !labels.is_empty();
        for (unknown, fields) in labels {
            let record = self.types.record(fields);
            self.provenance.note_guess(record);
            self.subtyping().articulate(unknown, record);
        }
        any
    }
}
