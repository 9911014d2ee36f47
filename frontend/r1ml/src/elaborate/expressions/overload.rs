//! The forms whose meaning depends on the type of their first operand.

use sheer_core::{Builtin, Primitive};
use sheer_source::Span;

use crate::ast::{Expression, Overload};
use crate::elaborate::Elaborator;
use crate::elaborate::postponed::Waiting;
use crate::primitives;
use crate::term::{Form, Operation, Typed};
use crate::types::{Effect, Origin, Shape, Type};

impl<'a> Elaborator<'a> {
    /// What `function` is if it is `<` or its like, and is applied to two operands.
    pub fn comparison(&self, function: Typed<'a>) -> Option<Overload> {
        use Primitive::{Ge, Gt, Le, Lt};
        match function.term.form.get() {
            Form::Operation(partial) if self.context.is_current() => match partial.operation {
                Operation::Tupled(primitive @ (Lt | Le | Gt | Ge)) if partial.missing == 1 => {
                    Some(Overload::Compare(primitive))
                }
                _ => None,
            },
            _ => None,
        }
    }

    pub fn overloaded(
        &mut self,
        overload: Overload,
        operands: &[Expression<'a>],
        span: Span,
    ) -> Typed<'a> {
        let subject = self.infer(operands[0]);
        let subject = self.scrutinee(subject);
        if let Shape::Unknown(_) = subject.ty.shape {
            let (types, result) = self.outline(overload, subject.ty, span);
            let others = operands[1..].iter().zip(types);
            let others: Vec<_> = others
                .map(|(operand, ty)| Typed {
                    term: self.check(operand, ty),
                    ty,
                })
                .collect();
            let form = Waiting::Overload(overload, self.types.slice(&others));
            return self.postpone(subject, form, result, span);
        }
        let function = self.applied_to_subject(overload, subject, operands[0].span, span);
        (operands[1..].iter()).fold(function, |function, operand| {
            self.apply_to_expression(function, operand, span)
        })
    }

    pub fn resume_overloaded(
        &mut self,
        overload: Overload,
        subject: Typed<'a>,
        others: &[Typed<'a>],
        span: Span,
    ) -> Typed<'a> {
        let subject = self.focus(subject);
        let function = self.applied_to_subject(overload, subject, subject.term.span, span);
        (others.iter()).fold(function, |function, &operand| {
            self.apply_to_value(function, operand, span)
        })
    }

    /// The types of the other operands and of the result, whatever the `subject` is.
    fn outline(
        &mut self,
        overload: Overload,
        subject: Type<'a>,
        span: Span,
    ) -> (Vec<Type<'a>>, Type<'a>) {
        let (int, unit, element) = (
            self.types.builtin(Builtin::Int),
            self.types.unit(),
            self.unknown(),
        );
        let outline = match overload {
            Overload::Compare(_) => return (vec![subject], self.types.builtin(Builtin::Bool)),
            Overload::Get => (vec![int], element),
            Overload::Set => (vec![int, element], unit),
            Overload::Each => (vec![self.types.arrow(element, Effect::Impure, unit)], unit),
        };
        self.perform(Effect::Impure, span);
        outline
    }

    pub fn default_subject(&mut self, overload: Overload) -> Type<'a> {
        let (element, array) = (
            self.types.unknown(u32::MAX),
            self.types.builtin(Builtin::Array),
        );
        match overload {
            Overload::Compare(_) => self.types.builtin(Builtin::Int),
            Overload::Get | Overload::Set => self.types.apply(array, &[element]),
            Overload::Each => self.types.list_type(element),
        }
    }

    fn applied_to_subject(
        &mut self,
        overload: Overload,
        subject: Typed<'a>,
        written: Span,
        span: Span,
    ) -> Typed<'a> {
        let function = self.meaning(overload, subject.ty, span);
        let (function, errors) = (self.focus(function), self.diagnostics.checkpoint());
        let ty = function.ty.arrow().0;
        let term = self.fit(subject, ty, written);
        if let Some(error) = self.diagnostics.error_at(written, errors) {
            error
                .hints
                .extend(error.hints.is_empty().then(|| hint(overload).into()));
        }
        match self.diagnostics.has_errors_since(errors) {
            true => self.erroneous(span),
            false => self.apply_to_value(function, Typed { term, ty }, span),
        }
    }

    /// The curried function for a subject of type `ty`, or else that for the default.
    fn meaning(&mut self, overload: Overload, ty: Type<'a>, span: Span) -> Typed<'a> {
        use Builtin::{Array, Bytes, Text};
        use Origin::Builtin as Is;
        let origin = ty.application().map(|(head, _)| head.origin);
        let is_vector =
            matches!(origin, Some(Origin::Sealed(seal)) if self.is_library_name(seal, "Vector"));
        match (overload, origin) {
            (Overload::Compare(primitive), _) => {
                let is_ordered =
                    matches!(origin, Some(Is(builtin)) if primitives::order(builtin).is_some());
                let ty = if is_ordered {
                    ty
                } else {
                    self.types.builtin(Builtin::Int)
                };
                let result = self.types.builtin(Builtin::Bool);
                let function = self.types.curried(&[ty, ty], Effect::Pure, result);
                let term = self
                    .types
                    .operation(Operation::Compare(primitive), 2, function, span);
                let term = self
                    .types
                    .type_application(term, self.types.slice(&[ty]), function);
                Typed { term, ty: function }
            }
            (Overload::Get, _) if is_vector => self.library_member("Vector", "get", span),
            (Overload::Set, _) if is_vector => self.library_member("Vector", "set", span),
            (Overload::Each, _) if is_vector => self.library_member("Vector", "each", span),
            (Overload::Get, Some(Is(Text))) => self.primitive("text_get", span),
            (Overload::Get, Some(Is(Bytes))) => self.primitive("bytes_get", span),
            (Overload::Get, _) => self.primitive("array_get", span),
            (Overload::Set, Some(Is(Bytes))) => self.primitive("bytes_set", span),
            (Overload::Set, _) => self.primitive("array_set", span),
            (Overload::Each, Some(Is(Array))) => self.helper("eachSlot", span),
            (Overload::Each, Some(Is(Text))) => self.helper("eachByte", span),
            (Overload::Each, _) => self.helper("eachElement", span),
        }
    }
}

fn hint(overload: Overload) -> &'static str {
    match overload {
        Overload::Compare(_) => {
            "numbers, characters and texts are ordered; for any other type, write a function"
        }
        Overload::Get => "`.[ ]` reads an array, a `Vector`, a text or `Bytes`",
        Overload::Set => "`.[ ] :=` writes to an array, a `Vector` or `Bytes`",
        Overload::Each => {
            "`for` goes through a list, an array, a `Vector`, a text, or a range such as `1 .. 9`"
        }
    }
}
