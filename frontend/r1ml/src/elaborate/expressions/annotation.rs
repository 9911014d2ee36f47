//! Expressions with a type attached: annotations, seals, `wrap`, `unwrap` and `@`.

use sheer_source::{Diagnostic, Span};

use crate::ast::{Expression, Sealing, TypeExpression};
use crate::elaborate::Elaborator;
use crate::term::Typed;
use crate::types::{Binder, Effect, Origin, Shape, Type};

impl<'a> Elaborator<'a> {
    /// SEAL, and `E : T`
    pub fn annotation(
        &mut self,
        expression: Expression<'a>,
        annotation: TypeExpression<'a>,
        sealing: Sealing,
    ) -> Typed<'a> {
        let ty = self.closed_type(annotation);
        let span = annotation.span;
        if let (Sealing::Transparent, Shape::Bind(Binder::Exists, ..)) = (sealing, ty.shape) {
            let value = self.infer_for(expression, ty);
            return self.ascribe(value, ty, expression.span);
        }
        if sealing == Sealing::Generative {
            self.perform(Effect::Impure, span);
        }
        let term = self.check(expression, ty);
        self.open_package(Typed { term, ty }, Origin::Sealed(span), span)
    }

    /// `value` at the type `signature`, whose abstract types stay what `value` makes them.
    pub fn ascribe(&mut self, value: Typed<'a>, signature: Type<'a>, span: Span) -> Typed<'a> {
        let (variables, body) = self.subtyping().open_if(Binder::Exists, signature);
        let (term, witnesses) = self.fit_abstract(value, variables, body, span);
        Typed {
            term,
            ty: self.types.substitute(body, variables, witnesses),
        }
    }

    pub fn unwrap(&mut self, contents: Typed<'a>, span: Span) -> Typed<'a> {
        if !self.context.is_recursive() {
            self.perform(Effect::Impure, span);
        }
        self.open_package(contents, Origin::Unwrapped(span), span)
    }

    /// The annotation of `wrap` or `unwrap`, and the type inside it.
    pub fn wrapped_type(&mut self, annotation: TypeExpression<'a>) -> (Type<'a>, Type<'a>) {
        let ty = self.closed_type(annotation);
        let ty = self.expose(ty);
        match ty.shape {
            Shape::Wrap(contents) => (ty, contents),
            _ => self.report_annotation(
                ty,
                "`wrap` and `unwrap` need a type of the form `wrap T`",
                annotation.span,
            ),
        }
    }

    /// The annotation of `@`, and its unfolding.
    pub fn recursive_type(&mut self, annotation: TypeExpression<'a>) -> (Type<'a>, Type<'a>) {
        let ty = self.closed_type(annotation);
        let ty = self.expose(ty);
        match ty.shape {
            Shape::Bind(Binder::Recursive, _, body) => (ty, self.types.instantiate(body, &[ty])),
            _ => self.report_annotation(
                ty,
                "`@` needs a type of the form `rec t => T`",
                annotation.span,
            ),
        }
    }

    fn report_annotation(&mut self, ty: Type<'a>, title: &str, span: Span) -> (Type<'a>, Type<'a>) {
        if !ty.is_error() {
            let [shown] = self.show([ty]);
            self.report(Diagnostic::error(title).with_label(span, format!("this is `{shown}`")));
        }
        (self.types.error(), self.types.error())
    }
}
