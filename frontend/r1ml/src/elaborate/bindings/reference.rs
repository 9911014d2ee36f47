//! References to bindings, which may not be elaborated yet (figure 7.6).

use sheer_source::Span;

use crate::ast::{ExpressionKind, ItemKind};
use crate::elaborate::Elaborator;
use crate::symbols::{Binding, BindingId, ScopeKind, State};
use crate::syntax::is_capitalised;
use crate::term::{Form, Typed};
use crate::types::Type;

impl<'a> Elaborator<'a> {
    /// A use of the binding, written at `span`.
    pub fn reference(&mut self, id: BindingId, span: Span) -> Typed<'a> {
        self.elaborate_header(id);
        if self.needs_right_side(id) {
            self.define(id);
        }
        let Binding {
            state,
            variable,
            inlined,
            declared,
            term,
            ty,
            ..
        } = self.symbols[id];
        let read = self.types.term(
            span,
            if inlined {
                term.form.get()
            } else {
                Form::Variable(variable)
            },
        );
        let ty = match (state, declared) {
            (State::Done, _) => return Typed { term: read, ty },
            (_, Some(ty)) if inlined => return Typed { term: read, ty },
            (_, Some(declared)) => declared,
            (State::BodyKnown, _) => ty,
            (State::InBody, _) if let Some(assumed) = self.assume(id) => assumed,
            _ => return self.fail_with(|it| it.cycle(id, span)),
        };
        if declared.is_none() {
            self.depend_on(id);
        }
        self.early_use(id, ty, span)
    }

    /// A use at type `ty` of a binding that is not done. It is completed when the binding is.
    pub fn early_use(&mut self, id: BindingId, ty: Type<'a>, span: Span) -> Typed<'a> {
        let variable = self.symbols[id].variable;
        let read = self.types.term(span, Form::Variable(variable));
        self.progress.bindings[id]
            .early_uses
            .push(Typed { term: read, ty });
        Typed {
            term: self.types.term(span, Form::Path(read)),
            ty,
        }
    }

    /// Annotations do not say whether a function is pure. That matters if it is called at once,
    /// or if it returns types.
    fn needs_right_side(&mut self, id: BindingId) -> bool {
        let binding = &self.symbols[id];
        let scope = &self.symbols[binding.scope];
        let Some(declared) = binding.declared else {
            return true;
        };
        let at_once = self.context.delay == scope.context.delay;
        scope.kind == ScopeKind::Library
            || self.progress.bindings[id].header.is_some()
                && (at_once || declared.summary.holds_types)
    }

    /// The type of a binding inside its own right side (LGREY). Types and modules have none.
    fn assume(&mut self, id: BindingId) -> Option<Type<'a>> {
        let Binding {
            item, name, scope, ..
        } = self.symbols[id];
        if let assumed @ Some(_) = self.progress.bindings[id].assumed {
            return assumed;
        }
        let level = self.symbols[scope].context.level + 1;
        let assumed = match item.kind {
            _ if self.progress.bindings[id].header.is_some() => self.assumed_type(id)?,
            ItemKind::Bind(_, value) if matches!(value.kind, ExpressionKind::Structure(_)) => {
                return None;
            }
            ItemKind::Bind(..) | ItemKind::Destructure(..) if !is_capitalised(name.text) => {
                self.types.unknown(level)
            }
            _ => return None,
        };
        self.progress.bindings[id].assumed = Some(assumed);
        Some(assumed)
    }

    /// Puts the active binding of its scope in one group with `id`, which is open.
    pub fn depend_on(&mut self, id: BindingId) {
        let (scope, low_link) = (self.symbols[id].scope, self.progress.bindings[id].low_link);
        if let Some(active) = self.progress.scopes[scope].active {
            self.progress.bindings[active].low_link =
                self.progress.bindings[active].low_link.min(low_link);
        }
    }
}
