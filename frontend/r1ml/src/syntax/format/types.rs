//! Types and signatures.

use super::gaps::Gap;
use super::layout::Separator;
use super::{Doc, INDENT, Printer};
use crate::syntax::token::Token;
use crate::syntax::tree::{Bound, Name, Specification, TypeExpression, TypeKind as Kind};

impl<'a> Printer<'a> {
    pub(super) fn ty(&mut self, ty: TypeExpression<'a>) -> Doc<'a> {
        self.nested(ty.span, |this| this.type_form(ty))
    }

    fn type_form(&mut self, ty: TypeExpression<'a>) -> Doc<'a> {
        match ty.kind {
            Kind::Path(path) => self.expression(path),
            Kind::Primitive(_) | Kind::Type | Kind::Hole => self.words(ty.span),
            Kind::Parenthesised(inner) => {
                self.parenthesised(isize::from(!Self::type_hugs(inner)), |this| this.ty(inner))
            }
            Kind::Tuple(parts) => self.bracketed(parts.iter().copied(), Separator::COMMA, Self::ty),
            Kind::Signature(declarations) => {
                self.bracketed(declarations, Separator::TERMINATOR, Self::declaration)
            }
            Kind::Singleton(value) => {
                self.parenthesised(1, |this| this.keyword() + this.expression(value))
            }
            Kind::Arrow(..) | Kind::Dependent(..) => self.arrows(ty),
            Kind::Wrap(inner) => self.keyword() + self.ty(inner),
            Kind::Recursive(pattern, body) => {
                self.keyword() + self.pattern(pattern) + self.sign() + self.type_body(body)
            }
            Kind::Let(bindings, body) => (self.let_head(bindings)
                + self.as_written()
                + self.gap(Gap::Paragraph)
                + self.ty(body))
            .group(),
            Kind::Refine(base, path, specification) => {
                let refinement =
                    |this: &mut Self| this.specification(path[path.len() - 1], specification);
                self.ty(base)
                    + self.filled(INDENT, |this| {
                        this.keyword() + this.parenthesised(0, refinement)
                    })
            }
        }
    }

    /// Whether `ty` starts with a signature, or with a few words and then one.
    pub(super) fn type_hugs(mut ty: TypeExpression<'a>) -> bool {
        while let Kind::Wrap(inner) | Kind::Recursive(_, inner) | Kind::Refine(inner, ..) = ty.kind
        {
            ty = inner;
        }
        matches!(ty.kind, Kind::Signature([_, ..]))
    }

    /// A type after `=`, `:` or `=>`.
    pub(super) fn type_body(&mut self, ty: TypeExpression<'a>) -> Doc<'a> {
        self.after_sign(Self::type_hugs(ty), |this| this.ty(ty))
    }

    /// `: T` or `:> T`, with the gap before it.
    pub(super) fn annotation(&mut self, ty: TypeExpression<'a>, indent: isize) -> Doc<'a> {
        match Self::type_hugs(ty) {
            true => self.sign() + self.type_body(ty),
            false => self.filled(indent, |this| this.keyword() + this.ty(ty).nest(INDENT)),
        }
    }

    /// A row of arrows, which fills its lines.
    fn arrows(&mut self, mut ty: TypeExpression<'a>) -> Doc<'a> {
        let (mut document, mut gap) = (self.nil(), self.nil());
        loop {
            let (domain, result) = match ty.kind {
                Kind::Arrow(domain, _, result) => (self.ty(domain), result),
                Kind::Dependent(parameter, _, result) => (self.parameter(parameter), result),
                _ => return document + (gap + self.ty(ty)).group(),
            };
            document += (gap + domain + self.sign()).group();
            gap = self.gap(if Self::type_hugs(result) {
                Gap::Space
            } else {
                Gap::Line
            });
            ty = result;
        }
    }

    /// `type t a = T`, `M.x : T` or the like, where `name` is the last of the path.
    pub(super) fn specification(
        &mut self,
        name: Name<'a>,
        specification: &'a Specification<'a>,
    ) -> Doc<'a> {
        let keyword = match self.next().token {
            Token::Reserved("type") => self.keyword(),
            _ => self.nil(),
        };
        let heading = keyword + self.heading(name, specification.parameters);
        match specification.bound {
            Bound::AnyType => heading,
            Bound::IsType(ty) | Bound::Has(ty) => heading + self.sign() + self.type_body(ty),
            Bound::Is(value) => heading + self.sign() + self.body(value),
        }
    }
}
