//! Variables, functions, bindings and suspensions.

use sheer_core::{self as core, Binding, Purity, TermKind, Type, Var};
use sheer_source::{Span, with_stack};

use super::{Lowering, Mode, Slot};

use crate::typed::{Local, Param, Term, TermRef};
use crate::types::Ty;

/// A function is bound as it is, and anything else is suspended.
pub fn slot_for(definition: TermRef, var: Var) -> Slot {
    match definition.arity() {
        0 => Slot::Suspended(var),
        _ => Slot::Evaluated(var),
    }
}

impl<'a> Lowering<'a> {
    /// The right side of a binding.
    pub(super) fn bound(&mut self, term: TermRef<'a>) -> core::Term {
        match term.arity() {
            0 => self.suspended(term),
            _ => self.value(term),
        }
    }

    pub(super) fn bound_type(&mut self, ty: Ty, definition: TermRef<'a>) -> Type {
        match definition.arity() {
            0 => self.lazy(ty),
            _ => self.ty(ty),
        }
    }

    pub(super) fn slot(&mut self, local: Local) -> Slot {
        match self.slots[local] {
            Some(slot) => slot,
            None if self.typed.tables.locals[local].is_floated => self.floated(local),
            // The checker of Core will report it.
            None => Slot::Suspended(self.fresh_for(local)),
        }
    }

    /// A new Core variable for `local`.
    pub(super) fn declare(&mut self, local: Local, slot: impl FnOnce(Var) -> Slot) -> Var {
        let var = self.fresh_for(local);
        self.slots[local] = Some(slot(var));
        var
    }

    pub(super) fn read(&mut self, slot: Slot) -> core::Term {
        match slot {
            Slot::Evaluated(var) => self.var(var),
            Slot::Suspended(var) => {
                let suspension = self.var(var);
                self.make(TermKind::Force(suspension))
            }
        }
    }

    /// `term` in weak head normal form.
    pub(super) fn value(&mut self, term: TermRef<'a>) -> core::Term {
        self.term_in(term, Mode::Evaluate)
    }

    /// `term` as a `Lazy`.
    pub(super) fn suspended(&mut self, term: TermRef<'a>) -> core::Term {
        let value = self.value(term);
        match self.program[value] {
            TermKind::Force(suspension) if matches!(self.program[suspension], TermKind::Var(_)) => {
                suspension
            }
            _ => self.make(TermKind::Delay(value)),
        }
    }

    pub(super) fn term_in(&mut self, term: TermRef<'a>, mode: Mode) -> core::Term {
        let outer = self.span;
        if term.span() != Span::NONE {
            self.span = term.span();
        }
        let lowered = self.form_in(term, mode);
        self.span = outer;
        lowered
    }

    fn form_in(&mut self, term: TermRef<'a>, mode: Mode) -> core::Term {
        with_stack(|| match *term {
            Term::Global(_) | Term::Implementation(..) | Term::Apply(..) | Term::Recursive(..) => {
                self.call(term, mode)
            }
            Term::Let(local, value, body) => self.let_in(local, value, body, mode),
            Term::LetRec(bindings, body) => self.let_rec(bindings, body, mode),
            Term::Scoped(scope, body) => self.scoped(scope, body, mode),
            Term::Seq(first, second) => {
                let (var, value) = (self.fresh("_"), self.value(first));
                let body = self.term_in(second, mode);
                self.make(TermKind::Let { var, value, body })
            }
            Term::If(condition, yes, ..) if self.typed.is_true(condition) => {
                self.term_in(yes, mode)
            }
            Term::If(condition, yes, no, _) => {
                let condition = self.value(condition);
                let (yes, no) = (self.term_in(yes, mode), self.term_in(no, mode));
                self.make(TermKind::If { condition, yes, no })
            }
            Term::Match(matching) => self.matching(matching, mode),
            Term::FallThrough => self.fall_through(),
            Term::Fail(ty, message, span) => self.failure(ty, message, span, mode),
            _ => {
                let value = self.operand(term);
                self.finish(value, mode)
            }
        })
    }

