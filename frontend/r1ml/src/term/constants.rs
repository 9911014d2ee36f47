//! Making literals, tuples and the terms that raise.

use sheer_core::{Builtin, BuiltinTag, Primitive};
use sheer_source::Span;

use super::{Form, Operation, Term, Typed};
use crate::ast::Literal;
use crate::types::{Type, Types};

impl<'a> Types<'a> {
    pub fn literal(&mut self, literal: Literal<'a>, span: Span) -> Typed<'a> {
        let ty = self.builtin(match literal {
            Literal::Int(_) => Builtin::Int,
            Literal::Float(_) => Builtin::Float,
            Literal::Bool(_) => Builtin::Bool,
            Literal::Char(_) => Builtin::Char,
            Literal::Text(_) => Builtin::Text,
        });
        Typed {
            term: self.term(span, Form::Literal(literal)),
            ty,
        }
    }

    pub fn tuple_term(&self, parts: &[Term<'a>], span: Span) -> Term<'a> {
        let fields = parts
            .iter()
            .enumerate()
            .map(|(index, &part)| (self.tuple_label(index), part));
        self.term(span, Form::Record(self.arena.alloc_slice_fill_iter(fields)))
    }

    /// `type T`, which is nothing at run time (TYPE).
    pub fn type_value(&mut self, ty: Type<'a>, span: Span) -> Typed<'a> {
        Typed {
            term: self.unit_term(span),
            ty: self.singleton(ty),
        }
    }

    pub fn raise(&mut self, exception: Term<'a>, ty: Type<'a>, span: Span) -> Term<'a> {
        self.call(
            Operation::Primitive(Primitive::Raise),
            &[ty],
            &[exception],
            ty,
            span,
        )
    }

    /// A built-in exception that has no payload.
    pub fn builtin_exception(&mut self, tag: BuiltinTag, span: Span) -> Term<'a> {
        let (unit, exn) = (self.unit(), self.builtin(Builtin::Exn));
        let tag = self.term(span, Form::Tag(tag));
        self.operation(Operation::Exception(tag, unit), 0, exn, span)
    }
}
