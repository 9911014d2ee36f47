//! Literals, tuples and lists.

use super::{Elaborator, Typed};
use crate::syntax::ast::{Expression, ExpressionKind as Kind, Literal};
use crate::term::{Form, Term};
use crate::types::{Shape, Type};
use sheer_core::Builtin;
use sheer_source::Span;

impl<'a> Elaborator<'a> {
    pub(super) fn literal(&mut self, literal: Literal<'a>, span: Span) -> Typed<'a> {
        let ty = self.types.builtin(match literal {
            Literal::Int(_) => Builtin::Int,
            Literal::Float(_) => Builtin::Float,
            Literal::Bool(_) => Builtin::Bool,
            Literal::Char(_) => Builtin::Char,
            Literal::Text(_) => Builtin::Text,
        });
        Typed {
            term: self.types.term(span, Form::Literal(literal)),
            ty,
        }
    }

    pub(super) fn tuple_parts(&self, ty: Type<'a>, count: usize) -> Option<Vec<Type<'a>>> {
        let Shape::Record(fields) = ty.shape else {
            return None;
        };
        let parts = (0..count).map(|index| ty.field(self.types.tuple_label(index)));
        parts
            .collect::<Option<_>>()
            .filter(|_| fields.len() == count)
    }

    pub(super) fn check_tuple(
        &mut self,
        parts: &[Expression<'a>],
        types: &[Type<'a>],
        span: Span,
    ) -> Term<'a> {
        let mut refused = None;
        let mut terms = Vec::new();
        for (part, &ty) in parts.iter().zip(types) {
            // In `1.5 + 2.5` there is one slip, not two.
            let (ty, errors) = (
                if refused == Some(ty) {
                    self.types.error()
                } else {
                    ty
                },
                self.error_count,
            );
            terms.push(self.check(part, ty));
            refused = self
                .has_failed_at(part.span, errors)
                .then_some(ty)
                .or(refused);
        }
        self.tuple(&terms, span)
    }

    pub(super) fn tuple(&self, parts: &[Term<'a>], span: Span) -> Term<'a> {
        let fields = parts
            .iter()
            .enumerate()
            .map(|(index, &part)| (self.types.tuple_label(index), part));
        self.types.term(
            span,
            Form::Record(self.types.arena.alloc_slice_fill_iter(fields)),
        )
    }

    pub(super) fn list(&mut self, mut expression: Expression<'a>, element: Type<'a>) -> Typed<'a> {
        let (span, ty) = (expression.span, self.list_type(element));
        let mut elements = Vec::new();
        while let Kind::Cons(first, rest) = expression.kind {
            elements.push(self.check(first, element));
            expression = rest;
        }
        let rest = match expression.kind {
            Kind::List(last) => {
                elements.extend(last.iter().map(|part| self.check(part, element)));
                None
            }
            _ => Some(self.check(expression, ty)),
        };
        Typed {
            term: self
                .types
                .term(span, Form::List(self.types.slice(&elements), rest, ty)),
            ty,
        }
    }

    pub(super) fn list_type(&mut self, element: Type<'a>) -> Type<'a> {
        match self.list_constructors.under_implicit().1.shape {
            Shape::Constructors { ty, .. } => self.types.instantiate(ty, &[element]),
            _ => self.types.error(),
        }
    }

    /// The type of the elements, if `ty` is a list.
    pub(super) fn list_element(&mut self, ty: Type<'a>) -> Option<Type<'a>> {
        let (_, &[element]) = ty.application()? else {
            return None;
        };
        (self.list_type(element) == ty).then_some(element)
    }
}
