//! Bidirectional typing of expressions (figures 7.12 to 7.16).

pub mod annotation;
pub mod application;
pub mod constructor;
pub mod equality;
pub mod function;
pub mod hints;
pub mod literal;
pub mod overload;
pub mod parameter;
pub mod recursion;
pub mod select;
pub mod show;
pub mod update;

use sheer_core::Builtin;
use sheer_source::{Span, with_stack};

use super::Elaborator;
use crate::ast::{Expression, ExpressionKind as Kind, Name};
use crate::symbols::{Position, Prefer, ScopeKind};
use crate::term::{Form, Term, Typed};
use crate::types::{Binder, Shape, Type, TypeVariable, in_written_order, is_tuple};

/// What is asked of an expression. It passes into branches and into the bodies of `let`s.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// To say what type it has.
    Infer,
    /// To say what type it and the branches after it shall have.
    FirstBranch,
    /// To have this type. The two goals above turn into this one when they are met.
    Check(Type<'a>),
    /// To have this type, and define these abstract types in it (IFCHECK).
    Seal(&'a [TypeVariable<'a>], Type<'a>),
}

impl<'a> Elaborator<'a> {
    pub fn infer(&mut self, expression: Expression<'a>) -> Typed<'a> {
        let mut goal = Goal::Infer;
        let term = self.elaborate(expression, &mut goal);
        Typed {
            term,
            ty: self.goal_type(goal),
        }
    }

    pub fn check(&mut self, expression: Expression<'a>, expected: Type<'a>) -> Term<'a> {
        self.elaborate(expression, &mut Goal::Check(expected))
    }

    pub fn goal_type(&mut self, goal: Goal<'a>) -> Type<'a> {
        match goal {
            Goal::Check(ty) | Goal::Seal(_, ty) => ty,
            Goal::Infer | Goal::FirstBranch => self.unknown(),
        }
    }

    /// Infers the type of something that is used as a module, and so is no constructor.
    pub fn infer_module(&mut self, expression: Expression<'a>) -> Typed<'a> {
        with_stack(|| match expression.kind {
            Kind::Variable(text) => self.variable(
                Name {
                    text,
                    span: expression.span,
                },
                Prefer::Module,
            ),
            Kind::Select(record, name) if self.context.position != Position::Type => {
                self.selection(record, name, Prefer::Module)
            }
            _ => self.infer(expression),
        })
    }

    /// Infers the type of an expression, with `expected` only as a hint.
    pub fn infer_as(&mut self, expression: Expression<'a>, expected: Type<'a>) -> Typed<'a> {
        let expected = self.expose(expected);
        match (expression.kind, expected.shape) {
            (Kind::Apply(..), _) if self.context.position != Position::Type => {
                self.application(expression, Some(expected))
            }
            (Kind::Update(record, assignments), _) => {
                self.update(record, assignments, Some(expected), expression.span)
            }
            (_, Shape::Record(_) | Shape::Bind(Binder::Exists, ..)) => {
                self.infer_module(expression)
            }
            _ => self.infer(expression),
        }
    }

    pub fn elaborate(&mut self, expression: Expression<'a>, goal: &mut Goal<'a>) -> Term<'a> {
        let span = expression.span;
        with_stack(|| match (expression.kind, *goal) {
            (Kind::If(condition, yes, no), _) => self.conditional(condition, yes, no, goal, span),
            (Kind::Match(scrutinee, arms), _) => self.matching(scrutinee, arms, goal, span),
            (Kind::Try(body, arms), Goal::Infer | Goal::FirstBranch | Goal::Check(_)) => {
                self.handling(body, arms, goal, span)
            }
            // One axiom covers the `let`, unless its branches may each need their own.
            (Kind::Let(..) | Kind::Sequence(..), Goal::Seal(variables, signature))
                if self.context.is_current()
                    && !matches!(
                        expression.tail().kind,
                        Kind::If(..) | Kind::Match(..) | Kind::Try(..)
                    ) =>
            {
                self.seal(expression, variables, signature)
            }
            (Kind::Let(items, body), _) => {
                let scope = self.elaborate_scope(ScopeKind::Let, items);
                self.let_in(scope, span, |this| this.elaborate(body, goal))
            }
            (Kind::Sequence(effects, last), _) => self.sequence(effects, last, goal, span),
            (Kind::Raise(exception), Goal::Infer | Goal::FirstBranch | Goal::Check(_)) => {
                let ty = self.goal_type(*goal);
                *goal = Goal::Check(ty);
                let exn = self.types.builtin(Builtin::Exn);
                let exception = self.check(exception, exn);
                self.types.raise(exception, ty, span)
            }
            (_, Goal::Check(expected)) => self.check_simple(expression, expected),
            (_, Goal::Seal(variables, signature)) => self.seal(expression, variables, signature),
            (_, Goal::Infer | Goal::FirstBranch) => {
                let mut value = self.infer_simple(expression);
                if let Goal::FirstBranch = goal {
                    value = self.make_small(value);
                }
                *goal = Goal::Check(value.ty);
                value.term
            }
        })
    }

