//! Forms that wait for the type of their subject, such as `r.x` where `r` is a parameter.
//!
//! The paper refuses these. Here each leaves a slot, which is filled when the type is found. If
//! nothing has said more by the time that its binding is generalised, it takes a default:
//!
//! | Form | Default |
//! |---|---|
//! | `r.x` | any record with the fields that are used |
//! | `a.[i]`, `for x in xs`, `a < b` | an array, a list, an `int` |
//! | `{include r}` | none: it is an error |
//! | `show x`, `"\{x}"` | none: the type is not generalised. At the end of the file it is `()` or `text`. |

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use sheer_core::Builtin;
use sheer_source::Span;

use super::Elaborator;
use crate::ast::{Name, Overload};
use crate::symbols::{BindingId, Context};
use crate::term::{Form, Typed};
use crate::types::{Label, Level, Shape, Type, Unknown};

#[derive(Clone, Copy)]
pub struct Postponed<'a> {
    subject: Typed<'a>,
    form: Waiting<'a>,
    slot: Typed<'a>,
    context: Context<'a>,
}

#[derive(Clone, Copy)]
pub enum Waiting<'a> {
    Select(Name<'a>),
    /// With the operands after the first.
    Overload(Overload, &'a [Typed<'a>]),
    /// The record that holds this `include`.
    Include(BindingId),
    Hole,
    /// It waits for every part of the type, and has no slot.
    Show,
}

/// How much had been left open when a file was begun.
#[derive(Clone, Copy)]
pub struct Backlog {
    postponed: usize,
    bounded: usize,
}

