//! Types: every arrow gets a parameter, and `rec` and `let` become expressions.

use sheer_source::{Span, with_stack};

use super::Desugarer;
use crate::ast::{
    Effect, Expression, ExpressionKind, Parameter, PatternKind, TypeExpression, TypeKind as Kind,
};
use crate::syntax::tree::{self, Bound, TypeKind as Written};

impl<'a> Desugarer<'a> {
    pub(super) fn ty(&self, ty: tree::TypeExpression<'a>) -> TypeExpression<'a> {
        self.node(ty.span, with_stack(|| self.type_form(ty.kind, ty.span)))
    }

    fn type_form(&self, written: Written<'a>, span: Span) -> Kind<'a> {
        match written {
            Written::Path(path) => Kind::Path(self.expression(path)),
            Written::Primitive(name) => Kind::Primitive(name),
            Written::Type => Kind::Type,
            Written::Hole => Kind::Hole,
            Written::Parenthesised(inner) => self.ty(inner).kind,
            Written::Tuple(parts) => Kind::Tuple(self.each(parts, Self::ty)),
            Written::Signature(declarations) => Kind::Signature(self.declarations(declarations)),
            Written::Singleton(value) => Kind::Singleton(self.expression(value)),
            Written::Arrow(domain, effect, result) => {
                let unnamed = self.node(domain.span, PatternKind::Wildcard);
                let parameter = Parameter::Explicit(self.annotate(unnamed, self.ty(domain)));
                Kind::Function(parameter, effect, self.ty(result))
            }
            Written::Dependent(parameter, effect, result) => {
                Kind::Function(self.parameter(parameter), effect, self.ty(result))
            }
            Written::Wrap(inner) => Kind::Wrap(self.ty(inner)),
            Written::Recursive(pattern, body) => {
                let pattern = self.type_by_default(self.pattern(pattern));
                let recursive = ExpressionKind::Recursive(pattern, self.type_value(body));
                Kind::Path(self.node(span, recursive))
            }
            Written::Let(bindings, body) => {
                let local = ExpressionKind::Let(self.bindings(bindings), self.type_value(body));
                Kind::Path(self.node(span, local))
            }
            Written::Refine(base, path, specification) => {
                Kind::Refine(self.ty(base), path, self.refinement(specification, span))
            }
        }
    }

    /// The type that a `where` gives to its path.
    fn refinement(&self, written: &tree::Specification<'a>, span: Span) -> TypeExpression<'a> {
        let body = match written.bound {
            Bound::AnyType => {
                return self.pure_arrows(written.parameters, self.node(span, Kind::Type));
            }
            Bound::Has(ty) => return self.pure_arrows(written.parameters, self.ty(ty)),
            Bound::IsType(ty) => self.type_value(ty),
            Bound::Is(value) => self.expression(value),
        };
        self.singleton(self.function(body.span, self.type_parameters(written.parameters), body))
    }

    /// `type T`
    pub(super) fn type_value(&self, ty: tree::TypeExpression<'a>) -> Expression<'a> {
        self.node(ty.span, ExpressionKind::Type(self.ty(ty)))
    }

    /// `type T`, or the expression that `T` is if it is one.
    pub(super) fn bare_type(&self, ty: tree::TypeExpression<'a>) -> Expression<'a> {
        let ty = self.ty(ty);
        match ty.kind {
            Kind::Path(path) => path,
            _ => self.node(ty.span, ExpressionKind::Type(ty)),
        }
    }

    /// `(= value)`
    pub(super) fn singleton(&self, value: Expression<'a>) -> TypeExpression<'a> {
        self.node(value.span, Kind::Singleton(value))
    }

    /// `P1 => ... => Pn => result`
    pub(super) fn pure_arrows(
        &self,
        parameters: &[tree::Parameter<'a>],
        result: TypeExpression<'a>,
    ) -> TypeExpression<'a> {
        let parameters = self.type_parameters(parameters).iter();
        parameters.rfold(result, |result, &parameter| {
            self.node(result.span, Kind::Function(parameter, Effect::Pure, result))
        })
    }
}
