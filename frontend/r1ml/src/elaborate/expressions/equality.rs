//! `==` and `<>`, whose operands must have the same type.
//!
//! As ordinary functions of type `(a, a) -> bool` they would narrow the right operand to the type
//! of the left, and `(1, 2) == (1, 2, 3)` would hold. In 1ML it does.

use sheer_source::Span;

use crate::ast::{Expression, ExpressionKind};
use crate::elaborate::Elaborator;
use crate::term::{Form, Operation, Typed};

impl<'a> Elaborator<'a> {
    pub fn is_equality(&self, function: Typed<'a>) -> bool {
        self.context.is_recursive()
            && matches!(function.term.form.get(), Form::Operation(partial)
                if matches!(partial.operation, Operation::Equal(_)) && partial.missing == 1)
    }

    pub fn equality(
        &mut self,
        operator: Typed<'a>,
        operands: Expression<'a>,
        span: Span,
    ) -> Typed<'a> {
        let operator = self.focus(operator);
        let (left, right) = (self.unknown(), self.unknown());
        let pair = self.types.tuple(&[left, right]);
        let term = self.check(operands, pair);
        let culprit = match operands.kind {
            ExpressionKind::Tuple([_, second]) => second.span,
            _ => operands.span,
        };
        self.expect_same(right, left, "this", culprit);
        let ty = self.types.tuple(&[left, left]);
        let (pair, ty) = (self.types.settle(pair), self.types.settle(ty));
        let term = self.convert(term, pair, ty);
        self.apply_to_value(operator, Typed { term, ty }, span)
    }
}
