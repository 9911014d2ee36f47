//! What to say of an application that has gone wrong.

use sheer_source::{Diagnostic, Span};

use crate::ast::{Expression, ExpressionKind};

use crate::elaborate::Elaborator;
use crate::term::Typed;
use crate::types::{Shape, Type};

impl<'a> Elaborator<'a> {
    /// Says more about an `argument` that does not suit `callee`.
    pub fn explain_argument(&mut self, argument: Expression<'a>, callee: Type<'a>) {
        let (domain, _, codomain) = callee.arrow();
        if let (ExpressionKind::Tuple([_, _, ..]), Shape::Arrow(..)) =
            (argument.kind, self.expose(codomain).shape)
            && !matches!(self.expose(domain).shape, Shape::Record(_))
        {
            self.diagnostics
                .add_hint("this function takes its arguments one after another: `f a b`");
        }
    }

    pub fn report_not_a_function(&mut self, function: Typed<'a>, argument: Span) -> Typed<'a> {
        let [ty] = self.show([function.ty]);
        let subject = self.explainer().subject(function.term.span);
        let error = match function.ty.shape {
            Shape::Singleton(_) => {
                Diagnostic::error(format!("{subject} is a type that takes no more arguments"))
                    .at(function.term.span)
                    .with_hint("a type constructor comes before its arguments: `list int`")
            }
            _ => Diagnostic::error(format!("{subject} is not a function"))
                .with_label(function.term.span, format!("this has type `{ty}`")),
        };
        let error = self.explainer().explain_abstract(
            error.with_label(argument, "but it is given this argument"),
            function.ty,
        );
        self.fail(error)
    }
}
