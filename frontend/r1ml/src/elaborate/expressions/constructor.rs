//! Constructors as functions, and exceptions.

use sheer_core::{Builtin, Primitive};

use crate::ast::{self, Literal, Name};
use crate::elaborate::Elaborator;
use crate::term::{Operation, Typed, is_defined};
use crate::types::{Binder, Effect, Shape, find_case};

impl<'a> Elaborator<'a> {
    /// The function that the constructor `name` is, given the value of its field.
    pub fn constructor(&mut self, name: Name<'a>, field: Typed<'a>) -> Typed<'a> {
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

    pub fn exception(&mut self, constructor: ast::Constructor<'a>, declaration: bool) -> Typed<'a> {
        let Name { text, span } = constructor.name;
        let fields = self.constructor_fields(&constructor);
        if !declaration {
            self.perform(Effect::Impure, span);
        }
        let (payload, ty) = (
            self.types.payload(fields),
            self.types.make(Shape::Exception(fields)),
        );
        let name = self
            .types
            .literal(Literal::Text(text.as_bytes()), span)
            .term;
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
}
