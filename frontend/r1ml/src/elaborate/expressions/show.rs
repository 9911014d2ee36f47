//! `show`, and the holes in a text. Each use leaves a slot, for which `printers` writes the code.

use sheer_core::Builtin;
use sheer_source::Span;

use crate::ast::Expression;
use crate::elaborate::Elaborator;
use crate::elaborate::postponed::Waiting;
use crate::elaborate::printers::Subject;
use crate::term::Typed;
use crate::types::{Effect, Origin, Shape};

impl<'a> Elaborator<'a> {
    /// `show`, at one type that is yet to be found.
    pub fn show_function(&mut self, span: Span) -> Typed<'a> {
        let shown = Typed {
            term: self.types.unit_term(span),
            ty: self.unknown(),
        };
        self.postpone(shown, Waiting::Show, shown.ty, span);
        self.printer_slot(Subject::Value(shown.ty), span)
    }

    pub fn hole(&mut self, expression: Expression<'a>) -> Typed<'a> {
        let (value, span) = (self.infer(expression), expression.span);
        let value = self.scrutinee(value);
        let Shape::Unknown(_) = value.ty.shape else {
            return self.fill_hole(value, span);
        };
        self.perform(Effect::Impure, span);
        let text = self.types.builtin(Builtin::Text);
        self.postpone(value, Waiting::Hole, text, span)
    }

    /// A text or a character as it is, and any other value as it is shown.
    pub fn fill_hole(&mut self, value: Typed<'a>, span: Span) -> Typed<'a> {
        let value = self.focus(value);
        let function = match value.ty.application().map(|(head, _)| head.origin) {
            Some(Origin::Builtin(Builtin::Text)) => return value,
            Some(Origin::Builtin(Builtin::Char)) => self.primitive("char_to_text", span),
            Some(Origin::Builtin(Builtin::Int)) => self.primitive("int_to_text", span),
            _ => self.show_function(span),
        };
        self.apply_to_value(function, value, span)
    }
}
