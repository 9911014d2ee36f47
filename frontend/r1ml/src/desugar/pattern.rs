//! Patterns and parameters: tuples become records, and `type t a` an annotated variable.

use sheer_source::{Span, with_stack};

use super::Desugarer;
use crate::ast::{
    Literal, Name, Parameter, Pattern, PatternKind as Kind, TypeExpression, TypeKind, tuple_label,
};
use crate::syntax::tree::{self, FieldPattern, PatternKind as Written};

impl<'a> Desugarer<'a> {
    pub(super) fn parameter(&self, parameter: tree::Parameter<'a>) -> Parameter<'a> {
        match parameter {
            tree::Parameter::Explicit(pattern) => Parameter::Explicit(self.pattern(pattern)),
            tree::Parameter::Implicit(name, _) => Parameter::Implicit(name, None),
            tree::Parameter::Bounded(name, fields, _) => {
                Parameter::Implicit(name, Some(self.ty(fields)))
            }
        }
    }

    pub(super) fn parameters(&self, parameters: &[tree::Parameter<'a>]) -> &'a [Parameter<'a>] {
        self.each(parameters, Self::parameter)
    }

    /// The parameters of a type or a declaration, which are types unless they say otherwise.
    pub(super) fn type_parameters(&self, written: &[tree::Parameter<'a>]) -> &'a [Parameter<'a>] {
        self.each(written, |this, parameter| match this.parameter(parameter) {
            Parameter::Explicit(pattern) => Parameter::Explicit(this.type_by_default(pattern)),
            implicit => implicit,
        })
    }

    pub(super) fn type_by_default(&self, pattern: Pattern<'a>) -> Pattern<'a> {
        match pattern.kind {
            Kind::Variable(_) | Kind::Wildcard => {
                self.annotate(pattern, self.node(pattern.span, TypeKind::Type))
            }
            _ => pattern,
        }
    }

    pub(super) fn annotate(&self, pattern: Pattern<'a>, ty: TypeExpression<'a>) -> Pattern<'a> {
        self.node(pattern.span.to(ty.span), Kind::Annotate(pattern, ty))
    }

    pub(super) fn pattern(&self, pattern: tree::Pattern<'a>) -> Pattern<'a> {
        with_stack(|| self.pattern_form(pattern.kind, pattern.span))
    }

    fn pattern_form(&self, written: Written<'a>, span: Span) -> Pattern<'a> {
        let part = |part| self.pattern(part);
        let parts = |parts| self.each(parts, Self::pattern);
        let kind = match written {
            Written::Wildcard => Kind::Wildcard,
            Written::Variable(name) => Kind::Variable(name),
            Written::Literal(literal) => Kind::Literal(literal),
            Written::Range(low, high) => {
                let each =
                    (low..=high).map(|byte| self.node(span, Kind::Literal(Literal::Char(byte))));
                Kind::Or(self.arena.alloc_slice_fill_iter(each))
            }
            Written::Type(name, parameters) => return self.type_pattern(name, parameters),
            Written::Constructor(path, arguments) => {
                Kind::Constructor(self.expression(path), parts(arguments))
            }
            Written::Parenthesised(inner) => return part(inner),
            Written::Tuple(components) => self.tuple_pattern(parts(components)),
            Written::Record(fields) => Kind::Record(self.each(fields, Self::field_pattern)),
            Written::List(elements) => Kind::List(parts(elements)),
            Written::Cons(first, rest) => Kind::Cons(part(first), part(rest)),
            Written::Or(alternatives) => Kind::Or(parts(alternatives)),
            Written::As(left, right) => Kind::As(part(left), part(right)),
            Written::Annotate(inner, ty) => return self.annotate(part(inner), self.ty(ty)),
            Written::Wrap(inner, ty) => Kind::Wrap(part(inner), self.ty(ty)),
            Written::Roll(ty, inner) => Kind::Roll(part(inner), self.ty(ty)),
        };
        self.node(span, kind)
    }

    fn tuple_pattern(&self, components: &[Pattern<'a>]) -> Kind<'a> {
        let fields = components.iter().enumerate().map(|(index, &pattern)| {
            let (text, span) = (tuple_label(self.arena, index), pattern.span);
            (Name { text, span }, pattern)
        });
        Kind::Record(self.arena.alloc_slice_fill_iter(fields))
    }

    fn name_pattern(&self, name: Name<'a>) -> Pattern<'a> {
        let kind = match name.text {
            "_" => Kind::Wildcard,
            text => Kind::Variable(text),
        };
        self.node(name.span, kind)
    }

    /// `t : (a : type) => type`
    fn type_pattern(&self, name: Name<'a>, parameters: &[tree::Parameter<'a>]) -> Pattern<'a> {
        let kind = self.pure_arrows(parameters, self.node(name.span, TypeKind::Type));
        self.annotate(self.name_pattern(name), kind)
    }

    fn field_pattern(&self, field: FieldPattern<'a>) -> (Name<'a>, Pattern<'a>) {
        match field {
            FieldPattern::Type(name, parameters) => (name, self.type_pattern(name, parameters)),
            FieldPattern::Value(name, ty, pattern) => {
                let pattern =
                    pattern.map_or_else(|| self.name_pattern(name), |it| self.pattern(it));
                let annotated = ty.map(|ty| self.annotate(pattern, self.ty(ty)));
                (name, annotated.unwrap_or(pattern))
            }
        }
    }
}
