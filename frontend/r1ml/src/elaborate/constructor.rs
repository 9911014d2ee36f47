//! Constructors as functions, and exceptions.

use super::{Elaborator, Typed};
use crate::syntax::ast::{self, Literal, Name};
use crate::term::{Form, Operation, Term};
use crate::types::{Binder, Effect, Origin, Shape, Type, find_case};
use sheer_core::{Builtin, BuiltinTag, Primitive};
use sheer_source::Span;

/// Whether these constructors can be built and matched without their conversions.
pub fn is_defined(constructors: Type) -> bool {
    matches!(constructors.shape, Shape::Constructors { ty, defined: true, .. }
        if ty.application().is_some_and(|(head, _)| matches!(head.origin, Origin::Data(_))))
}

impl<'a> Elaborator<'a> {
    /// The function that the constructor `name` is, given the value of its field.
    pub(super) fn constructor(&mut self, name: Name<'a>, field: Typed<'a>) -> Typed<'a> {
        let span = field.term.span;
        let mut before = Vec::new();
        let term = if field.term.is_projection() {
            field.term
        } else {
            self.types.share(field.term, &mut before)
        };
        let (kinds, body) = field.ty.under_implicit();
        let (operation, fields, result) = match body.shape {
            Shape::Constructors { ty, cases, .. }
                if let Some(case) = find_case(cases, name.text) =>
            {
                let direct = is_defined(body);
                let operation = if direct {
                    Operation::Construct(name.text)
                } else {
                    Operation::Inject(name.text, term, body)
                };
                (operation, case.fields, ty)
            }
            Shape::Exception(fields) if kinds.is_empty() => (
                Operation::Exception(term, self.types.payload(fields)),
                fields,
                self.types.builtin(Builtin::Exn),
            ),
            Shape::Error => return field,
            _ => {
                let focused = self.focus(field);
                return if focused.ty == field.ty {
                    self.erroneous(span)
                } else {
                    self.constructor(name, focused)
                };
            }
        };
        let mut ty = self.types.curried(fields, Effect::Pure, result);
        if !kinds.is_empty() {
            ty = self.types.make_named(
                Shape::Bind(Binder::Implicit, kinds, ty),
                field.ty.hint.get(),
            );
        }
        Typed {
            term: self.types.let_in(
                &before,
                self.types.operation(operation, fields.len(), ty, span),
            ),
            ty,
        }
    }

    pub(super) fn exception(
        &mut self,
        constructor: ast::Constructor<'a>,
        declaration: bool,
    ) -> Typed<'a> {
        let Name { text, span } = constructor.name;
        let fields = self.constructor_fields(&constructor);
        if !declaration {
            self.perform(Effect::Impure, span);
        }
        let (payload, ty) = (
            self.types.payload(fields),
            self.types.make(Shape::Exception(fields)),
        );
        let name = self.literal(Literal::Text(text.as_bytes()), span).term;
        Typed {
            term: self.types.call(
                Operation::Primitive(Primitive::Exception),
                &[payload],
                &[name],
                ty,
                span,
            ),
            ty,
        }
    }

    /// A built-in exception that has no payload.
    pub(super) fn builtin_exception(&mut self, tag: BuiltinTag, span: Span) -> Term<'a> {
        let (unit, exn) = (self.types.unit(), self.types.builtin(Builtin::Exn));
        let tag = self.types.term(span, Form::Tag(tag));
        self.types
            .operation(Operation::Exception(tag, unit), 0, exn, span)
    }

    /// The data type that `constructors` build, at fresh unknowns, and those unknowns.
    pub(super) fn data_instance(&mut self, constructors: Type<'a>) -> (Type<'a>, &'a [Type<'a>]) {
        let (kinds, body) = constructors.under_implicit();
        let types = self.unknowns(kinds.len());
        let Shape::Constructors { ty, .. } = body.shape else {
            return (self.types.error(), types);
        };
        (self.types.instantiate(ty, types), types)
    }
}
