//! `delay` and `force`.
//!
//! A suspension is a thunk or, since forcing a value gives that value, the value itself. That would
//! be wrong for a program that nests suspensions, compares them, or catches what they raise. There
//! each is an object around a thunk, whose value says whether the body raised, and what it gave.

use super::builder::Destination;
use super::{Eraser, Meaning};
use sheer_core::{Checked, Primitive, Term, TermKind};
use sheer_ir::{Atom, Call, Exit, Func, FunctionKind, Op, Rep, Shape, Statement, Var};

const RAISED: u32 = 0;
const CONTENTS: u32 = 1;

/// Whether a program's suspensions need objects of their own.
pub fn need_wrapping(checked: &Checked) -> bool {
    let mut terms = checked.terms().map(|term| &checked.program()[term]);
    terms.any(|term| match term {
        TermKind::Try { .. } | TermKind::Primitive(Primitive::Equal) => true,
        TermKind::Foreign(foreign) => foreign.exported,
        _ => false,
    }) || checked.may_nest_suspensions()
}

impl Eraser<'_> {
    pub(super) fn delay(&mut self, body: Term) -> Atom {
        if let Some(term) = self.stands_for_itself(body) {
            return self.value(term);
        }
        let name = self.fresh(Rep::Any);
        let thunk = self.thunk(name, body);
        self.builder.push(Statement::Functions(vec![thunk]));
        match self.wraps_suspensions {
            true => self.emit(Op::Construct(Shape::SUSPENSION), &[name.into()]),
            false => name.into(),
        }
    }

    /// A term whose value will do for `delay body`, and takes no work.
    fn stands_for_itself(&self, body: Term) -> Option<Term> {
        let term = match self.core[self.core.skip_erased(body)] {
            _ if self.wraps_suspensions => return None,
            TermKind::Force(suspension) => suspension,
            _ => body,
        };
        match self.core[self.core.skip_erased(term)] {
            TermKind::Var(var) => matches!(self.meanings[var], Meaning::Value(_)).then_some(term),
            TermKind::Literal(_) | TermKind::Fun { .. } => Some(term),
            _ => None,
        }
    }

    /// Makes a thunk. The caller defines it.
    pub(super) fn thunk(&mut self, name: Var, body: Term) -> Func {
        self.program.lazy = true;
        self.function(name, FunctionKind::Thunk, Vec::new(), |this| {
            if !this.wraps_suspensions {
                return this.tail(body, Destination::Return);
            }
            let exception = this.fresh(Rep::Any);
            let handler = this.builder.block(vec![exception]);
            let value = this.catching(handler, |this| this.value(body));
            this.return_outcome(false, value);
            this.builder.current = handler;
            this.return_outcome(true, exception.into());
        })
    }

    fn return_outcome(&mut self, raised: bool, contents: Atom) {
        let fields = [Atom::Int(raised.into()), contents];
        let outcome = self.emit(Op::Construct(Shape::OUTCOME), &fields);
        self.deliver(outcome, Destination::Return);
    }

    pub(super) fn force(&mut self, suspension: Term) -> Atom {
        let suspension = self.value(suspension);
        if !self.wraps_suspensions {
            return self.evaluate(suspension);
        }
        let thunk = self.emit(Op::Field(Shape::SUSPENSION, 0), &[suspension]);
        let outcome = self.evaluate(thunk);
        let raised = self.emit(Op::Field(Shape::OUTCOME, RAISED), &[outcome]);
        let contents = self.emit(Op::Field(Shape::OUTCOME, CONTENTS), &[outcome]);
        let returned = self.differ(raised, Atom::Int(1));
        self.unless(returned, |this| this.raise(contents));
        contents
    }

    fn evaluate(&mut self, thunk: Atom) -> Atom {
        let value = self.fresh(Rep::Value);
        let next = self.builder.block(vec![value]);
        self.end(Exit::Call(Call::force(thunk, Some(next), self.span)));
        self.builder.current = next;
        value.into()
    }
}
