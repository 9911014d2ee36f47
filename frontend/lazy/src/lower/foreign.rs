//! Calls of C. Core passes every integer as an `Int`, and a `float` as a `Float`.

use sheer_core::{self as core, Foreign, Primitive, TermKind};

use super::Lowering;
use crate::foreign::{Shape, layers};
use crate::machine::Machine;
use crate::symbols::TyCon;
use crate::typed::{Local, Param, Term};
use crate::types::{Quantifier, Ty};

impl Lowering<'_> {
    pub(super) fn foreign(&mut self, declaration: &str, ty: Ty) -> core::Term {
        let shape = Shape::of(&mut self.typed.types, ty);
        let vars = self
            .typed
            .types
            .scheme(Quantifier::Forall, ty)
            .map_or(&[][..], |scheme| scheme.vars);
        let locals: Vec<_> = shape
            .params
            .iter()
            .map(|&ty| self.typed.fresh_local("x", ty))
            .collect();
        let params = vars
            .iter()
            .copied()
            .map(Param::Type)
            .chain(locals.iter().copied().map(Param::Value));
        let call = |lowering: &mut Self| {
            let mut arguments: Vec<_> = locals.iter().map(|&local| lowering.for_c(local)).collect();
            if arguments.is_empty() {
                arguments.push(lowering.program.unit(lowering.span));
            }
            let foreign: Foreign = declaration.parse().expect("it has been checked");
            let function = lowering.make(TermKind::Foreign(foreign.into()));
            let value = lowering.program.apply(function, &arguments, lowering.span);
            lowering.of_c(value, shape.performed.unwrap_or(shape.result))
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

    fn for_c(&mut self, local: Local) -> core::Term {
        let mut layers = layers(
            self.cx,
            &mut self.typed.types,
            self.typed.tables.locals[local].ty,
        );
        let innermost = layers.pop().expect("the type itself is one");
        let unwrap = |term, _| self.terms.term(Term::Unwrap(term));
        let value = self.value(layers.into_iter().fold(self.terms.local(local), unwrap));
        match self.machine(innermost) {
            Some(machine) => self.through(&machine.conversion(Machine::Tagged), value),
            None if self.typed.types.head(innermost) == Some(TyCon::FLOAT) => {
                self.through(&[Primitive::Float32ToFloat], value)
            }
            None => value,
        }
    }

    fn of_c(&mut self, value: core::Term, ty: Ty) -> core::Term {
        let mut layers = layers(self.cx, &mut self.typed.types, ty);
        let innermost = layers.pop().expect("the type itself is one");
        let value = match (self.machine(innermost), self.typed.types.head(innermost)) {
            (Some(machine), _) => self.through(&Machine::Tagged.conversion(machine), value),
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
