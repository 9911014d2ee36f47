//! Finds what a name may mean in an environment.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::{
    BindingId, Context, Frame, Member, Names, Role, Scope, ScopeId, ScopeKind, State, Symbols,
};
use crate::ast::{Expression, ExpressionKind, ItemKind, Name, TypeKind};
use crate::syntax::is_capitalised;
use crate::term::Typed;
use crate::types::{Identity, Label, Shape};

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

    /// The warning about `old` in `{pos = pos + 1; old = pos}`, which gets the new position,
    /// and about a field that an `include` brings over a variable.
    pub fn shadowing_warning(
        &self,
        name: Name<'a>,
        member: Member<'a>,
        context: Context<'a>,
    ) -> Option<Diagnostic> {
        let binding = &self[member.binding];
        let scope = &self[binding.scope];

        let is_suspect = match (binding.item.kind, member.included) {
            (ItemKind::Include(record), Some(ty)) => {
                !ty.summary.holds_types
                    && !is_capitalised(name.text)
                    && !matches!(record.tail().kind, ExpressionKind::Structure(_))
            }
            _ => {
                scope.kind == ScopeKind::Record
                    && scope.context.delay == context.delay
                    && !binding.is_pun()
            }
        };
        if !is_suspect || self.is_top(binding.scope) {
            return None;
        }
        let label = Label::value(name.text);
        let hidden = match self
            .frame_with(name.text, scope.context.environment)
            .and_then(|frame| self.in_frame(frame, label, false))
        {
            Some(Found::Local(_, value)) if value.term.span != Span::NONE => value.term.span,
            Some(Found::Member(_, outer))
                if matches!(
                    (self[self[outer.binding].scope].kind, member.included),
                    (ScopeKind::Let, _) | (ScopeKind::File | ScopeKind::Record, Some(_))
                ) && (outer.included.is_none() || member.included.is_none()) =>
            {
                outer.span
            }
            _ => return None,
        };
        let (meaning, hint) = match member.included {
            Some(_) => (
                "the included field",
                "rename the variable, or change fields with `{record with field = value}`",
            ),
            None => ("the record's own field", "rename one of the two"),
        };
        let title = format!(
            "`{0}` here is {meaning}, not the `{0}` outside it",
            name.text
        );
        Some(
            Diagnostic::warning(title)
                .at(name.span)
                .with_label(member.span, "it means this")
                .with_label(hidden, "and not this")
                .with_hint(hint),
        )
    }

    /// Whether a name of the program's own, outside the scope of `id`, is spelled as it is.
    pub(super) fn hides_variable(&self, id: BindingId) -> bool {
        let binding = &self[id];
        let frame = self.frame_with(binding.name.text, self[binding.scope].context.environment);
        let is_library = |frame: &Frame| matches!(frame.names, Names::Scope(scope, _) if self[scope].kind == ScopeKind::Library);
        !binding.is_pun() && frame.is_some_and(|frame| !is_library(frame))
    }

    /// Whether `member` is a function, and overrides a type that an `include` brings.
    pub fn overrides_type(&self, label: Label<'a>, member: Member<'a>) -> bool {
        let binding = &self[member.binding];
        let included = self[binding.scope].included.get(&label);
        binding.is_function()
            && included.is_some_and(|it| {
                it.included
                    .is_some_and(|ty| matches!(ty.shape, Shape::Singleton(_)))
            })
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
