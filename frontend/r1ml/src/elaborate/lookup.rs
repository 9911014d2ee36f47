//! What a name means (VAR).

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::binding::{Binding, BindingId, Role, State};
use super::context::{Frame, Names, Position};
use super::scope::{Member, Scope, ScopeKind};
use super::{Elaborator, Typed};
use crate::syntax::ast::{ExpressionKind, ItemKind, Name};
use crate::syntax::is_capitalised;
use crate::term::Form;
use crate::types::{Identity, Label};

/// One frame in this many remembers where the search for a name went on from it, so that a long
/// chain of `let`s is not searched again and again.
const SHORTCUT_SPACING: u32 = 64;

pub type Shortcuts<'a> =
    RefCell<FxHashMap<(Identity<'a, Frame<'a>>, &'a str), Option<&'a Frame<'a>>>>;

#[derive(Clone, Copy)]
pub enum Found<'a> {
    Local(Label<'a>, Typed<'a>),
    Member(Label<'a>, Member<'a>),
}

/// Which is meant when a constructor and a module have the same name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefer {
    Constructor,
    Module,
}

impl Prefer {
    /// The labels that `name` may be, best first.
    pub fn labels(self, name: &str) -> [Label<'_>; 2] {
        match self {
            Prefer::Constructor if is_capitalised(name) => {
                [Label::constructor(name), Label::value(name)]
            }
            _ => [Label::value(name), Label::constructor(name)],
        }
    }
}

impl<'a> Elaborator<'a> {
    /// The first frame from `start` outwards that has `name` in either namespace.
    fn frame_with(&self, name: &'a str, start: Option<&'a Frame<'a>>) -> Option<&'a Frame<'a>> {
        let mut shortcuts = self.shortcuts.borrow_mut();
        let (mut next, mut milestone) = (start, None);
        while let Some(frame) = next.filter(|frame| !self.has_name(frame, name)) {
            next = frame.outer;
            if frame.depth % SHORTCUT_SPACING == SHORTCUT_SPACING - 1 {
                let key = (Identity(frame), name);
                next = shortcuts.get(&key).copied().unwrap_or(next);
                milestone.get_or_insert(key);
            }
        }
        shortcuts.extend(milestone.map(|key| (key, next)));
        next
    }

    fn has_name(&self, frame: &Frame<'a>, name: &'a str) -> bool {
        match frame.names {
            Names::Local(label, _) => label.text == name,
            Names::Scope(scope, _) => {
                let Scope {
                    names, included, ..
                } = &self.scopes[scope.0];
                let has = |label| names.contains_key(&label) || included.contains_key(&label);
                has(Label::value(name)) || is_capitalised(name) && has(Label::constructor(name))
            }
        }
    }

