//! Failures, handlers, and the tags of `Typeable` by which a handler tells exceptions apart.

use sheer_core::{self as core, Primitive, TermKind, Type};
use sheer_source::Span;

use super::{Key, Lowering, Mode, Slot};
use crate::symbols::TyCon;
use crate::typed::{Param, Spine, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'a> {
    pub(super) fn failure(&mut self, ty: Ty, message: &str, span: Span, mode: Mode) -> core::Term {
        let text = format!("{}: {message}", self.location(span));
        let text = self
            .terms
            .term(Term::Text(self.terms.slice(text.as_bytes())));
        let function = if self.typed.is_catching {
            "patternFailure"
        } else {
            "errorText"
        };
        self.term_in(self.terms.call(function, &[ty], &[text]), mode)
    }

    /// A variable for an evaluated value, and `function` of that.
    fn given_value(
        &mut self,
        function: TermRef<'a>,
        ty: Ty,
        mode: Mode,
    ) -> (core::Var, core::Term) {
        let local = self.typed.fresh_local(" caught", ty);
        let (var, argument) = (
            self.declare(local, Slot::Evaluated),
            self.typed.passing(Param::Value(local)),
        );
        (
            var,
            self.term_in(self.terms.apply(function, &[argument]), mode),
        )
    }

    pub(super) fn handle(&mut self, action: TermRef<'a>, handler: TermRef<'a>) -> core::Term {
        let (body, ty) = (
            self.term_in(action, Mode::Perform),
            self.typed.types.con(TyCon::EXN, &[]),
        );
        let (exception, handler) = self.given_value(handler, ty, Mode::Perform);
        self.make(TermKind::Try {
            body,
            exception,
            handler,
        })
    }

    pub(super) fn if_tag(&mut self, spine: &Spine<'a>, mode: Mode) -> core::Term {
        let values = spine.values();
        let (exception, tag) = (self.value(values[0]), self.value(values[1]));
        let (payload, yes) = self.given_value(values[2], spine.types()[0], mode);
        let no = self.term_in(values[3], mode);
        self.make(TermKind::IfTag {
            exception,
            tag,
            payload,
            yes,
            no,
        })
    }

    fn type_name(&mut self, ty: Ty) -> core::Term {
        let name = self
            .cx
            .printer(&mut self.typed.types)
            .show_as_representation(ty);
        self.program.text(name.as_bytes(), self.span)
    }

    pub(super) fn fresh_tag(&mut self, ty: Ty) -> (Type, core::Term) {
        let payload = self
            .typed
            .types
            .con(self.cx.symbols.library_type("Payload"), &[ty]);
        let (payload, name) = (self.ty(payload), self.type_name(ty));
        let tag = self
            .program
            .call(Primitive::Exception, &[payload], &[name], self.span);
        (self.program.types.apply(Type::TAG, &[payload]), tag)
    }

    /// The one method of `Typeable`, suspended.
    pub(super) fn type_tag(&mut self, ty: Ty) -> core::Term {
        let tag = self.top_level(Key::Tag(ty), "tag");
        let fields = [self.var(tag), self.type_name(ty)];
        let constructor = self.constructor(self.cx.symbols.library_type("TypeTag"), 0, &[ty]);
        let value = self.program.apply(constructor, &fields, self.span);
        self.make(TermKind::Delay(value))
    }
}
