//! Typing of `match` and `try`.

use std::hash::{Hash, Hasher};

use sheer_core::Builtin;
use sheer_patterns::{Patterns, Siblings};
use sheer_source::Span;

use super::columns::{Columns, columns};
use super::expression::Goal;
use super::{Elaborator, Typed};
use crate::syntax::ast::{Arm, Expression, Literal, Name, Pattern};
use crate::term::{Form, Term, Variable};
use crate::types::{Effect, Type};

/// What a pattern asks of the outermost layer of a value.
#[derive(Clone, Copy)]
pub enum Test<'a> {
    Literal(Literal<'a>),
    /// That it is a record, whose fields are in the order of their labels.
    Record,
    /// That it is built by the constructor with this name and this field.
    Constructor(&'a str, Typed<'a>),
    /// That it is the exception that is written so and has this tag.
    Exception(&'a str, Typed<'a>),
}

impl Test<'_> {
    fn key(&self) -> (u64, &[u8]) {
        match *self {
            Test::Literal(Literal::Int(value)) => (value as u64, &[]),
            Test::Literal(Literal::Float(value)) => ((value + 0.0).to_bits(), &[]),
            Test::Literal(Literal::Bool(value)) => (value.into(), &[]),
            Test::Literal(Literal::Char(value)) => (value.into(), &[]),
            Test::Literal(Literal::Text(bytes)) => (0, bytes),
            Test::Record => (0, &[]),
            Test::Constructor(name, _) | Test::Exception(name, _) => (0, name.as_bytes()),
        }
    }
}

impl PartialEq for Test<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Test<'_> {}

impl Hash for Test<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl sheer_patterns::Test for Test<'_> {
    fn siblings(&self) -> Siblings {
        match *self {
            Test::Literal(Literal::Bool(_)) => Siblings::Finite(2),
            Test::Literal(Literal::Char(_)) => Siblings::Finite(256),
            Test::Literal(_) => Siblings::Infinite,
            Test::Record => Siblings::Finite(1),
            Test::Constructor(_, field) => Siblings::Finite(field.ty.cases().len()),
            Test::Exception(..) => Siblings::Overlapping,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub name: Name<'a>,
    pub variable: Variable<'a>,
    pub ty: Type<'a>,
}

#[derive(Clone)]
pub struct Row<'a> {
    pub pattern: sheer_patterns::Pattern,
    pub span: Span,
    pub binders: Vec<Binder<'a>>,
    pub guard: Option<Term<'a>>,
    pub body: Term<'a>,
}

/// The arms of one match.
#[derive(Clone, Default)]
pub struct Rows<'a> {
    pub patterns: Patterns<Test<'a>>,
    pub rows: Vec<Row<'a>>,
    pub columns: Columns<'a>,
    /// Whether a pattern has an error, which leaves nothing to plan or to warn about.
    pub broken: bool,
    /// The variables of the pattern being typed, and those bound on the current alternative.
    pub binders: Vec<Binder<'a>>,
    pub bound: Vec<Name<'a>>,
}

impl<'a> Rows<'a> {
    /// No rows yet, for a match that is to have these `patterns`.
    pub fn new(arena: &'a bumpalo::Bump, patterns: Vec<Pattern<'a>>) -> Self {
        Rows {
            columns: columns(arena, patterns),
            ..Rows::default()
        }
    }

    pub fn finish_row(&mut self, guard: Option<Term<'a>>, body: Term<'a>) {
        if let Some(row) = self.rows.last_mut() {
            (row.guard, row.body) = (guard, body);
        }
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn matching(
        &mut self,
        scrutinee: Expression<'a>,
        arms: &[Arm<'a>],
        goal: &mut Goal<'a>,
        span: Span,
    ) -> Term<'a> {
        let value = self.infer(scrutinee);
        let value = self.scrutinee(value);
        let rows = self.arms(arms, value.ty, goal);
        let result = self.goal_type(*goal);
        self.decide(
            value,
            &rows,
            result,
            None,
            Span {
                end: scrutinee.span.end,
                ..span
            }
            .to(scrutinee.span),
        )
    }

    pub(super) fn handling(
        &mut self,
        body: Expression<'a>,
        arms: &[Arm<'a>],
        goal: &mut Goal<'a>,
        span: Span,
    ) -> Term<'a> {
        self.perform(Effect::Impure, span);
        goal.branch();
        let body = self.elaborate(body, goal);
        let ty = self.types.builtin(Builtin::Exn);
        let rows = self.arms(arms, ty, goal);
        let (variable, term) = self.types.local("exception", span);
        let result = self.goal_type(*goal);
        let handler = self.decide(Typed { term, ty }, &rows, result, Some(term), span);
        self.types.term(span, Form::Try(body, variable, handler))
    }

    /// A value that is to be tested has one type for all the tests.
    pub(super) fn scrutinee(&mut self, value: Typed<'a>) -> Typed<'a> {
        let value = self.focus(value);
        if value.ty.summary.polymorphic {
            self.make_small(value)
        } else {
            value
        }
    }

    fn arms(&mut self, arms: &[Arm<'a>], ty: Type<'a>, goal: &mut Goal<'a>) -> Rows<'a> {
        goal.branch();
        let patterns = arms.iter().map(|arm| arm.pattern).collect();
        let mut rows = Rows::new(self.types.arena, patterns);
        for arm in arms {
            self.scoped(|this| {
                this.add_row(&mut rows, arm.pattern, ty);
                let guard = arm.guard.map(|guard| this.guard(guard));
                rows.finish_row(guard, this.elaborate(arm.body, goal));
            });
        }
        rows
    }

    /// A guard may be copied, so it declares the types that it makes itself.
    fn guard(&mut self, guard: Expression<'a>) -> Term<'a> {
        let outer = self.context.hoist;
        self.deeper(|this| {
            this.start_hoist();
            let ty = this.types.builtin(Builtin::Bool);
            let term = this.check(guard, ty);
            this.leave_body(Typed { term, ty }, outer).term
        })
    }

    /// Types `pattern` as a new row, and brings its variables into scope.
    pub(super) fn add_row(&mut self, rows: &mut Rows<'a>, written: Pattern<'a>, ty: Type<'a>) {
        let errors = self.error_count;
        let pattern = self.pattern(rows, written, ty);
        self.report_repeated(&std::mem::take(&mut rows.bound));
        rows.broken |= self.error_count > errors;
        let binders = std::mem::take(&mut rows.binders);
        for &Binder { name, variable, ty } in &binders {
            let term = self.types.term(name.span, Form::Variable(variable));
            self.declare_local(name.text, Typed { term, ty });
        }
        let body = self.types.unit_term(written.span);
        rows.rows.push(Row {
            pattern,
            span: written.span,
            binders,
            guard: None,
            body,
        });
    }
}
