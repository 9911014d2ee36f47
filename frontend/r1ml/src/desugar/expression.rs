//! Expressions: operators, sequences and selectors become applications, conditionals and functions.

use sheer_source::{Span, with_stack};

use super::Desugarer;
use crate::ast::{
    Arm, Assignment, Expression, ExpressionKind as Kind, Function, Literal, Name, Overload,
    Parameter, PatternKind, Sealing, TypeKind,
};
use crate::syntax::tree::{self, ExpressionKind as Written, Segment};

impl<'a> Desugarer<'a> {
    pub(super) fn expression(&self, expression: tree::Expression<'a>) -> Expression<'a> {
        with_stack(|| self.form(expression.kind, expression.span))
    }

    fn form(&self, written: Written<'a>, span: Span) -> Expression<'a> {
        let part = |part| self.expression(part);
        let kind = match written {
            Written::Variable(name) => Kind::Variable(name),
            Written::Literal(literal) => Kind::Literal(literal),
            Written::Hole => Kind::Type(self.node(span, TypeKind::Hole)),
            Written::Primitive(name) => Kind::Primitive(name),
            Written::Import(path) => Kind::Import(path),
            Written::Type(ty) => Kind::Type(self.ty(ty)),
            Written::BareType(ty) => return self.bare_type(ty),
            Written::Parenthesised(inner) => return part(inner),
            Written::Tuple(parts) => Kind::Tuple(self.each(parts, Self::expression)),
            Written::List(parts) => Kind::List(self.each(parts, Self::expression)),
            Written::Structure(bindings) => Kind::Structure(self.bindings(bindings)),
            Written::Sequence(steps) => match self.each(steps, Self::expression) {
                [effects @ .., last] if self.extended => Kind::Sequence(effects, last),
                effects => Kind::Sequence(effects, self.unit(span)),
            },
            Written::Update(record, assignments) => {
                Kind::Update(part(record), self.each(assignments, Self::assignment))
            }
            Written::Interpolated(segments) => return self.concatenation(segments, span),
            Written::Index(container, index) => {
                Kind::Overloaded(Overload::Get, self.slice(&[part(container), part(index)]))
            }
            Written::Infix(slot, Name { text: ":=", .. }, value)
                if let Written::Index(container, index) = slot.kind =>
            {
                Kind::Overloaded(
                    Overload::Set,
                    self.slice(&[container, index, value].map(part)),
                )
            }
            Written::While(condition, body) => return self.while_loop(condition, body, span),
            Written::For(pattern, iterated, body) => {
                return self.for_loop(pattern, iterated, body, span);
            }
            Written::Selector(label) => return self.selector(label, span),
            Written::Select(record, label) => Kind::Select(part(record), label),
            Written::Roll(ty, value) => Kind::Roll(part(value), self.ty(ty)),
            Written::Unroll(value, ty) => Kind::Unroll(part(value), self.ty(ty)),
            Written::Apply(function, argument) => Kind::Apply(part(function), part(argument)),
            Written::Prefix(operator, operand) => self.prefix(operator, part(operand)),
            Written::Infix(left, operator, right) => {
                self.infix(part(left), operator, part(right), span)
            }
            Written::Function(parameters, body) => {
                return self.function(span, self.parameters(parameters), part(body));
            }
            Written::Let(bindings, body) => Kind::Let(self.bindings(bindings), part(body)),
            Written::Recursive(pattern, body) => Kind::Recursive(self.pattern(pattern), part(body)),
            Written::If(condition, yes, no) => Kind::If(part(condition), part(yes), no.map(part)),
            Written::Annotate(inner, annotation) => {
                return self.annotation(inner, annotation, span);
            }
            Written::Wrap(value, ty) => Kind::Wrap(part(value), self.ty(ty)),
            Written::Unwrap(value, ty) => Kind::Unwrap(part(value), self.ty(ty)),
            Written::Match(value, arms) => Kind::Match(part(value), self.each(arms, Self::arm)),
            Written::Try(body, arms) => Kind::Try(part(body), self.each(arms, Self::arm)),
        };
        self.node(span, kind)
    }

    pub(super) fn variable(&self, name: Name<'a>) -> Expression<'a> {
        self.node(name.span, Kind::Variable(name.text))
    }

    fn assignment(&self, tree::Assignment { path, value }: tree::Assignment<'a>) -> Assignment<'a> {
        let pun = || self.variable(path[path.len() - 1]);
        let value = value.map_or_else(pun, |value| self.expression(value));
        Assignment { path, value }
    }

    /// A balanced tree of appends, so that no byte is copied often.
    fn concatenation(&self, segments: &[Segment<'a>], span: Span) -> Expression<'a> {
        let kind = match *segments {
            [Segment::Text([]), ref rest @ ..] | [ref rest @ .., Segment::Text([])]
                if !rest.is_empty() =>
            {
                return self.concatenation(rest, span);
            }
            [Segment::Text(text)] => Kind::Literal(Literal::Text(text)),
            [Segment::Hole(value)] => Kind::Hole(self.expression(value)),
            _ => {
                let (left, right) = segments.split_at(segments.len() / 2);
                let halves = [left, right].map(|half| self.concatenation(half, span));
                let append = self.node(span, Kind::Primitive("(text_append)"));
                Kind::Apply(append, self.node(span, Kind::Tuple(self.slice(&halves))))
            }
        };
        self.node(span, kind)
    }

    pub(super) fn unit(&self, span: Span) -> Expression<'a> {
        self.node(span, Kind::Tuple(&[]))
    }

    /// `fun parameters => body`, or the body alone if there are no parameters.
    pub(super) fn function(
        &self,
        span: Span,
        parameters: &'a [Parameter<'a>],
        body: Expression<'a>,
    ) -> Expression<'a> {
        // Unwrapping makes types, so the parameters after it belong to a function of their own.
        let unwraps = |parameter: &Parameter<'a>| {
            matches!(parameter, Parameter::Explicit(pattern)
                if pattern.any(|kind| matches!(kind, PatternKind::Wrap(..))))
        };
        let groups = parameters.split_inclusive(unwraps);
        groups.rfold(body, |body, parameters| {
            self.node(span, Kind::Function(Function { parameters, body }))
        })
    }

    /// `fun record => record.label`
    fn selector(&self, label: Name<'a>, span: Span) -> Expression<'a> {
        let parameter = Parameter::Explicit(self.node(span, PatternKind::Variable("record")));
        let record = self.node(span, Kind::Variable("record"));
        let body = self.node(span, Kind::Select(record, label));
        self.function(span, self.slice(&[parameter]), body)
    }

    fn prefix(&self, operator: Name<'a>, operand: Expression<'a>) -> Kind<'a> {
        let function = match operator.text {
            "raise" => return Kind::Raise(operand),
            "do" => return Kind::Sequence(self.slice(&[operand]), self.unit(operator.span)),
            "-" if self.extended => Kind::Primitive("negate"),
            "-." => Kind::Primitive("fneg"),
            name => Kind::Variable(name),
        };
        Kind::Apply(self.node(operator.span, function), operand)
    }

    fn infix(
        &self,
        left: Expression<'a>,
        operator: Name<'a>,
        right: Expression<'a>,
        span: Span,
    ) -> Kind<'a> {
        let truth = |value| self.node(operator.span, Kind::Literal(Literal::Bool(value)));
        let choice = |yes, no| {
            let boolean = self.node(operator.span, TypeKind::Primitive("bool"));
            let choice = self.node(span, Kind::If(left, yes, Some(no)));
            Kind::Annotate(choice, boolean, Sealing::Opaque)
        };
        match operator.text {
            "and" => choice(right, truth(false)),
            "or" => choice(truth(true), right),
            "::" if self.extended => Kind::Cons(left, right),
            "|>" if self.extended => Kind::Pipe(left, right),
            _ => {
                let operands = self.node(span, Kind::Tuple(self.slice(&[left, right])));
                Kind::Apply(self.variable(operator), operands)
            }
        }
    }

    /// The type after branches hides what it leaves abstract, since they may differ in that.
    fn annotation(
        &self,
        written: tree::Expression<'a>,
        annotation: tree::Annotation<'a>,
        span: Span,
    ) -> Expression<'a> {
        let inner = self.expression(written);
        let has_branches = match inner.kind {
            // In 1ML, `(if ...) : T` is an ordinary annotation.
            Kind::If(..) => self.extended || matches!(written.kind, Written::If(..)),
            Kind::Match(..) => true,
            _ => false,
        };
        let sealing = self.sealing(annotation, has_branches);
        let start = inner.span.start;
        let kind = Kind::Annotate(inner, self.ty(annotation.ty), sealing);
        self.node(Span { start, ..span }, kind)
    }

    fn arm(&self, arm: tree::Arm<'a>) -> Arm<'a> {
        Arm {
            pattern: self.pattern(arm.pattern),
            guard: arm.guard.map(|guard| self.expression(guard)),
            body: self.expression(arm.body),
        }
    }
}
