//! Records, and their layouts.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Name};

use super::errors::require_pure;
use super::{Checker, Checking};
use crate::{RecordLayout, Scope, Term, Type, TypeNode};

/// The number of the layout of each record type met so far.
#[derive(Default)]
pub struct Records {
    of_type: FxHashMap<Type, u32>,
    of_labels: FxHashMap<Vec<Name>, u32>,
}

impl Checker {
    pub(super) fn record(&mut self, term: Term, fields: &[(Name, Term)]) -> Checking<Type> {
        let mut types = Vec::with_capacity(fields.len());
        for &(label, value) in fields {
            types.push((label, self.infer(value)?));
        }
        let ty = self.program.types.record(types);
        if self.program.types.kind_of(ty).is_none() {
            let error = Diagnostic::error("this record has a label twice");
            return Err(error.at(self.program.span(term)));
        }
        self.layouts.of_term[term] = self.record_layout(ty);
        for &(label, value) in fields {
            self.layouts.of_child[value] = self.field_index(term, label);
        }
        Ok(ty)
    }

    pub(super) fn select(&mut self, term: Term, record: Term, label: Name) -> Checking<Type> {
        let span = self.program.span(term);
        let (ty, effect) = self.observe(|checker| checker.infer(record))?;
        let fields = match self.program.types[ty] {
            TypeNode::Record(_) => ty,
            TypeNode::DependentRecord(Scope(fields)) => fields,
            _ => return Err(self.wrong_shape(record, "a record", ty)),
        };
        let layout = self.record_layout(fields);
        let Some(field) = self.program.types.field(fields, label) else {
            let known = self.layouts.records[layout as usize].labels.iter().copied();
            return Err(self.no_such("field", label, ty, known, span));
        };
        self.layouts.of_term[term] = layout;
        self.layouts.place[term] = self.field_index(term, label);
        if self.program.types.loose(field) == 0 {
            return Ok(field);
        }
        require_pure(
            effect,
            "a record from which a dependent field is selected",
            span,
        )?;
        let record = self.quote(record)?;
        Ok(self.program.types.instantiate_term(Scope(field), record))
    }

    fn record_layout(&mut self, record: Type) -> u32 {
        let Checker {
            records,
            program,
            layouts,
            ..
        } = self;
        *records.of_type.entry(record).or_insert_with(|| {
            let TypeNode::Record(fields) = &program.types[record] else {
                unreachable!("only a record type has a record layout");
            };
            let mut labels: Vec<_> = fields.iter().map(|field| field.0).collect();
            labels.sort_by_key(|&label| &program.names[label]);
            *records.of_labels.entry(labels.clone()).or_insert_with(|| {
                layouts.records.push(RecordLayout { labels });
                layouts.records.len() as u32 - 1
            })
        })
    }

    /// The place of a label in the layout that `term` uses.
    fn field_index(&self, term: Term, label: Name) -> u32 {
        let names = &self.program.names;
        let labels = &self.layouts.records[self.layouts.of_term[term] as usize].labels;
        labels.partition_point(|&other| names[other] < names[label]) as u32
    }
}