    /// `value` at a small type if it can have one, so that other values may have that type too.
    pub fn make_small(&mut self, value: Typed<'a>) -> Typed<'a> {
        if !value.ty.summary.large || !value.ty.can_be_small() {
            return value;
        }
        let ty = self.unknown();
        Typed {
            term: self.fit(value, ty, value.term.span),
            ty,
        }
    }

    fn sequence(
        &mut self,
        effects: &[Expression<'a>],
        last: Expression<'a>,
        goal: &mut Goal<'a>,
        span: Span,
    ) -> Term<'a> {
        let (ended, mut steps) = (self.lints.ended.len(), Vec::new());
        for (&effect, next) in effects.iter().zip(effects.iter().skip(1).chain([&last])) {
            steps.push((self.types.local("_", span).0, self.discard(effect).term));
            self.note_ended_lets(
                effect,
                next.span,
                Span {
                    start: effect.span.end,
                    ..span
                },
            );
        }
        let last = self.elaborate(last, goal);
        self.lints.ended.truncate(ended);
        self.types.let_in(&steps, last)
    }

    /// IFSYNTH and IFCHECK
    fn conditional(
        &mut self,
        condition: Expression<'a>,
        yes: Expression<'a>,
        no: Option<Expression<'a>>,
        goal: &mut Goal<'a>,
        span: Span,
    ) -> Term<'a> {
        let boolean = self.types.builtin(Builtin::Bool);
        let condition = self.check(condition, boolean);
        let Some(no) = no else {
            let ty = self.types.unit();
            let (errors, branch) = (self.diagnostics.checkpoint(), yes.span);
            let yes = self.check(yes, ty);
            if self.diagnostics.error_at(branch, errors).is_some() {
                self.diagnostics
                    .add_hint("an `if` without `else` gives `()`, so its branch must too");
            }
            let term = self
                .types
                .term(span, Form::If(condition, yes, self.types.unit_term(span)));
            if let Goal::Infer | Goal::FirstBranch = goal {
                *goal = Goal::Check(ty);
            }
            let expected = self.goal_type(*goal);
            return self.fit_or(
                Typed { term, ty },
                expected,
                span,
                "an `if` without `else` gives `()`",
            );
        };
        goal.branch();
        let inferred = matches!(goal, Goal::FirstBranch);
        let yes = self.elaborate(yes, goal);
        let (errors, ty) = (self.diagnostics.checkpoint(), self.goal_type(*goal));
        let no = self.elaborate(no, goal);
        if inferred
            && self.diagnostics.has_errors_since(errors)
            && self.types.settle(ty).summary.holds_types
        {
            self.diagnostics.add_hint("to choose between modules, give their signature: `if ... then A else B : SIGNATURE`");
        }
        self.types.term(span, Form::If(condition, yes, no))
    }