    /// The forms that have no part in tail position.
    fn operand(&mut self, term: TermRef<'a>) -> core::Term {
        match *term {
            Term::Local(local) => {
                let slot = self.slot(local);
                self.read(slot)
            }
            Term::Lambda(param, body) => {
                self.function(&[param], |lowering| lowering.function_body(param, body))
            }
            Term::Generate(generator) => {
                let built = self.comprehension(generator);
                self.value(built)
            }
            Term::Foreign(declaration, ty) => self.foreign(declaration, ty),
            Term::Pack(packing) => self.pack(packing),
            Term::Open(package) => self.open(package),
            Term::Cast(inner, cast) => {
                let value = self.value(inner);
                self.cast(value, cast)
            }
            Term::Unwrap(inner) => {
                let value = self.value(inner);
                self.make(TermKind::Unroll(value))
            }
            _ => self.literal(term),
        }
    }

    /// The type of the Core for a term of type `ty`.
    pub(super) fn result_type(&mut self, ty: Ty, mode: Mode) -> Type {
        match mode {
            Mode::Evaluate => self.ty(ty),
            Mode::Perform | Mode::PerformLocally => {
                let result = self.typed.types.argument(ty);
                self.lazy(result)
            }
        }
    }

    pub(super) fn function(
        &mut self,
        params: &[Param],
        body: impl FnOnce(&mut Self) -> core::Term,
    ) -> core::Term {
        let declare = |&param: &Param| match param {
            Param::Type(_) => None,
            Param::Strict(local) => Some(self.declare(local, Slot::Evaluated)),
            Param::Value(local) => Some(self.declare(local, Slot::Suspended)),
        };
        let vars: Vec<_> = params.iter().map(declare).collect();
        let mut term = body(self);
        for (&param, var) in params.iter().zip(vars).rev() {
            term = match (param, var) {
                (Param::Type(var), _) => {
                    let var = self.type_var(var);
                    self.program.type_fun(&[var], term, self.span)
                }
                (_, var) => {
                    let (var, ty) = (var.expect("it was declared"), self.param_type(param));
                    self.program.fun(Purity::Pure, var, ty, term, self.span)
                }
            };
        }
        term
    }

    fn param_type(&mut self, param: Param) -> Type {
        match param {
            Param::Strict(local) => self.ty(self.typed.tables.locals[local].ty),
            Param::Value(local) => self.lazy(self.typed.tables.locals[local].ty),
            Param::Type(_) => unreachable!("a type has no type"),
        }
    }

    fn function_body(&mut self, param: Param, body: TermRef<'a>) -> core::Term {
        match (param, body) {
            (Param::Value(_), Term::Match(matching)) => self.result_of_function(body, matching.ty),
            _ => self.value(body),
        }
    }

    fn let_in(
        &mut self,
        local: Local,
        value: TermRef<'a>,
        body: TermRef<'a>,
        mode: Mode,
    ) -> core::Term {
        if self.typed.tables.locals[local].is_floated {
            return self.term_in(body, mode);
        }
        let (value, var, body) = match *body {
            Term::Seq(&Term::Local(forced), rest) if forced == local => (
                self.value(value),
                self.declare(local, Slot::Evaluated),
                rest,
            ),
            _ => (
                self.bound(value),
                self.declare(local, |var| slot_for(value, var)),
                body,
            ),
        };
        let body = self.term_in(body, mode);
        self.make(TermKind::Let { var, value, body })
    }

    fn let_rec(
        &mut self,
        group: &[(Local, TermRef<'a>)],
        body: TermRef<'a>,
        mode: Mode,
    ) -> core::Term {
        if self.typed.tables.locals[group[0].0].is_floated {
            return self.term_in(body, mode);
        }
        let bindings = self.recursive_bindings(group);
        let body = self.term_in(body, mode);
        self.make(TermKind::LetRec { bindings, body })
    }

    pub(super) fn recursive_bindings(&mut self, group: &[(Local, TermRef<'a>)]) -> Vec<Binding> {
        let declare =
            |&(local, value): &(Local, TermRef)| self.declare(local, |var| slot_for(value, var));
        let vars: Vec<_> = group.iter().map(declare).collect();
        let binding = |(var, &(local, value)): (Var, &(Local, TermRef<'a>))| Binding {
            var,
            ty: self.bound_type(self.typed.tables.locals[local].ty, value),
            value: self.bound(value),
        };
        vars.into_iter().zip(group).map(binding).collect()
    }
}
