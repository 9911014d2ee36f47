//! What a name means (VAR).

use sheer_source::Span;

use crate::ast::{ItemKind, Name};
use crate::elaborate::Elaborator;
use crate::symbols::{Binding, Found, Member, Position, Prefer, State};
use crate::syntax::is_capitalised;
use crate::term::{Form, Typed};
use crate::types::Label;

impl<'a> Elaborator<'a> {
    /// Everything that one of `labels` may mean here, innermost first.
    pub fn candidates(&self, labels: &[Label<'a>]) -> impl Iterator<Item = Found<'a>> {
        self.symbols.candidates(labels, self.context)
    }

    pub fn variable(&mut self, name: Name<'a>, prefer: Prefer) -> Typed<'a> {
        let [best, other] = prefer.labels(name.text);
        let found = match prefer {
            _ if self.context.position == Position::Type && !is_capitalised(name.text) => {
                self.type_named(name)
            }
            Prefer::Constructor if best.is_constructor => self.candidates(&[best, other]).next(),
            _ => self
                .candidates(&[best])
                .next()
                .or_else(|| self.candidates(&[other]).next()),
        };
        self.note_name(name, found);
        let Some(found) = found else {
            return if self.include_ahead() {
                self.variable(name, prefer)
            } else {
                self.report_unbound(name, false)
            };
        };
        let (Found::Local(label, _) | Found::Member(label, _)) = found;
        if let Found::Member(_, member) = found {
            if self.symbols.is_own_name(member.binding, self.context) {
                return self.fail_with(|it| it.self_reference(member.binding, name));
            }
            let warning = self.symbols.shadowing_warning(name, member, self.context);
            self.diagnostics.extend(warning);
        }
        let value = self.read(found, name.span);
        if label.is_constructor {
            self.constructor(name, value)
        } else {
            value
        }
    }

    pub fn read(&mut self, found: Found<'a>, span: Span) -> Typed<'a> {
        match found {
            Found::Local(_, value) => Typed {
                term: self.types.copy(value.term, span),
                ..value
            },
            Found::Member(label, member) => self.member(label, member, span),
        }
    }

    pub fn member(&mut self, label: Label<'a>, member: Member<'a>, span: Span) -> Typed<'a> {
        let value = self.reference(member.binding, span);
        let Some(ty) = member.included else {
            return value;
        };
        let field = self.types.select(value.term, label, span);
        let term = if field.is_path() {
            field
        } else {
            self.types.term(span, Form::Path(field))
        };
        Typed { term, ty }
    }

    /// In R1ML, a value does not hide a type where a type is expected. So a record type may have
    /// a field called `text`, and `ref` is both a type and a function.
    fn type_named(&mut self, name: Name<'a>) -> Option<Found<'a>> {
        let labels = [Label::value(name.text)];
        let innermost = self.candidates(&labels).next()?;
        if !self.context.is_recursive() || self.may_be_type(innermost, name.span) {
            return Some(innermost);
        }
        let outer: Vec<_> = self.candidates(&labels).skip(1).collect();
        Some(
            outer
                .into_iter()
                .find(|&found| self.may_be_type(found, name.span))
                .unwrap_or(innermost),
        )
    }

    fn may_be_type(&mut self, found: Found<'a>, span: Span) -> bool {
        if let Found::Member(
            _,
            Member {
                binding,
                included: None,
                ..
            },
        ) = found
        {
            let Binding { item, state, .. } = self.symbols[binding];
            match (item.kind, state) {
                (ItemKind::Alias(..) | ItemKind::Data(_), _) => return true,
                (_, State::InHeader | State::InBody) => return false,
                _ => {}
            }
        }
        let ty = self.read(found, span).ty;
        let summary = self.types.resolve(ty).summary;
        summary.holds_types || summary.erroneous
    }
}
