//! Unknowns that must be records with certain fields.

use super::mismatch::mismatch;
use super::{Matched, Reason, Subtyping};
use crate::types::{Field, Label, Shape, Type, Unknown, in_written_order};

impl<'a> Subtyping<'a, '_> {
    /// Gives `unknown` a new bound. Where there are no rows, it is that very record.
    pub(super) fn bound(&mut self, unknown: Unknown<'a>, fields: Type<'a>) {
        self.types.bound_unknown(unknown, fields);
        if !self.assumptions.has_rows() {
            unknown.close();
        }
    }

    /// Requires `unknown` to have these fields, of any types. Gives all that it must now have.
    pub fn require(
        &mut self,
        unknown: Unknown<'a>,
        labels: impl IntoIterator<Item = Label<'a>>,
    ) -> Type<'a> {
        let known = unknown.bound.get().unwrap_or(self.types.unit());
        let mut fields = labelled(known);
        for label in labels
            .into_iter()
            .filter(|&label| known.field(label).is_none())
        {
            fields.push((label, self.types.unknown(unknown.level.get())));
        }
        let bound = self.types.record(fields);
        self.admit(bound, None, unknown.level.get(), unknown.horizon.get());
        self.bound(unknown, bound);
        bound
    }

    /// Requires `unknown`, whose type is `record`, to have the fields of `wanted`, at their types.
    fn extend(
        &mut self,
        unknown: Unknown<'a>,
        record: Type<'a>,
        wanted: Type<'a>,
    ) -> Matched<'a, ()> {
        if let Some(reason) = self.admit(
            wanted,
            Some(unknown),
            unknown.level.get(),
            unknown.horizon.get(),
        ) {
            return mismatch(wanted, record, reason);
        }
        let known = unknown.bound.get().unwrap_or(self.types.unit());
        let (shared, new): (Vec<_>, Vec<_>) =
            (labelled(wanted).into_iter()).partition(|field| known.field(field.0).is_some());
        let bound = match shared.len() == known.fields().len() {
            true => wanted,
            false => self.types.record([labelled(known), new].concat()),
        };
        let shared = self.types.record(shared);
        self.has_fields(known, shared)?;
        self.types.tie_sites(wanted, bound);
        self.bound(unknown, bound);
        Ok(())
    }

    /// Requires `record` to have the fields of `wanted`. No axiom may be used, since an accessor is
    /// passed as it is.
    fn has_fields(&mut self, record: Type<'a>, wanted: Type<'a>) -> Matched<'a, ()> {
        self.types.tie_sites(record, wanted);
        let axioms = self.assumptions.axioms.take();
        let outcome = wanted
            .fields()
            .iter()
            .try_for_each(|&Field { label, ty, .. }| {
                let Some(own) = record.known_field(label) else {
                    return mismatch(record, wanted, Reason::Missing(label));
                };
                (self.equate(own, ty)).map_err(|error| error.in_field(label, own, ty))
            });
        self.assumptions.axioms = axioms;
        outcome
    }

    /// Solves `unknown`, which has a `bound` and whose type is `itself`, with `other`.
    pub(super) fn solve_bounded(
        &mut self,
        unknown: Unknown<'a>,
        itself: Type<'a>,
        bound: Type<'a>,
        other: Type<'a>,
    ) -> Matched<'a, ()> {
        let other = self.expose(other);
        match other.shape {
            Shape::Record(_) => {
                let record = self.completed(unknown, bound, other)?;
                return self.equate(other, record);
            }
            Shape::Unknown(heir) => {
                // Each bound may mention the other unknown, which would then contain itself.
                if let Some(reason) = self.admit(
                    other,
                    Some(unknown),
                    unknown.level.get(),
                    unknown.horizon.get(),
                ) {
                    return mismatch(other, itself, reason);
                }
                self.extend(heir, other, bound)?;
                heir.passed_as
                    .set(heir.passed_as.get().max(unknown.passed_as.get()));
            }
            Shape::Error => {}
            _ if other.bound().is_some() => self.has_fields(other, bound)?,
            _ => return mismatch(other, itself, Reason::Different),
        }
        self.assign(unknown, itself, other)
    }

    /// Solves `unknown` with the record that has the fields of its `bound`, and an unknown for each
    /// other field of `model`. Those that could never be small are left out.
    pub(super) fn completed(
        &mut self,
        unknown: Unknown<'a>,
        bound: Type<'a>,
        model: Type<'a>,
    ) -> Matched<'a, Type<'a>> {
        if let Some(field) = bound
            .fields()
            .iter()
            .find(|it| model.field(it.label).is_none())
        {
            return mismatch(model, bound, Reason::Missing(field.label));
        }
        let mut fields = Vec::new();
        for Field { label, ty, .. } in in_written_order(model.fields()) {
            let other = || ty.can_be_small().then(|| self.unknown());
            fields.extend(bound.field(label).or_else(other).map(|ty| (label, ty)));
        }
        let record = self.types.record(fields);
        self.types.tie_sites(record, bound);
        Ok(self.articulate(unknown, record))
    }
}

fn labelled(record: Type<'_>) -> Vec<(Label<'_>, Type<'_>)> {
    let fields = in_written_order(record.fields()).into_iter();
    fields.map(|field| (field.label, field.ty)).collect()
}
