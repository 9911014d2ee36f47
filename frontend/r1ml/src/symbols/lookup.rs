//! Finds what a name may mean in an environment.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::{
    BindingId, Context, Frame, Member, Names, Position, Role, Scope, ScopeId, ScopeKind, State,
    Symbols,
};
use crate::ast::{Expression, ExpressionKind, ItemKind, Name, TypeKind};
use crate::syntax::is_capitalised;
use crate::term::Typed;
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

impl<'a> Symbols<'a> {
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
                } = &self[scope];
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
                let scope = &self[scope];
                let is_hidden = |member: &Member| {
                    current
                        .map(|current| &self[current])
                        .is_some_and(|current| {
                            std::ptr::eq(current.item, self[member.binding].item)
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
    pub fn candidates(
        &self,
        labels: &[Label<'a>],
        context: Context<'a>,
    ) -> impl Iterator<Item = Found<'a>> {
        [false, true].into_iter().flat_map(move |hidden| {
            let name = labels[0].text;
            let first = self.frame_with(name, context.environment);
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

    /// Whether `context` is in the right side of `id`, which does not see itself.
    pub fn is_own_name(&self, id: BindingId, context: Context<'a>) -> bool {
        let binding = &self[id];
        let whole = match binding.role {
            Role::Part(whole, _) => whole,
            _ => id,
        };
        let inside = |frame: &Frame| matches!(frame.names, Names::Scope(_, Some(current)) if current == whole);
        self[whole].state == State::InBody
            && matches!(
                binding.item.kind,
                ItemKind::Bind(..) | ItemKind::Destructure(..)
            )
            && !binding.sees_itself()
            && context.frames().any(inside)
    }

    /// The warning about `old` in `{pos = pos + 1; old = pos}`, which gets the new position.
    pub fn shadowing_warning(
        &self,
        name: Name<'a>,
        member: Member<'a>,
        context: Context<'a>,
    ) -> Option<Diagnostic> {
        let binding = &self[member.binding];
        let scope = &self[binding.scope];
        let is_pun = matches!(binding.item.kind, ItemKind::Bind(_, value)
            if matches!(value.kind, ExpressionKind::Variable(text) if text == name.text));
        if scope.kind != ScopeKind::Record
            || !scope.context.is_recursive()
            || scope.context.delay != context.delay
            || context.position != Position::Term
            || member.included.is_some()
            || is_pun
        {
            return None;
        }
        let label = Label::value(name.text);
        let hidden = match self
            .frame_with(name.text, scope.context.environment)
            .and_then(|frame| self.in_frame(frame, label, false))
        {
            Some(Found::Local(_, value)) if value.term.span != Span::NONE => value.term.span,
            Some(Found::Member(_, outer))
                if self[self[outer.binding].scope].kind == ScopeKind::Let =>
            {
                outer.span
            }
            _ => return None,
        };
        let title = format!(
            "`{0}` here is the record's own field, not the `{0}` outside it",
            name.text
        );
        Some(
            Diagnostic::warning(title)
                .at(name.span)
                .with_label(member.span, "it means this")
                .with_label(hidden, "and not this")
                .with_hint("rename one of the two"),
        )
    }

    pub fn is_top(&self, scope: ScopeId) -> bool {
        matches!(self[scope].kind, ScopeKind::File | ScopeKind::Library)
    }

    /// Whether `expression` is made of names that are bound at the top of a file.
    pub fn is_global(&self, expression: Expression<'a>, context: Context<'a>) -> bool {
        let is_global = |part| self.is_global(part, context);
        match expression.kind {
            ExpressionKind::Variable(name) => matches!(self.candidates(&[Label::value(name)], context).next(),
                Some(Found::Member(_, member)) if self.is_top(self[member.binding].scope)),
            ExpressionKind::Select(module, _) => is_global(module),
            ExpressionKind::Apply(functor, argument) => is_global(functor) && is_global(argument),
            ExpressionKind::Type(ty) => matches!(ty.kind, TypeKind::Path(path) if is_global(path)),
            ExpressionKind::Structure(items) => items.iter().all(|item| {
                matches!(item.kind, ItemKind::Bind(_, value) | ItemKind::Alias(_, value) if is_global(value))
            }),
            ExpressionKind::Literal(_) | ExpressionKind::Tuple([]) => true,
            _ => false,
        }
    }
}