impl<'a> Elaborator<'a> {
    /// A slot of type `ty` for `form`.
    pub fn postpone(
        &mut self,
        subject: Typed<'a>,
        form: Waiting<'a>,
        ty: Type<'a>,
        span: Span,
    ) -> Typed<'a> {
        // Any form that is no path will do until the real one is known.
        let term = self
            .types
            .term(span, Form::Apply(subject.term, subject.term));
        let postponed = Postponed {
            subject,
            form,
            slot: Typed { term, ty },
            context: self.context,
        };
        if !self.resume(postponed) {
            self.postponed.push(postponed);
        }
        postponed.slot
    }

    /// Whether a record that is not yet elaborated is among the forms from `first` on.
    pub fn awaits_include(&self, first: usize) -> bool {
        let is_include = |it: &Postponed| matches!(it.form, Waiting::Include(_));
        self.postponed[first..].iter().any(is_include)
    }

    /// Completes those of the forms from `first` on that need wait no longer.
    pub fn resume_postponed(&mut self, first: usize) {
        loop {
            let mut waiting = self.postponed.split_off(first);
            let count = waiting.len();
            waiting.retain(|&postponed| !self.resume(postponed));
            let is_stuck = waiting.len() == count;
            self.postponed.splice(first..first, waiting);
            if is_stuck {
                return;
            }
        }
    }

    /// The same at the end of a binding. If that is `general`, the forms whose subjects are deeper
    /// than `level` take their defaults.
    pub fn settle_postponed(&mut self, first: usize, level: Level, general: bool) {
        match general {
            true => self.take_all_defaults(first, level),
            false => self.resume_postponed(first),
        }
        for index in first..self.postponed.len() {
            self.lower_postponed(self.postponed[index], level);
        }
    }

    pub fn take_all_defaults(&mut self, first: usize, level: Level) {
        self.resume_postponed(first);
        while self.take_defaults(first, level) {
            self.resume_postponed(first);
        }
    }

    pub fn backlog(&self) -> Backlog {
        Backlog {
            postponed: self.postponed.len(),
            bounded: self.types.bounded.len(),
        }
    }

    /// Decides all that is still open at the end of a file, since its code may run before another
    /// file is seen.
    pub fn clear_backlog(&mut self, Backlog { postponed, bounded }: Backlog) {
        self.resume_postponed(postponed);
        while self.postponed.len() > postponed {
            for (unknown, _) in self.undecided(postponed, None) {
                unknown.level.set(1);
            }
            if !self.take_defaults(postponed, 0) {
                self.default_shown(postponed);
            }
            self.settle_postponed(postponed, 0, false);
        }
        self.types.bounded.drain(bounded..).for_each(Unknown::close);
    }

    fn lower_postponed(&mut self, postponed: Postponed<'a>, level: Level) {
        let operands = match postponed.form {
            Waiting::Overload(_, operands) => operands,
            _ => &[],
        };
        for part in [postponed.subject, postponed.slot].iter().chain(operands) {
            self.types.lower(part.ty, level);
        }
    }

    /// Fills the slot, unless it must wait on.
    fn resume(&mut self, postponed: Postponed<'a>) -> bool {
        let Postponed {
            subject,
            form,
            slot,
            context,
        } = postponed;
        let ty = self.types.resolve(subject.ty);
        let is_known = match (form, ty.shape) {
            (Waiting::Show, _) => return self.types.unknowns(ty).is_empty(),
            (Waiting::Select(name), _) if ty.known_field(Label::value(name.text)).is_some() => true,
            (_, Shape::Unknown(unknown)) => {
                self.lower_postponed(postponed, unknown.level.get());
                false
            }
            _ => true,
        };
        if is_known {
            let span = slot.term.span;
            let complete = |this: &mut Self| {
                let found = match form {
                    Waiting::Select(name) => this.select(subject, name, Label::value(name.text)),
                    Waiting::Overload(overload, operands) => {
                        this.resume_overloaded(overload, subject, operands, span)
                    }
                    Waiting::Include(binding) => this.resume_structure(binding, span),
                    Waiting::Hole | Waiting::Show => this.fill_hole(subject, span),
                };
                this.fit(found, slot.ty, span)
            };
            let (term, _) = self.within(context, |this| this.observe(complete));
            slot.term.form.set(Form::Let(&[], term));
        }
        is_known
    }

    /// The forms from `first` on whose subjects are unknowns deeper than `level`, with those.
    fn undecided(
        &mut self,
        first: usize,
        level: Option<Level>,
    ) -> Vec<(Unknown<'a>, Postponed<'a>)> {
        let with_unknown = |&it: &Postponed<'a>| match self.types.resolve(it.subject.ty).shape {
            Shape::Unknown(unknown) if Some(unknown.level.get()) > level => Some((unknown, it)),
            _ => None,
        };
        self.postponed[first..]
            .iter()
            .filter_map(with_unknown)
            .collect()
    }

    /// Gives defaults to one sort of form, since that may decide the others. Says whether it did.
    fn take_defaults(&mut self, first: usize, level: Level) -> bool {
        let undecided = self.undecided(first, Some(level));
        if self.merge_fields(&undecided) || self.bound_records(&undecided) {
            return true;
        }
        let urgency = |it: &Postponed| match it.form {
            Waiting::Overload(Overload::Get | Overload::Set, _) => Some(0),
            Waiting::Overload(Overload::Each, _) => Some(1),
            Waiting::Overload(Overload::Compare(_), _) => Some(2),
            Waiting::Include(_) => Some(3),
            _ => None,
        };
        let Some(least) = undecided.iter().filter_map(|it| urgency(&it.1)).min() else {
            return false;
        };
        for (unknown, postponed) in undecided
            .into_iter()
            .filter(|it| urgency(&it.1) == Some(least))
        {
            let default = match postponed.form {
                _ if unknown.solution.get().is_some() => continue,
                Waiting::Include(binding) if !unknown.is_passed_whole() => {
                    let span = self.symbols[binding].term.span;
                    self.within(postponed.context, |this| {
                        this.includable(postponed.subject, span)
                    })
                    .ty
                }
                _ if let Some(bound) = unknown.bound.get() => bound,
                Waiting::Overload(overload, _) => self.default_subject(overload),
                _ => continue,
            };
            self.subtyping().articulate(unknown, default);
        }
        true
    }

    /// Gives one type to the same field of the same unknown record, so that `r.p.x + r.p.y` asks
    /// for one `p` with both fields. Says whether that is news.
    fn merge_fields(&mut self, undecided: &[(Unknown<'a>, Postponed<'a>)]) -> bool {
        let mut fields = FxHashMap::default();
        let mut merged = false;
        for &(unknown, Postponed { form, slot, .. }) in undecided {
            let field = self.types.resolve(slot.ty);
            if let (Waiting::Select(name), Shape::Unknown(_)) = (form, field.shape) {
                let first = *fields.entry((unknown, name.text)).or_insert(field);
                merged |= self.types.resolve(first) != field
                    && self.subtyping().unify(field, first).is_ok();
            }
        }
        merged
    }

    /// Requires each unknown to have the fields that are selected from it.
    fn bound_records(&mut self, undecided: &[(Unknown<'a>, Postponed<'a>)]) -> bool {
        let mut records: FxHashMap<_, BTreeMap<_, _>> = FxHashMap::default();
        for &(unknown, postponed) in undecided {
            if let Waiting::Select(name) = postponed.form {
                records
                    .entry(unknown)
                    .or_default()
                    .insert(Label::value(name.text), postponed.context);
            }
        }
        for (&unknown, fields) in &records {
            let context = *fields.values().next().expect("each has a field");
            self.within(context, |this| {
                this.require(unknown, fields.keys().copied())
            });
        }
        !records.is_empty()
    }

    /// Gives defaults to the types that are shown and are still not known.
    fn default_shown(&mut self, first: usize) {
        for index in first..self.postponed.len() {
            let Postponed { subject, form, .. } = self.postponed[index];
            let ty = self.types.resolve(subject.ty);
            if let (Waiting::Show, Shape::Unknown(_), None) = (form, ty.shape, ty.bound()) {
                self.lints.unknown_type(subject.term.span);
            }
            let default = match form {
                Waiting::Hole => self.types.builtin(Builtin::Text),
                _ => self.types.unit(),
            };
            for unknown in self.types.unknowns(ty) {
                unknown.solution.set(unknown.bound.get().or(Some(default)));
            }
        }
    }
}
