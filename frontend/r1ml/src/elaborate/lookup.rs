//! What a name means (VAR).

use sheer_source::{Diagnostic, Span};

use super::binding::{Binding, BindingId, State};
use super::context::{Frame, Names, Position};
use super::scope::{Member, ScopeKind};
use super::{Elaborator, Typed};
use crate::syntax::ast::{ExpressionKind, ItemKind, Name};
use crate::syntax::is_capitalised;
use crate::term::Form;
use crate::types::Label;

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
    /// What each of `labels` means in one frame, and whether that is the binding being defined.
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
            self.context.frames().flat_map(move |frame| {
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
            return self.report_unbound(name, false);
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
        // An `include` that was generalised gives each of its fields the quantifier.
        let (variables, whole) = self.open_if(crate::types::Binder::Implicit, value.ty);
        let arguments = self.types.variables(variables);
        let record = self.types.type_application(value.term, arguments, whole);
        let field = self
            .types
            .type_lambda(variables, self.types.select(record, label, span));
        let term = if field.is_path() {
            field
        } else {
            self.types.term(span, Form::Path(field))
        };
        Typed {
            term,
            ty: self.types.close(
                crate::types::Binder::Implicit,
                variables,
                whole.field(label).unwrap_or(ty),
            ),
        }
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
            super::binding::Role::Part(whole, _) => whole,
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
        let hidden = match scope
            .context
            .frames()
            .find_map(|frame| self.in_frame(frame, label, false))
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

    /// The names in scope that are constructors, or those that are not.
    fn visible_names(&self, constructors: bool) -> Vec<&'a str> {
        let mut labels = Vec::new();
        for frame in self.context.frames() {
            match frame.names {
                Names::Local(label, _) => labels.push(label),
                Names::Scope(scope, _) => {
                    let scope = &self.scopes[scope.0];
                    labels.extend(scope.names.keys().chain(scope.included.keys()));
                }
            }
        }
        labels
            .iter()
            .filter(|label| label.is_constructor || !constructors)
            .map(|label| label.text)
            .collect()
    }

    pub(super) fn report_unbound(&mut self, name: Name<'a>, constructor: bool) -> Typed<'a> {
        let after_error = self.context.frames().any(|frame| {
            let Names::Scope(scope, _) = frame.names else {
                return false;
            };
            self.scopes[scope.0]
                .bindings
                .iter()
                .map(|id| &self.bindings[id.0])
                .any(|binding| {
                    matches!(
                        binding.item.kind,
                        ItemKind::Include(_) | ItemKind::Extend(_)
                    ) && binding.state == State::Done
                        && binding.ty.is_error()
                })
        });
        if after_error || self.has_said_enough() {
            return self.erroneous(name.span);
        }
        let what = match self.context.position {
            _ if constructor => "the constructor ",
            Position::Type if !is_capitalised(name.text) => "the type ",
            _ => "",
        };
        let mut error =
            Diagnostic::error(format!("{what}`{}` is not defined", name.text)).at(name.span);
        if self.context.position == Position::Type && name.text.len() == 1 && what == "the type " {
            error = error.with_hint(format!(
                "a type variable is introduced before it is used: `f '{0} (x : {0})`",
                name.text
            ));
        }
        self.fail(error.with_near_miss(name.text, self.visible_names(constructor)))
    }

    fn report_self_reference(&mut self, id: BindingId, name: Name<'a>) -> Typed<'a> {
        let definition = self.binding(id).name.span;
        let error = Diagnostic::error(format!("`{}` is used in its own definition", name.text))
            .at(name.span)
            .with_label(
                definition,
                "only a function or an annotated binding sees itself",
            );
        self.fail(error.with_hint(annotation_hint(name.text)))
    }

    /// A reference to a binding whose type is needed to find that very type.
    pub(super) fn report_cycle(&mut self, id: BindingId, span: Span) -> Typed<'a> {
        let Binding {
            name, item, state, ..
        } = *self.binding(id);
        let text = name.text;
        let error = match item.kind {
            ItemKind::Alias(..) | ItemKind::Declare(..) => {
                Diagnostic::error(format!("the type `{text}` is defined in terms of itself"))
                    .with_hint("a recursive type needs a `data` definition on its cycle")
            }
            _ if state == State::InHeader => Diagnostic::error(format!(
                "the annotation of `{text}` depends on `{text}` itself"
            ))
            .with_hint("give a signature to each module on the cycle"),
            _ => Diagnostic::error(format!(
                "`{text}` is part of a cycle, so it needs a signature"
            ))
            .with_hint(annotation_hint(text)),
        };
        self.fail(
            error
                .with_label(span, "it is needed here")
                .with_label(name.span, "to define this"),
        )
    }
}

fn annotation_hint(name: &str) -> String {
    format!("give it a signature: `{name} :> SIGNATURE = ...` or `{name} : TYPE = ...`")
}
