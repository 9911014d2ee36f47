//! `IO` and `ST`. A row of binds becomes a row of `let`s in one impure function, or in one `#action`.

use sheer_core::{self as core, Primitive, Purity, TermKind, Type};

use super::{Lowering, Mode, Slot};
use crate::symbols::TyCon;
use crate::typed::{Param, Spine, Term, TermRef};
use crate::types::{Quantifier, Ty};

impl<'a> Lowering<'a> {
    /// Does with a value what `mode` asks.
    pub(super) fn finish(&mut self, value: core::Term, mode: Mode) -> core::Term {
        if mode == Mode::Evaluate {
            return value;
        }
        let function = self.make(TermKind::Unroll(value));
        if mode == Mode::PerformLocally {
            return self.make(TermKind::Perform(function));
        }
        let argument = self.program.unit(self.span);
        self.make(TermKind::Apply { function, argument })
    }

    /// The action of type `ty` that performs `body`, which is told how.
    pub(super) fn action(
        &mut self,
        ty: Ty,
        body: impl FnOnce(&mut Self, Mode) -> core::Term,
    ) -> core::Term {
        let value = match self.typed.types.spine(ty).1[..] {
            [region, _] => {
                let (region, body) = (self.ty(region), body(self, Mode::PerformLocally));
                self.make(TermKind::Action { region, body })
            }
            _ => {
                let body = body(self, Mode::Perform);
                self.impure_function(body)
            }
        };
        let ty = self.ty(ty);
        self.make(TermKind::Roll { value, ty })
    }

    fn impure_function(&mut self, body: core::Term) -> core::Term {
        let param = self.fresh("_");
        self.program
            .fun(Purity::Impure, param, Type::UNIT, body, self.span)
    }

    /// A call that is an action, which `body` performs.
    pub(super) fn effect(
        &mut self,
        spine: &Spine<'a>,
        mode: Mode,
        body: impl FnOnce(&mut Self, Mode) -> core::Term,
    ) -> core::Term {
        if mode != Mode::Evaluate {
            return body(self, mode);
        }
        let ty = self.typed.type_of_call(spine);
        self.action(ty, body)
    }

    /// A function that gives an action does its work when the action is performed, as in GHC.
    pub(super) fn result_of_function(&mut self, body: TermRef<'a>, ty: Ty) -> core::Term {
        match self.typed.types.head(ty) {
            Some(TyCon::IO | TyCon::ST) => {
                self.action(ty, |lowering, mode| lowering.term_in(body, mode))
            }
            _ => self.value(body),
        }
    }

    /// Evaluates a term now, and gives its value as the result of an action.
    pub(super) fn evaluated(&mut self, value: core::Term) -> core::Term {
        let var = self.fresh("result");
        let result = self.var(var);
        let body = self.make(TermKind::Delay(result));
        self.make(TermKind::Let { var, value, body })
    }

    /// Performs `first`, whose result has the type `ty`, and then what `next` makes of that.
    pub(super) fn bind(
        &mut self,
        first: TermRef<'a>,
        next: TermRef<'a>,
        ty: Ty,
        mode: Mode,
    ) -> core::Term {
        let (result, rest) = match *next {
            Term::Lambda(Param::Value(result), rest) => (result, rest),
            _ => {
                let result = self.typed.fresh_local(" result", ty);
                let argument = self.typed.passing(Param::Value(result));
                (result, self.terms.apply(next, &[argument]))
            }
        };
        let (value, var) = (
            self.term_in(first, mode),
            self.declare(result, Slot::Suspended),
        );
        let body = self.term_in(rest, mode);
        self.make(TermKind::Let { var, value, body })
    }

    pub(super) fn then(&mut self, first: TermRef<'a>, next: TermRef<'a>, mode: Mode) -> core::Term {
        let (var, value) = (self.fresh("_"), self.term_in(first, mode));
        let body = self.term_in(next, mode);
        self.make(TermKind::Let { var, value, body })
    }

    /// A suspension that performs an action, whose result has the type `ty`.
    pub(super) fn defer(&mut self, action: TermRef<'a>, ty: Ty) -> core::Term {
        let result = self.term_in(action, Mode::Perform);
        let body = self.make(TermKind::Force(result));
        let (function, ty) = (self.impure_function(body), self.ty(ty));
        self.program
            .call(Primitive::Defer, &[ty], &[function], self.span)
    }

    /// The result of a `forall s. ST s t`, in which `Frozen` takes the place of `s`.
    pub(super) fn run(&mut self, spine: &Spine<'a>) -> core::Term {
        let (ty, types) = (self.typed.parameter_types(spine)[0], &mut self.typed.types);
        let scheme = types
            .scheme(Quantifier::Forall, ty)
            .expect("it is polymorphic in its region");
        let region = types.skolems_for(scheme.vars, 0);
        let (skolems, result) = (types.vars(&region), types.argument(scheme.body));
        let result = types.substitute(result, scheme.vars, &skolems);
        let (region, skolems, result) = (
            self.type_vars(&region),
            self.each_type(&skolems),
            self.lazy(result),
        );
        let polymorphic = self.value(spine.values()[0]);
        let instance = self.program.type_apply(polymorphic, &skolems, self.span);
        let action = self.make(TermKind::Unroll(instance));
        let (action, result) = (
            self.program.type_fun(&region, action, self.span),
            self.program.types.lambda(&region, result),
        );
        let suspension = self
            .program
            .call(Primitive::Run, &[result], &[action], self.span);
        self.make(TermKind::Force(suspension))
    }

    /// Performs an `ST RealWorld`, whose result has the type `ty`, among the actions of `IO`.
    pub(super) fn run_globally(&mut self, action: TermRef<'a>, ty: Ty) -> core::Term {
        let (region, body) = (Type::UNIT, self.term_in(action, Mode::PerformLocally));
        let (action, result) = (self.make(TermKind::Action { region, body }), self.lazy(ty));
        self.program
            .call(Primitive::RunGlobally, &[result], &[action], self.span)
    }
}
