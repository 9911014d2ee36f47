//! Typing of `match` and `try`.

use sheer_core::{Builtin, BuiltinTag};
use sheer_source::{Diagnostic, Span};

use crate::ast::{Arm, Expression, Pattern};
use crate::elaborate::Elaborator;
use crate::elaborate::expressions::Goal;
use crate::lints::Binder;
use crate::matching::{Coverage, Fault, Match, Row, RowVariable, Rows};
use crate::term::{Form, Term, Typed};
use crate::types::{Effect, Type};

impl<'a> Elaborator<'a> {
    pub fn matching(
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

    pub fn handling(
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
        let (variable, term) = self.types.local(" exception", span);
        let result = self.goal_type(*goal);
        let handler = self.decide(Typed { term, ty }, &rows, result, Some(term), span);
        self.types.term(span, Form::Try(body, variable, handler))
    }

    /// The code that picks among `rows`, each of type `result`. If none matches it raises
    /// `unhandled`, or else `Match`.
    pub fn decide(
        &mut self,
        scrutinee: Typed<'a>,
        rows: &Rows<'a>,
        result: Type<'a>,
        unhandled: Option<Term<'a>>,
        span: Span,
    ) -> Term<'a> {
        if rows.broken {
            return self.types.unit_term(span);
        }
        let (plan, assumptions) = (&rows.plan(), self.context.assumptions());
        let unmatched =
            unhandled.unwrap_or_else(|| self.types.builtin_exception(BuiltinTag::Match, span));
        let whole = Match {
            scrutinee,
            rows,
            plan,
            result,
            unmatched,
            span,
        };
        let (term, faults) = whole.lower(&mut self.types, assumptions);
        for fault in faults {
            self.fail_with(|explainer| match fault {
                Fault::Mismatch(why, own, matched) => {
                    explainer.describe(&why, own, matched, "this pattern", span)
                }
                Fault::MixedConstructors => {
                    let title = "these patterns mix the constructors of two `data` declarations";
                    Diagnostic::error(title).at(span)
                }
            });
        }
        if unhandled.is_none() {
            let types = &mut self.types;
            let missing = Coverage { types, assumptions }.missing(plan, rows, scrutinee.ty, span);
            self.diagnostics.extend(missing);
        }
        let redundant = Coverage::redundant(plan, &rows.rows, self.files.sources());
        self.diagnostics.extend(redundant);
        term
    }

    /// A value that is to be tested has one type for all the tests.
    pub fn scrutinee(&mut self, value: Typed<'a>) -> Typed<'a> {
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
        let mut rows = Rows::new(self.types.arena, patterns, self.context.level + 1);
        let (level, errors) = (self.context.level, self.diagnostics.checkpoint());
        let linted = arms
            .first()
            .is_some_and(|arm| self.is_linted(arm.pattern.span));
        for arm in arms {
            self.scoped(|this| {
                this.add_row(&mut rows, arm.pattern, ty);
                for binder in rows
                    .rows
                    .last()
                    .iter()
                    .flat_map(|row| &row.binders)
                    .filter(|_| linted)
                {
                    this.lints
                        .expect_use(Binder::Pattern(binder.name.span), binder.name);
                }
                // The type of the whole must not depend on what one arm knows.
                if let (Goal::FirstBranch, true) = (*goal, this.context.level > level) {
                    *goal = Goal::Check(this.types.unknown(level));
                }
                let guard = arm.guard.map(|guard| this.guard(guard));
                rows.finish_row(guard, this.elaborate(arm.body, goal));
            });
        }
        if rows.is_vague && self.diagnostics.has_errors_since(errors) {
            self.diagnostics.add_hint("for each arm to learn a type of its own, annotate the value and the result: `f 'a (x : t a) : a`");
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
    pub fn add_row(&mut self, rows: &mut Rows<'a>, written: Pattern<'a>, ty: Type<'a>) {
        let errors = self.diagnostics.checkpoint();
        let pattern = self.pattern(rows, written, ty);
        self.report_repeated(&std::mem::take(&mut rows.bound));
        rows.broken |= self.diagnostics.has_errors_since(errors);
        let binders = std::mem::take(&mut rows.binders);
        for &RowVariable { name, variable, ty } in &binders {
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
