//! Selection from records (SELECT).
//!
//! The paper refuses `r.x` while the type of `r` is unknown. Here it is postponed, so that
//! `List.map (fun r => r.x) points` works.

use crate::ast::{Expression, Name};
use crate::elaborate::Elaborator;
use crate::elaborate::postponed::Waiting;
use crate::symbols::Prefer;
use crate::term::Typed;
use crate::types::{Label, Shape, Type, Unknown};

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
            _ if let Some(ty) = record.ty.known_field(label) => Typed {
                term: self.types.access(record, label, span),
                ty,
            },
            Shape::Unknown(unknown) => {
                let ty = self.types.unknown(unknown.level.get());
                self.postpone(record, Waiting::Select(name), ty, span)
            }
            Shape::Error => self.erroneous(span),
            _ => self.fail_with(|it| it.missing_field(record, name)),
        }
    }

    /// Requires `unknown` to be a record with these fields, and gives all that it is known to have.
    pub fn require(
        &mut self,
        unknown: Unknown<'a>,
        labels: impl IntoIterator<Item = Label<'a>>,
    ) -> Type<'a> {
        let fields = self.subtyping().require(unknown, labels);
        if !self.context.is_current() {
            self.provenance.note_guess(fields);
        }
        fields
    }
}
