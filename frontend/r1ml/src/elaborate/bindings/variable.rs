//! What a name means (VAR).

use sheer_source::Span;

use crate::ast::{ExpressionKind, ItemKind, Name, Parameter};
use crate::elaborate::Elaborator;
use crate::explain::Explainer;
use crate::library;
use crate::lints::Binder;
use crate::symbols::{Binding, Found, Member, Position, Prefer, ScopeKind, State};
use crate::syntax::is_capitalised;
use crate::term::{Form, Operation, Partial, Typed};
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
        let yields = |found: &Found| match found {
            Found::Member(_, member) => {
                self.symbols[self.symbols[member.binding].scope].kind == ScopeKind::Library
            }
            Found::Local(..) => false,
        };
        if found.is_some_and(|found| yields(&found))
            && library::is_recent(name.text)
            && self.include_ahead()
        {
            return self.variable(name, prefer);
        }
        self.note_name(name, found);
        let Some(found) = found else {
            return if self.include_ahead() {
                self.variable(name, prefer)
            } else {
                self.report_unbound(name, false)
            };
        };
        let (Found::Local(label, _) | Found::Member(label, _)) = found;
        if let Found::Member(_, member) = found
            && self.symbols.is_own_name(member.binding, self.context)
        {
            return self.fail_with(|it| it.self_reference(member.binding, name));
        }
        if let Found::Member(label, member) = found
            && self.context.position == Position::Type
            && self.progress.bare_type == Some(name.span)
            && self.symbols.overrides_type(label, member)
        {
            return self.fail(Explainer::hidden_type(member.span, name));
        }
        self.check_meaning(name, found);
        let value = self.read(found, name.span);
        match value.term.form.get() {
            _ if label.is_constructor => self.constructor(name, value),
            Form::Operation(Partial {
                operation: Operation::Show,
                ..
            }) => self.show_function(name.span),
            _ => value,
        }
    }

    pub fn read(&mut self, found: Found<'a>, span: Span) -> Typed<'a> {
        match found {
            Found::Local(_, value) => {
                self.lints.note_use(Binder::Pattern(value.term.span));
                let term = self.types.copy(value.term, span);
                Typed { term, ..value }
            }
            Found::Member(label, member) => {
                self.lints.note_use(Binder::Member(member.span));
                self.member(label, member, span)
            }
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
        let is_alone = self.candidates(&labels).nth(1).is_none();
        if is_alone || !self.context.is_recursive() || self.may_be_type(innermost, name.span) {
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
                // To look at its body might need the very annotation that is being elaborated.
                (ItemKind::Bind(_, value), _)
                    if let ExpressionKind::Function(function) = value.kind
                        && function
                            .parameters
                            .iter()
                            .any(|it| matches!(it, Parameter::Explicit(_)))
                        && self.progress.bare_type == Some(span) =>
                {
                    return false;
                }
                _ => {}
            }
        }
        let tried = match found {
            Found::Member(label, member) => Some((
                member.binding,
                Name {
                    text: label.text,
                    span,
                },
            )),
            Found::Local(..) => None,
        };
        let outer = std::mem::replace(&mut self.provenance.tried_as_type, tried);
        let ty = self.read(found, span).ty;
        self.provenance.tried_as_type = outer;
        let summary = self.types.resolve(ty).summary;
        summary.holds_types || summary.erroneous
    }
}
