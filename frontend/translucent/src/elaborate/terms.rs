//! The formation of terms (appendix A.9).
//!
//! Subsumption may be used anywhere in the paper. Here it is used where there is a *goal*, a type
//! that the context asks for, and goals are passed inwards as far as they go.

use sheer_core::{Binding, Builtin, Literal, Purity, Term, TermKind};
use sheer_source::{Diagnostic, Span};

use super::avoid::Phrase;
use super::scope::Level;

use super::{Elaborator, Value, located};
use crate::Checking;
use crate::syntax::{self, Parameter, TermForm, Word};
use crate::types::{Node, Type};

pub type Source<'a> = &'a syntax::Term<'a>;

impl<'a> Elaborator<'a> {
    pub(super) fn infer(&mut self, term: Source<'a>) -> Checking<Value> {
        self.term(term, None)
    }

    pub(super) fn check(&mut self, term: Source<'a>, goal: Type) -> Term {
        let value = self.term(term, Some(goal));
        let checked = value.and_then(|value| self.subsume(value, goal, term.span));
        let checked = self.recover(located(checked, term.span));
        // The Core of a program with an error is never looked at.
        checked.unwrap_or(self.program.body)
    }

    /// The goal is advice: the caller still subsumes the result.
    fn term(&mut self, term: Source<'a>, goal: Option<Type>) -> Checking<Value> {
        self.phrase(term.span, |this| this.term_form(term, goal))
    }

    fn term_form(&mut self, term: Source<'a>, goal: Option<Type>) -> Checking<Value> {
        let span = term.span;
        match term.form {
            TermForm::Variable(name) => self.scope.value(name).map(Value::Path),
            TermForm::Constant(constant) => Ok(self.literal(constant.literal(), span)),
            TermForm::Primitive(primitive) => self.primitive(primitive, span),
            TermForm::Fun(parameter, body) => self.fun(parameter, body, goal, span),
            TermForm::Apply(function, argument) => self.application(function, argument, goal, span),
            TermForm::Sum(fields) => self.sum(fields, span),
            TermForm::Select(sum, label) => self.selection(sum, label, goal, span),
            TermForm::Coerce(value, ty) => {
                let ty = self.proper_type(ty)?;
                Ok(Value::Computed(self.check(value, ty), ty))
            }
            TermForm::If(condition, yes, no) => self.conditional(condition, [yes, no], goal, span),
            TermForm::Let(bindings, body) => self.lets(bindings, body, goal),
            TermForm::Fix(name, ty, body) => self.fix(name, ty, body, span),
        }
    }

    fn literal(&mut self, literal: Literal, span: Span) -> Value {
        let ty = self.types.builtin(match literal {
            Literal::Int(_) => Builtin::Int,
            Literal::Float(_) => Builtin::Float,
            Literal::Bool(_) => Builtin::Bool,
            Literal::Char(_) => Builtin::Char,
            Literal::Text(_) => Builtin::Text,
            Literal::Integer(_) => Builtin::Integer,
            Literal::Sized(width, _) => width.builtin(),
        });
        Value::Computed(self.program.term(TermKind::Literal(literal), span), ty)
    }

    /// The Core of a value at its most exact type.
    pub(super) fn exact(&mut self, value: Value, span: Span) -> Checking<(Term, Type)> {
        let ty = self.principal_type(value)?;
        Ok((self.subsume(value, ty, span)?, ty))
    }

    /// Rule LAM.
    fn fun(
        &mut self,
        parameter: Parameter<'a>,
        body: Source<'a>,
        goal: Option<Type>,
        span: Span,
    ) -> Checking<Value> {
        let (parameter, var) = self.parameter(parameter)?;
        let takes = self.types.type_of(parameter);
        let (body, result) = match goal.map(|goal| &self.types[goal]) {
            Some(&Node::Function(is_given, result)) if is_given == takes => {
                let result = self.types.open(result, parameter.0)?;
                (self.check(body, result), result)
            }
            _ => {
                let value = self.infer(body)?;
                self.exact(value, body.span)?
            }
        };
        let takes = self.lower(takes)?;
        let term = self.program.fun(Purity::Impure, var, takes, body, span);
        Ok(Value::Computed(
            term,
            self.types.function(parameter, result)?,
        ))
    }

    fn fix(
        &mut self,
        name: Word<'a>,
        ty: &'a syntax::Type<'a>,
        body: Source<'a>,
        span: Span,
    ) -> Checking<Value> {
        let (itself, var) = self.parameter(Parameter::Value(name, ty))?;
        let ty = self.types.type_of(itself);
        let bindings = vec![Binding {
            var,
            ty: self.lower(ty)?,
            value: self.check(body, ty),
        }];
        let body = self.program.var(var, span);
        let term = self.program.term(TermKind::LetRec { bindings, body }, span);
        Ok(Value::Computed(term, ty))
    }

    /// `let x = M in N` is `(fun (x : A) => N) M`, where `A` is the most exact type of `M`.
    fn lets(
        &mut self,
        bindings: &'a [(Word<'a>, Source<'a>)],
        body: Source<'a>,
        goal: Option<Type>,
    ) -> Checking<Value> {
        let mut locals = self.locals();
        for &(name, value) in bindings {
            let bound = self.binding(name, syntax::Binding::Value(value), &mut locals);
            self.recover_binding(name, Level::Value, bound);
        }
        let value = self.term(body, goal)?;
        self.leave(Phrase::Let, locals, value, goal, body.span)
    }

    fn conditional(
        &mut self,
        condition: Source<'a>,
        branches: [Source<'a>; 2],
        goal: Option<Type>,
        span: Span,
    ) -> Checking<Value> {
        let boolean = self.types.builtin(Builtin::Bool);
        let condition = self.check(condition, boolean);
        let (yes, no, ty) = match goal {
            Some(ty) => (self.check(branches[0], ty), self.check(branches[1], ty), ty),
            None => self.common_type(branches)?,
        };
        let term = self.program.term(TermKind::If { condition, yes, no }, span);
        Ok(Value::Computed(term, ty))
    }

    /// Two branches at the type of one of them: the first that fits, of their exact types and
    /// their declared ones. Two sums may have no least supertype.
    fn common_type(&mut self, [yes, no]: [Source<'a>; 2]) -> Checking<(Term, Term, Type)> {
        let values = [self.infer(yes)?, self.infer(no)?];
        let exact = [
            self.principal_type(values[0])?,
            self.principal_type(values[1])?,
        ];
        let declared = values.map(|value| self.type_of(value));
        for ty in exact.into_iter().chain(declared) {
            if let Ok(yes) = self.try_subsume(values[0], ty, yes.span)?
                && let Ok(no) = self.try_subsume(values[1], ty, no.span)?
            {
                return Ok((yes, no, ty));
            }
        }
        let mut show = self.show();
        let [first, second] = declared.map(|ty| format!("this has type `{}`", show.ty(ty)));
        Err(
            Diagnostic::error("the branches of this `if` have different types")
                .with_label(no.span, second)
                .with_label(yes.span, first)
                .with_hint("if both fit a third type, say which, as in `(if ... : T)`"),
        )
    }
}
