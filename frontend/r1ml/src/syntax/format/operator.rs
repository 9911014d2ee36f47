//! Applications and operators.

use sheer_source::Span;

use super::gaps::Gap;
use super::{Doc, INDENT, Printer};
use crate::syntax::Dialect;
use crate::syntax::parser::binding_power;
use crate::syntax::tree::{Expression, ExpressionKind as Kind, Name};

/// How wide a call may be up to its last argument, for that to start on the same line and break.
pub const SHORT_HEAD: usize = 48;
/// How wide a function and the names that it is first given may be, for them to stay together.
const SHORT_START: usize = 32;

/// The function of a call, and its arguments.
fn spine(mut function: Expression<'_>) -> (Expression<'_>, Vec<Expression<'_>>) {
    let mut arguments = Vec::new();
    while let Kind::Apply(inner, argument) = function.kind {
        arguments.push(argument);
        function = inner;
    }
    arguments.reverse();
    (function, arguments)
}

impl<'a> Printer<'a> {
    /// ```text
    /// List.iter (fun x =>          Binary And
    ///   print x)                     (Binary AtLeast left low)
    ///                                (Binary AtMost left high)
    /// ```
    pub(super) fn application(&mut self, call: Expression<'a>) -> Doc<'a> {
        let (function, arguments) = spine(call);
        let hangs = self.hangs(call);
        let stays = |it: &&Expression| {
            let is_name = matches!(
                it.kind,
                Kind::Variable(_) | Kind::Select(..) | Kind::Literal(_)
            );
            let end = Span {
                start: it.span.end,
                ..it.span
            };
            hangs || is_name && self.is_within(SHORT_START, call.span, end)
        };
        let (near, far) = arguments.split_at(arguments.iter().take_while(stays).count());
        let (mut document, mut below) = (self.expression(function), self.nil());
        for argument in near {
            document += self.space() + self.expression(argument);
        }
        for argument in far {
            below += self.line() + self.expression(argument);
        }
        document + below.nest(INDENT).group()
    }

    /// Whether `expression` ends with a function or a block, which can break while its start does not.
    fn hangs(&self, mut expression: Expression<'a>) -> bool {
        let start = expression.span;
        while self.is_within(SHORT_HEAD, start, expression.span) {
            expression = match expression.kind {
                Kind::Parenthesised(_) if self.hugs(expression) => return true,
                Kind::Apply(_, inner) | Kind::Parenthesised(inner) => inner,
                Kind::Infix(left, Name { text: "|>", .. }, right)
                    if !matches!(left.kind, Kind::Infix(..)) =>
                {
                    right
                }
                Kind::Function(..) => return true,
                Kind::Tuple(parts) => return parts.len() > 1,
                _ => return self.hugs(expression),
            };
        }
        false
    }

    pub(super) fn prefix(&mut self, operator: Name<'a>, operand: Expression<'a>) -> Doc<'a> {
        let is_tight =
            matches!(operator.text, "!" | "-") && !matches!(operand.kind, Kind::Apply(..));
        self.token()
            + self.gap(if is_tight { Gap::Tight } else { Gap::Space })
            + self.expression(operand)
    }

    /// A row of operators that bind equally tightly. A line that continues it starts with one.
    ///
    /// Each step of a pipeline or of a condition gets a line if any does. Other operands fill their lines.
    pub(super) fn infix(&mut self, whole: Expression<'a>) -> Doc<'a> {
        let Kind::Infix(left, operator, right) = whole.kind else {
            return self.expression(whole);
        };
        if operator.text == ":=" && self.dialect == Dialect::Recursive {
            return self.expression(left) + self.sign() + self.body(right);
        }
        let (mut document, operands) = (self.nil(), self.operands(whole, operator));
        let has_steps = matches!(operator.text, "|>" | "and" | "or");
        for (index, &operand) in operands.iter().enumerate() {
            let indent = match operand.kind {
                Kind::Infix(..) => INDENT,
                _ if index == 0 || matches!(operand.kind, Kind::Apply(..)) => 0,
                _ => INDENT,
            };
            let step = |this: &mut Self| this.keyword() + this.expression(operand).nest(indent);
            let is_last = index + 1 == operands.len();
            document += match index {
                0 => self.expression(operand).nest(indent),
                1 if is_last && !self.is_broken_here() && self.hangs(whole) => {
                    self.space() + step(self)
                }
                _ if has_steps => self.as_written() + self.line() + step(self),
                _ if is_last
                    && (self.hugs(operand) || matches!(operand.kind, Kind::Function(..))) =>
                {
                    self.sign() + self.space() + self.expression(operand)
                }
                _ => (self.as_written() + self.line() + step(self)).group(),
            };
        }
        document.group()
    }

    fn operands(&self, whole: Expression<'a>, operator: Name<'a>) -> Vec<Expression<'a>> {
        let power = |operator: Name| match self.dialect {
            Dialect::Recursive => binding_power(operator.text).0,
            Dialect::Sequential => 0,
        };
        let (mut operands, mut pending) = (Vec::new(), vec![whole]);
        while let Some(next) = pending.pop() {
            match next.kind {
                Kind::Infix(left, other, right) if power(other) == power(operator) => {
                    pending.extend([right, left])
                }
                _ => operands.push(next),
            }
        }
        operands
    }
}