    /// What `label` means in one frame. If `hidden`, only the binding being defined counts, and
    /// only if it does not see itself; otherwise all but that.
    fn in_frame(&self, frame: &Frame<'a>, label: Label<'a>, hidden: bool) -> Option<Found<'a>> {
        match frame.names {
            Names::Local(own, value) => {
                (own == label && !hidden).then_some(Found::Local(label, value))
            }
            Names::Scope(scope, current) => {
                let scope = &self.scopes[scope.0];
                let is_hidden = |member: &Member| {
                    current
                        .map(|current| &self.bindings[current.0])
                        .is_some_and(|current| {
                            std::ptr::eq(current.item, self.bindings[member.binding.0].item)
                                && !current.sees_itself()
                        })
                };
                let own = scope
                    .names
                    .get(&label)
                    .filter(|member| is_hidden(member) == hidden);
                let member = own.or_else(|| scope.included.get(&label).filter(|_| !hidden))?;
                Some(Found::Member(label, *member))
            }
        }
    }

    /// Everything that one of `labels` may mean, innermost first. A binding that does not see
    /// itself comes last.
    pub(super) fn candidates(&self, labels: &[Label<'a>]) -> impl Iterator<Item = Found<'a>> {
        [false, true].into_iter().flat_map(move |hidden| {
            let name = labels[0].text;
            let first = self.frame_with(name, self.context.environment);
            let mut previous: Option<&Frame> = None;
            let frames = std::iter::from_fn(move || {
                previous = previous.map_or(first, |frame| self.frame_with(name, frame.outer));
                previous
            })
            .fuse();
            frames.flat_map(move |frame| {
                labels
                    .iter()
                    .filter_map(move |&label| self.in_frame(frame, label, hidden))
            })
        })
    }

    pub(super) fn variable(&mut self, name: Name<'a>, prefer: Prefer) -> Typed<'a> {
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
        let Some(found) = found else {
            return if self.include_ahead() {
                self.variable(name, prefer)
            } else {
                self.report_unbound(name, false)
            };
        };
        let (Found::Local(label, _) | Found::Member(label, _)) = found;
        if let Found::Member(_, member) = found {
            if self.is_own_name(member.binding) {
                return self.report_self_reference(member.binding, name);
            }
            self.warn_if_hiding(name, member);
        }
        let value = self.read(found, name.span);
        if label.is_constructor {
            self.constructor(name, value)
        } else {
            value
        }
    }

    pub(super) fn read(&mut self, found: Found<'a>, span: Span) -> Typed<'a> {
        match found {
            Found::Local(_, value) => Typed {
                term: self.types.copy(value.term, span),
                ..value
            },
            Found::Member(label, member) => self.member(label, member, span),
        }
    }

    pub(super) fn member(&mut self, label: Label<'a>, member: Member<'a>, span: Span) -> Typed<'a> {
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
            let Binding { item, state, .. } = *self.binding(binding);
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

    /// Whether we are in the right side of `id`, which does not see itself.
    fn is_own_name(&self, id: BindingId) -> bool {
        let binding = &self.bindings[id.0];
        let whole = match binding.role {
            Role::Part(whole, _) => whole,
            _ => id,
        };
        let inside = |frame: &Frame| matches!(frame.names, Names::Scope(_, Some(current)) if current == whole);
        self.bindings[whole.0].state == State::InBody
            && matches!(
                binding.item.kind,
                ItemKind::Bind(..) | ItemKind::Destructure(..)
            )
            && !binding.sees_itself()
            && self.context.frames().any(inside)
    }

    /// Warns about `old` in `{pos = pos + 1; old = pos}`, which gets the new position.
    fn warn_if_hiding(&mut self, name: Name<'a>, member: Member<'a>) {
        let binding = &self.bindings[member.binding.0];
        let scope = &self.scopes[binding.scope.0];
        let is_pun = matches!(binding.item.kind, ItemKind::Bind(_, value)
            if matches!(value.kind, ExpressionKind::Variable(text) if text == name.text));
        if scope.kind != ScopeKind::Record
            || !scope.context.is_recursive()
            || scope.context.delay != self.context.delay
            || self.context.position != Position::Term
            || member.included.is_some()
            || is_pun
        {
            return;
        }
        let label = Label::value(name.text);
        let hidden = match self
            .frame_with(name.text, scope.context.environment)
            .and_then(|frame| self.in_frame(frame, label, false))
        {
            Some(Found::Local(_, value)) if value.term.span != Span::NONE => value.term.span,
            Some(Found::Member(_, outer))
                if self.scopes[self.bindings[outer.binding.0].scope.0].kind == ScopeKind::Let =>
            {
                outer.span
            }
            _ => return,
        };
        let title = format!(
            "`{0}` here is the record's own field, not the `{0}` outside it",
            name.text
        );
        self.report(
            Diagnostic::warning(title)
                .at(name.span)
                .with_label(member.span, "it means this")
                .with_label(hidden, "and not this")
                .with_hint("rename one of the two"),
        );
    }
}
