//! Calls of C, and callbacks. Core passes a narrow integer as an `Int`, and a `float` as a `Float`.

use sheer_core::{self as core, CType, Entity, Foreign, Primitive, Purity, TermKind, Type};

use super::{Lowering, Mode, Slot};
use crate::foreign::{Shape, layers};
use crate::machine::Machine;
use crate::symbols::TyCon;
use crate::typed::{Argument, Local, Param, Term};
use crate::types::{Quantifier, Ty};

/// How Core has an integer that C has as `ty`.
fn in_core(ty: CType) -> Machine {
    ty.operand().width().map_or(Machine::Tagged, Machine::Sized)
}

impl Lowering<'_> {
    pub(super) fn foreign(&mut self, declaration: &str, ty: Ty) -> core::Term {
        let foreign: Foreign = declaration.parse().expect("it has been checked");
        let shape = Shape::of(&mut self.typed.types, ty);
        let vars = self
            .typed
            .types
            .scheme(Quantifier::Forall, ty)
            .map_or(&[][..], |scheme| scheme.vars);
        let locals = self.locals_for(&shape.params);
        let params = vars
            .iter()
            .copied()
            .map(Param::Type)
            .chain(locals.iter().copied().map(Param::Value));
        let call = |lowering: &mut Self| {
            let (arguments, result) = match foreign.exported {
                true => (vec![lowering.callback(&foreign, locals[0])], CType::ADDRESS),
                false => (lowering.arguments_for(&foreign, &locals), foreign.result),
            };
            let function = lowering.make(TermKind::Foreign(foreign.into()));
            let value = lowering.program.apply(function, &arguments, lowering.span);
            lowering.of_c(value, result, shape.outcome())
        };
        self.function(&params.collect::<Vec<_>>(), |lowering| {
            match shape.performed {
                None => call(lowering),
                Some(_) => lowering.action(shape.result, |lowering, _| {
                    let value = call(lowering);
                    lowering.evaluated(value)
                }),
            }
        })
    }

    fn locals_for(&mut self, types: &[Ty]) -> Vec<Local> {
        let local = |&ty: &Ty| self.typed.fresh_local(" x", ty);
        types.iter().map(local).collect()
    }

    fn arguments_for(&mut self, foreign: &Foreign, locals: &[Local]) -> Vec<core::Term> {
        let address = (foreign.entity == Entity::Pointer).then_some(CType::ADDRESS);
        let types = address.into_iter().chain(foreign.params.iter().copied());
        let converted = (locals.iter().zip(types)).map(|(&local, ty)| self.for_c(local, ty));
        let mut arguments: Vec<_> = converted.collect();
        arguments.resize_with(foreign.arity(), || self.program.unit(self.span));
        arguments
    }

    /// The function of Core's that converts C's arguments, applies `function`, and converts the result.
    fn callback(&mut self, foreign: &Foreign, function: Local) -> core::Term {
        let shape = Shape::of(&mut self.typed.types, self.typed.tables.locals[function].ty);
        let (locals, operands) = (self.locals_for(&shape.params), foreign.operands());
        let params: Vec<_> = operands.iter().map(|_| self.fresh("given")).collect();
        let mut bindings = Vec::new();
        for (index, &local) in locals.iter().enumerate() {
            let given = self.var(params[index]);
            let value = self.of_c(given, foreign.params[index], shape.params[index]);
            bindings.push((self.declare(local, Slot::Evaluated), value));
        }
        let arguments = locals
            .iter()
            .map(|&it| Argument::Value(self.terms.local(it)));
        let call = (self.terms).apply(self.terms.local(function), &arguments.collect::<Vec<_>>());
        let result = self.typed.fresh_local(" result", shape.outcome());
        bindings.push(match shape.performed {
            Some(_) => (
                self.declare(result, Slot::Suspended),
                self.term_in(call, Mode::Perform),
            ),
            None => (self.declare(result, Slot::Evaluated), self.value(call)),
        });
        let answer = match foreign.result {
            CType::Void => self.program.unit(self.span),
            ty => self.for_c(result, ty),
        };
        let body = self.under(bindings, answer);
        (params.into_iter().zip(operands)).rfold(body, |body, (param, operand)| {
            let ty = operand.builtin().map_or(Type::UNIT, Type::builtin);
            self.program.fun(Purity::Impure, param, ty, body, self.span)
        })
    }

    fn for_c(&mut self, local: Local, in_c: CType) -> core::Term {
        let mut layers = layers(
            self.cx,
            &mut self.typed.types,
            self.typed.tables.locals[local].ty,
        );
        let innermost = layers.pop().expect("the type itself is one");
        let unwrap = |term, _| self.terms.term(Term::Unwrap(term));
        let value = self.value(layers.into_iter().fold(self.terms.local(local), unwrap));
        match self.machine(innermost) {
            Some(machine) => self.through(&machine.conversion(in_core(in_c)), value),
            None if self.typed.types.head(innermost) == Some(TyCon::FLOAT) => {
                self.through(&[Primitive::Float32ToFloat], value)
            }
            None => value,
        }
    }

    fn of_c(&mut self, value: core::Term, in_c: CType, ty: Ty) -> core::Term {
        let mut layers = layers(self.cx, &mut self.typed.types, ty);
        let innermost = layers.pop().expect("the type itself is one");
        let value = match (self.machine(innermost), self.typed.types.head(innermost)) {
            (Some(machine), _) => self.through(&in_core(in_c).conversion(machine), value),
            (_, Some(TyCon::FLOAT)) => self.through(&[Primitive::FloatToFloat32], value),
            (_, head) if head == Some(self.cx.symbols.tuples[&0]) => self.then_unit(value),
            _ => value,
        };
        layers.into_iter().rfold(value, |value, ty| {
            let ty = self.ty(ty);
            self.make(TermKind::Roll { value, ty })
        })
    }
}
