//! Literals, tuples and lists.

use sheer_source::Span;

use crate::ast::{Expression, ExpressionKind as Kind};
use crate::elaborate::Elaborator;
use crate::term::{Form, Term, Typed};
use crate::types::{Shape, Type};

impl<'a> Elaborator<'a> {
    pub fn tuple_parts(&self, ty: Type<'a>, count: usize) -> Option<Vec<Type<'a>>> {
        let Shape::Record(fields) = ty.shape else {
            return None;
        };
        let parts = (0..count).map(|index| ty.field(self.types.tuple_label(index)));
        parts
            .collect::<Option<_>>()
            .filter(|_| fields.len() == count)
    }

    pub fn check_tuple(
        &mut self,
        parts: &[Expression<'a>],
        types: &[Type<'a>],
        span: Span,
    ) -> Term<'a> {
        let mut refused = None;
        let mut terms = Vec::new();
        for (part, &ty) in parts.iter().zip(types) {
            // In `1.5 + 2.5` there is one mistake, not two.
            let (ty, errors) = (
                if refused == Some(ty) {
                    self.types.error()
                } else {
                    ty
                },
                self.diagnostics.checkpoint(),
            );
            terms.push(self.check(part, ty));
            refused = self
                .diagnostics
                .error_at(part.span, errors)
                .is_some()
                .then_some(ty)
                .or(refused);
        }
        self.types.tuple_term(&terms, span)
    }

    pub fn list(&mut self, mut expression: Expression<'a>, element: Type<'a>) -> Typed<'a> {
        let (span, ty) = (expression.span, self.types.list_type(element));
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
}
