//! Loops, whose bodies become functions that the library calls.
//!
//! ```text
//! for i in 0 ..< n do f i end     becomes     below 0 n (fun i => (f i; ()))
//! ```

use sheer_source::Span;

use super::Desugarer;
use crate::ast::{Expression, ExpressionKind as Kind, Overload, Parameter, Pattern, PatternKind};
use crate::syntax::tree::{self, Iterated};

impl<'a> Desugarer<'a> {
    pub(super) fn while_loop(
        &self,
        condition: tree::Expression<'a>,
        body: &[tree::Expression<'a>],
        span: Span,
    ) -> Expression<'a> {
        let (nothing, condition) = (
            self.node(span, PatternKind::Record(&[])),
            self.expression(condition),
        );
        let condition = self.function(
            condition.span,
            self.slice(&[Parameter::Explicit(nothing)]),
            condition,
        );
        self.helper(
            "repeat",
            &[condition, self.loop_body(nothing, body, span)],
            span,
        )
    }

    pub(super) fn for_loop(
        &self,
        pattern: tree::Pattern<'a>,
        iterated: Iterated<'a>,
        body: &[tree::Expression<'a>],
        span: Span,
    ) -> Expression<'a> {
        let body = self.loop_body(self.pattern(pattern), body, span);
        match iterated {
            Iterated::Elements(container) => {
                let operands = self.slice(&[self.expression(container), body]);
                self.node(span, Kind::Overloaded(Overload::Each, operands))
            }
            Iterated::Range(first, word, last) => {
                let helper = match word.text {
                    "..<" => "below",
                    ".." => "upTo",
                    _ => "downTo",
                };
                self.helper(
                    helper,
                    &[self.expression(first), self.expression(last), body],
                    span,
                )
            }
        }
    }

    fn loop_body(
        &self,
        pattern: Pattern<'a>,
        steps: &[tree::Expression<'a>],
        span: Span,
    ) -> Expression<'a> {
        let steps = Kind::Sequence(self.each(steps, Self::expression), self.unit(span));
        self.function(
            span,
            self.slice(&[Parameter::Explicit(pattern)]),
            self.node(span, steps),
        )
    }

    fn helper(&self, name: &'a str, arguments: &[Expression<'a>], span: Span) -> Expression<'a> {
        let apply = |function, &argument| self.node(span, Kind::Apply(function, argument));
        arguments
            .iter()
            .fold(self.node(span, Kind::Helper(name)), apply)
    }
}
