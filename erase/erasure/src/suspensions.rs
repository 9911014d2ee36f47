//! `delay` and `force`.
//!
//! A suspension is a thunk or, since forcing a value gives that value, the value itself. That would
//! be wrong for a suspension that is the value of another, or that is compared or shown. If the types
//! allow any such, each suspension is wrapped in an object here, and the optimiser unwraps those that
//! it can tell are not.

use super::builder::Destination;
use super::primitives::ZERO;
use super::{Eraser, Meaning};
use sheer_core::{Checked, Primitive, Term, TermKind};
use sheer_ir::{Atom, Call, Func, FunctionKind, Op, Rep, Shape, Statement, Var};
use smallvec::smallvec;

/// What a program's suspensions are made of.
#[derive(Clone, Copy, PartialEq)]
pub enum Suspensions {
    /// It makes none.
    Absent,
    Bare,
    Wrapped,
}

impl Suspensions {
    pub fn of(checked: &Checked) -> Self {
        let is_delay = |term| {
            matches!(
                checked.program()[term],
                TermKind::Delay(_) | TermKind::Primitive(Primitive::Defer)
            )
        };
        if !checked.terms().any(is_delay) {
            Self::Absent
        } else if checked.may_nest_suspensions() || checked.may_inspect_suspensions() {
            Self::Wrapped
        } else {
            Self::Bare
        }
    }
}

impl Eraser<'_> {
    pub(super) fn delay(&mut self, body: Term) -> Atom {
        if let TermKind::Force(suspension) = self.core[self.core.skip_erased(body)]
            && self.takes_no_work(suspension)
        {
            return self.value(suspension);
        }
        let word = if self.takes_no_work(body) {
            self.value(body)
        } else {
            let name = self.fresh(Rep::Any);
            let thunk = self.thunk(name, body);
            self.push(Statement::Functions(vec![thunk]));
            name.into()
        };
        self.suspension(word)
    }

    /// A suspension of the call of a function.
    pub(super) fn defer(&mut self, function: Atom) -> Atom {
        self.program.lazy = true;
        let name = self.fresh(Rep::Any);
        let thunk = self.function(name, FunctionKind::Thunk, Vec::new(), |this| {
            let value = this.call(function, smallvec![ZERO]);
            this.deliver(value, Destination::Return)
        });
        self.push(Statement::Functions(vec![thunk]));
        self.suspension(name.into())
    }

    /// The suspension that a thunk or a value stands for.
    pub(super) fn suspension(&mut self, word: Atom) -> Atom {
        match self.suspensions {
            Suspensions::Wrapped => self.emit(Op::Construct(Shape::SUSPENSION), &[word]),
            Suspensions::Absent | Suspensions::Bare => word,
        }
    }

    fn takes_no_work(&self, term: Term) -> bool {
        match self.core[self.core.skip_erased(term)] {
            TermKind::Var(var) => !matches!(self.meanings[var], Meaning::Knot(_)),
            TermKind::Literal(_) | TermKind::Fun { .. } | TermKind::Action { .. } => true,
            _ => false,
        }
    }

    /// Makes a thunk. The caller defines it.
    pub(super) fn thunk(&mut self, name: Var, body: Term) -> Func {
        self.program.lazy = true;
        self.function(name, FunctionKind::Thunk, Vec::new(), |this| {
            this.tail(body, Destination::Return)
        })
    }

    pub(super) fn force(&mut self, suspension: Term) -> Atom {
        let word = self.unwrapped(suspension);
        self.result(Call::force(word, None, self.span), Rep::Value)
    }

    /// The thunk or the value that a suspension stands for.
    pub(super) fn unwrapped(&mut self, suspension: Term) -> Atom {
        let word = self.value(suspension);
        match self.suspensions {
            Suspensions::Wrapped => self.emit(Op::Field(Shape::SUSPENSION, 0), &[word]),
            Suspensions::Absent | Suspensions::Bare => word,
        }
    }
}
