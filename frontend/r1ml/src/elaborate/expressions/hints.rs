//! What to say of an application that has gone wrong.

use sheer_source::{Diagnostic, Span};

use crate::ast::{Expression, ExpressionKind};
use crate::diagnostics::Checkpoint;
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

    /// Says more about the `operands` of a comparison, if one is wrong.
    pub fn explain_operands(
        &mut self,
        operator: &str,
        operands: Expression<'a>,
        errors: Checkpoint,
    ) {
        let ("<" | "<=" | ">" | ">=", ExpressionKind::Tuple(operands)) = (operator, operands.kind)
        else {
            return;
        };
        for operand in operands {
            if let Some(error) = self.diagnostics.error_at(operand.span, errors)
                && error.hints.is_empty()
            {
                error.hints.push(format!(
                    "`{operator}` takes ints; other types have a function such as `Text.compare`"
                ));
            }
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