    /// COERCE, except where `expected` says something of the expression's parts.
    fn check_simple(&mut self, expression: Expression<'a>, expected: Type<'a>) -> Term<'a> {
        let span = expression.span;
        let exposed = self.expose(expected);
        let term = match expression.kind {
            Kind::Structure(items) => return self.structure(items, Some(expected), span).term,
            Kind::Function(function) if self.guides_function(function, exposed) => {
                return self.check_function(function, expected, span);
            }
            Kind::Tuple(parts) if let Some(types) = self.tuple_parts(exposed, parts.len()) => {
                self.check_tuple(parts, &types, span)
            }
            Kind::List(_) | Kind::Cons(..)
                if let Some(element) = self.types.list_element(exposed) =>
            {
                self.list(expression, element).term
            }
            _ => {
                let mut value = self.infer_for(expression, expected);
                // A package that is only passed on is not opened, so a tail call stays one.
                if let (Form::Open(_, term, ty), Shape::Bind(Binder::Exists, ..)) =
                    (value.term.form.get(), exposed.shape)
                {
                    value = Typed { term, ty };
                }
                // A variable that is passed as a record may have more fields than that.
                if let (Kind::Variable(_) | Kind::Select(..), Shape::Unknown(unknown)) =
                    (expression.kind, self.types.resolve(value.ty).shape)
                    && self.context.is_current()
                    && !is_tuple(exposed.fields())
                    && !exposed.summary.large
                    && !exposed.summary.holds_types
                {
                    self.require(
                        unknown,
                        in_written_order(exposed.fields()).iter().map(|it| it.label),
                    );
                }
                return self.fit(value, expected, span);
            }
        };
        self.convert(term, exposed, expected)
    }

    fn infer_simple(&mut self, expression: Expression<'a>) -> Typed<'a> {
        let span = expression.span;
        let in_type = self.context.position == Position::Type;
        let prefer = if in_type {
            Prefer::Module
        } else {
            Prefer::Constructor
        };
        match expression.kind {
            Kind::Select(..) | Kind::Apply(..)
                if in_type && let Some(ty) = self.forward_reference(expression) =>
            {
                ty
            }
            Kind::Variable(_) if let Some(function) = self.self_call(expression, &[]) => function,
            Kind::Variable(text) => self.variable(Name { text, span }, prefer),
            Kind::Select(record, name) => self.selection(record, name, prefer),
            Kind::Apply(..) => self.application(expression, None),
            Kind::Pipe(argument, function) => self.pipe(argument, function, span),
            Kind::Literal(literal) => self.types.literal(literal, span),
            Kind::Primitive(name) => self.primitive(name, span),
            Kind::Helper(name) => self.helper(name, span),
            Kind::Overloaded(overload, operands) => self.overloaded(overload, operands, span),
            Kind::Hole(value) => self.hole(value),
            Kind::Update(record, assignments) => self.update(record, assignments, None, span),
            Kind::Type(ty) => {
                let ty = self.closed_type(ty);
                self.types.type_value(ty, span)
            }
            Kind::Structure(items) => self.structure(items, None, span),
            Kind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.infer(part));
                let (terms, types): (Vec<_>, Vec<_>) =
                    parts.map(|part| (part.term, part.ty)).unzip();
                Typed {
                    term: self.types.tuple_term(&terms, span),
                    ty: self.types.tuple(&types),
                }
            }
            Kind::List(_) | Kind::Cons(..) => {
                let element = self.unknown();
                self.list(expression, element)
            }
            Kind::Function(function) => self.infer_function(function, Vec::new(), span),
            Kind::Annotate(inner, ty, sealing) => self.annotation(inner, ty, sealing),
            Kind::Wrap(inner, ty) => {
                let (ty, contents) = self.wrapped_type(ty);
                Typed {
                    term: self.check(inner, contents),
                    ty,
                }
            }
            Kind::Unwrap(inner, ty) => {
                let (ty, contents) = self.wrapped_type(ty);
                let term = self.check(inner, ty);
                self.unwrap(Typed { term, ty: contents }, span)
            }
            Kind::Roll(inner, ty) => {
                let (ty, unrolled) = self.recursive_type(ty);
                let term = self.check(inner, unrolled);
                Typed {
                    term: self.types.term(span, Form::Roll(term, ty)),
                    ty,
                }
            }
            Kind::Unroll(inner, ty) => {
                let (rolled, ty) = self.recursive_type(ty);
                let term = self.check(inner, rolled);
                Typed {
                    term: self.types.term(span, Form::Unroll(term)),
                    ty,
                }
            }
            Kind::Recursive(pattern, body) => self.recursion(pattern, body, span),
            Kind::Import(path) => self.import(path, span),
            Kind::If(..)
            | Kind::Let(..)
            | Kind::Sequence(..)
            | Kind::Match(..)
            | Kind::Try(..)
            | Kind::Raise(_) => self.infer(expression),
        }
    }
}

impl Goal<'_> {
    /// The goal for the first of several branches.
    pub fn branch(&mut self) {
        if let Goal::Infer = self {
            *self = Goal::FirstBranch;
        }
    }
}
