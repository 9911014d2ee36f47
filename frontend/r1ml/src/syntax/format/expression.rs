//! Expressions.

use super::gaps::Gap;
use super::layout::Separator;
use super::operator::SHORT_HEAD;
use super::{Doc, INDENT, Printer};
use crate::syntax::tree::{
    Arm, Assignment, Expression, ExpressionKind as Kind, Iterated, Literal, PatternKind,
};

impl<'a> Printer<'a> {
    pub(super) fn expression(&mut self, expression: Expression<'a>) -> Doc<'a> {
        self.nested(expression.span, |this| this.expression_form(expression))
    }

    fn expression_form(&mut self, expression: Expression<'a>) -> Doc<'a> {
        match expression.kind {
            Kind::Variable(_)
            | Kind::Literal(_)
            | Kind::Hole
            | Kind::Primitive(_)
            | Kind::Import(_)
            | Kind::Selector(_) => self.words(expression.span),
            Kind::Interpolated(_) => self.verbatim(expression.span),
            Kind::Type(ty) => self.keyword() + self.ty(ty),
            Kind::BareType(ty) => self.ty(ty),
            Kind::Parenthesised(inner) if self.opens_block(expression) => {
                self.bracketed([inner], Separator::SEMICOLON, Self::expression)
            }
            Kind::Parenthesised(inner) => {
                let indent = match inner.kind {
                    Kind::Infix(..) => INDENT,
                    Kind::Let(..) | Kind::If(..) | Kind::Match(..) | Kind::Try(..) => 1,
                    _ => 0,
                };
                self.parenthesised(indent, |this| this.expression(inner))
            }
            Kind::Tuple(parts) => {
                self.bracketed(parts.iter().copied(), Separator::COMMA, Self::expression)
            }
            Kind::List(elements) => self.list(elements, |it| it.span, Self::expression),
            Kind::Structure(bindings) => {
                self.bracketed(bindings, Separator::TERMINATOR, Self::binding)
            }
            Kind::Sequence(&[only]) => {
                self.parenthesised(1, |this| this.expression(only) + this.separator(";"))
            }
            Kind::Sequence(steps) => self.bracketed(
                steps.iter().copied(),
                Separator::SEMICOLON,
                Self::expression,
            ),
            Kind::Update(record, assignments) => {
                let head = self.token() + self.tight() + self.expression(record) + self.sign();
                (head + self.assignments(assignments) + self.token()).group()
            }
            Kind::Select(record, label) => self.before_dot(record) + self.words(label.span),
            Kind::Index(array, index) => {
                self.before_dot(array) + self.parenthesised(1, |this| this.expression(index))
            }
            Kind::Unroll(value, ty) => {
                self.before_dot(value) + self.token() + self.tight() + self.ty(ty)
            }
            Kind::Roll(ty, value) => {
                self.token() + self.tight() + self.ty(ty) + self.space() + self.expression(value)
            }
            Kind::Apply(..) => self.application(expression),
            Kind::Prefix(operator, operand) => self.prefix(operator, operand),
            Kind::Infix(..) => self.infix(expression),
            Kind::Function(parameters, body) => {
                self.token() + self.parameters(parameters) + self.sign() + self.function_body(body)
            }
            Kind::Recursive(pattern, body) => {
                self.keyword() + self.pattern(pattern) + self.sign() + self.function_body(body)
            }
            Kind::Let(..) => self.lets(expression),
            Kind::If(..) => self.conditional(expression),
            Kind::Annotate(inner, annotation) => {
                self.expression(inner) + self.annotation(annotation.ty, INDENT)
            }
            Kind::Wrap(value, ty) | Kind::Unwrap(value, ty) => {
                self.keyword() + self.expression(value) + self.annotation(ty, INDENT)
            }
            Kind::Match(subject, arms) | Kind::Try(subject, arms) => self.arms(subject, arms),
            Kind::While(condition, steps) => {
                let head = self.between_keywords(|this| this.expression(condition));
                self.iteration(head, steps)
            }
            Kind::For(pattern, iterated, steps) => {
                let head = self.keyword() + self.pattern(pattern) + self.space();
                let head = head + self.between_keywords(|this| this.iterated(iterated));
                self.iteration(head, steps)
            }
        }
    }

    /// Whether `expression` can start on the line of what it follows, and still break well.
    pub(super) fn hugs(&self, mut expression: Expression<'a>) -> bool {
        let start = expression.span;
        loop {
            expression = match expression.kind {
                Kind::List(parts) | Kind::Sequence(parts) => {
                    return parts.len() > 1 || parts.iter().any(|it| self.is_block_text(it));
                }
                Kind::Structure(_) | Kind::Update(..) => return true,
                Kind::Type(ty) | Kind::BareType(ty) => return Self::type_hugs(ty),
                Kind::Apply(_, last) | Kind::Function(_, last)
                    if self.is_within(SHORT_HEAD, start, last.span) =>
                {
                    last
                }
                Kind::Annotate(inner, _) | Kind::Wrap(inner, _) | Kind::Roll(_, inner) => inner,
                _ => return self.is_block_text(expression) || self.opens_block(expression),
            };
        }
    }

    fn is_block_text(&self, expression: Expression<'a>) -> bool {
        matches!(
            expression.kind,
            Kind::Literal(Literal::Text(_)) | Kind::Interpolated(_)
        ) && self.spelling(expression.span).contains('\n')
    }

    /// What follows `=`, `=>`, `then` or `else`.
    pub(super) fn body(&mut self, body: Expression<'a>) -> Doc<'a> {
        self.after_sign(self.hugs(body), |this| this.expression(body))
    }

    fn function_body(&mut self, body: Expression<'a>) -> Doc<'a> {
        let hugs = matches!(body.kind, Kind::Function(..)) || self.hugs(body);
        self.after_sign(hugs, |this| this.expression(body))
    }

    /// `record.`
    fn before_dot(&mut self, record: Expression<'a>) -> Doc<'a> {
        self.expression(record) + self.tight() + self.token() + self.tight()
    }

    fn assignments(&mut self, assignments: &'a [Assignment<'a>]) -> Doc<'a> {
        let mut inside = self.as_written();
        for (index, Assignment { path, value }) in assignments.iter().enumerate() {
            inside += match index {
                0 => self.line(),
                _ => self.separator(";") + self.gap(Gap::Paragraph),
            };
            inside += self.words(path[path.len() - 1].span);
            if let Some(value) = value {
                inside += self.sign() + self.body(value);
            }
        }
        inside += self.separator(";").flat_alt(self.nil());
        self.indented(inside, Gap::Soft)
    }

    /// A row of `let`s, each of which is the body of the one before.
    fn lets(&mut self, mut expression: Expression<'a>) -> Doc<'a> {
        let mut document = self.nil();
        while let Kind::Let(bindings, body) = expression.kind {
            document += self.let_head(bindings);
            document += match self.opens_block(body) && !self.is_broken_here() {
                true => self.space(),
                false => self.as_written() + self.gap(Gap::Paragraph),
            };
            expression = body;
        }
        (document + self.expression(expression)).group()
    }

    /// Whether `expression` is in parentheses, the first of which the author has made the end of a line.
    fn opens_block(&self, expression: Expression<'a>) -> bool {
        let first_line = self.spelling(expression.span).lines().next();
        matches!(
            expression.kind,
            Kind::Sequence([_, _, ..]) | Kind::Parenthesised(_)
        ) && first_line.map(str::trim_end) == Some("(")
    }

    /// A row of `if`s, each of which follows the `else` of the one before.
    fn conditional(&mut self, mut expression: Expression<'a>) -> Doc<'a> {
        let mut document = self.nil();
        while let Kind::If(condition, yes, no) = expression.kind {
            document += self.between_keywords(|this| this.expression(condition)) + self.body(yes);
            let Some(no) = no else {
                break;
            };
            document += self.as_written() + self.gap(Gap::Paragraph) + self.token();
            document += match no.kind {
                Kind::If(..) => self.space(),
                _ => self.body(no),
            };
            expression = no;
        }
        document.group()
    }

    /// A `match` or a `try`.
    fn arms(&mut self, subject: Expression<'a>, arms: &'a [Arm<'a>]) -> Doc<'a> {
        let mut document = self.between_keywords(|this| this.expression(subject));
        for (index, arm) in arms.iter().enumerate() {
            document += self.as_written()
                + self.gap(if index == 0 {
                    Gap::Line
                } else {
                    Gap::Paragraph
                });
            document += self.bar() + self.arm(arm);
        }
        (document + self.line() + self.token()).group()
    }

    fn arm(&mut self, arm: &'a Arm<'a>) -> Doc<'a> {
        let mut document = match arm.pattern.kind {
            PatternKind::Or(_) => self.pattern(arm.pattern),
            _ => self.pattern(arm.pattern).nest(INDENT),
        };
        if let Some(guard) = arm.guard {
            document += self.filled(2 * INDENT, |this| {
                this.keyword() + this.expression(guard).nest(INDENT)
            });
        }
        let indent = if self.hugs(arm.body) { INDENT } else { 0 };
        document + self.sign() + self.body(arm.body).nest(indent)
    }

    fn iterated(&mut self, iterated: Iterated<'a>) -> Doc<'a> {
        match iterated {
            Iterated::Elements(collection) => self.expression(collection),
            Iterated::Range(first, _, last) => {
                self.expression(first)
                    + self.filled(0, |this| this.keyword() + this.expression(last))
            }
        }
    }

    /// A loop, whose `head` ends with `do`.
    fn iteration(&mut self, head: Doc<'a>, steps: &'a [Expression<'a>]) -> Doc<'a> {
        let body = self.block(
            steps.iter().copied(),
            Separator::SEMICOLON,
            Gap::Line,
            Self::expression,
        );
        (head + body + self.token()).group()
    }
}
