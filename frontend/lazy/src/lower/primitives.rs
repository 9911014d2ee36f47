//! Core's primitives. They count in its `Int`, which may be narrower than X's.

use sheer_core::{self as core, Operand, Primitive, Purity, SizedOp, TermKind};

use super::{Lowering, Mode};
use crate::machine::Machine;
use crate::symbols::{Operation, TyCon};
use crate::typed::Spine;
use crate::types::Ty;

impl<'a> Lowering<'a> {
    pub(super) fn machine(&mut self, ty: Ty) -> Option<Machine> {
        Machine::of(self.typed.types.head(ty)?, self.cx.int_bits)
    }

    /// Applies each primitive in turn.
    pub(super) fn through(&mut self, primitives: &[Primitive], value: core::Term) -> core::Term {
        let call = |value, &primitive| self.program.call(primitive, &[], &[value], self.span);
        primitives.iter().fold(value, call)
    }

    /// Evaluates a term, and is `()`.
    pub(super) fn then_unit(&mut self, value: core::Term) -> core::Term {
        let (var, body) = (self.fresh("_"), self.value(self.terms.tuple_constructor(0)));
        self.make(TermKind::Let { var, value, body })
    }

    pub(super) fn convert(&mut self, spine: &Spine<'a>) -> core::Term {
        let (from, to) = (
            self.typed.parameter_types(spine)[0],
            self.typed.type_of_call(spine),
        );
        let from = self.machine(from).expect("the library converts only these");
        let steps = match self.machine(to) {
            Some(to) => from.conversion(to),
            None => vec![from.primitive(SizedOp::ToFloat)],
        };
        let value = self.value(spine.values()[0]);
        self.through(&steps, value)
    }

    pub(super) fn operation(
        &mut self,
        operation: Operation,
        spine: &Spine<'a>,
        mode: Mode,
    ) -> core::Term {
        let (primitive, is_lazy) = match operation {
            Operation::Strict(primitive) => (primitive, false),
            Operation::Lazy(primitive) | Operation::Boxed(primitive) => (primitive, true),
            Operation::Sized(sized) => {
                let machine = self
                    .machine(spine.types()[0])
                    .expect("the library names the type");
                (machine.primitive(sized), false)
            }
        };
        let (result, is_action) = match primitive.result().performed() {
            Some(result) => (result, true),
            None => (primitive.result(), primitive.purity() == Purity::Impure),
        };
        let (is_suspended, ty) = (
            is_lazy && result == Operand::A,
            self.typed.type_of_call(spine),
        );
        if is_action {
            return self.effect(spine, mode, |lowering, _| {
                let (value, ty) = (
                    lowering.primitive(primitive, is_lazy, spine),
                    lowering.typed.types.argument(ty),
                );
                let value = lowering.result(value, result, ty);
                if is_suspended {
                    value
                } else {
                    lowering.evaluated(value)
                }
            });
        }
        let value = self.primitive(primitive, is_lazy, spine);
        let value = match operation {
            Operation::Boxed(_) => {
                let constructor =
                    self.constructor(self.cx.symbols.library_type("Box"), 0, &spine.types());
                self.program.apply(constructor, &[value], self.span)
            }
            _ if is_suspended => self.make(TermKind::Force(value)),
            _ => self.result(value, result, ty),
        };
        self.finish(value, mode)
    }

    /// Calls a primitive, and performs what it gives if that is an action.
    fn primitive(&mut self, primitive: Primitive, is_lazy: bool, spine: &Spine<'a>) -> core::Term {
        let given = if primitive.is_polymorphic() {
            spine.types()
        } else {
            Vec::new()
        };
        let mut types = self.each_type(&given);
        if is_lazy {
            types[given.len() - 1] = self.lazy(given[given.len() - 1]);
        }
        let mut arguments = spine
            .values()
            .into_iter()
            .zip(self.typed.parameter_types(spine));
        let operand = |&param| match arguments.next() {
            None => self.program.unit(self.span),
            Some((argument, _)) if is_lazy && param == Operand::A => self.suspended(argument),
            Some((argument, ty)) => {
                let (value, machine) = (
                    self.value(argument),
                    self.machine(ty).filter(|_| param == Operand::Int),
                );
                self.through(
                    &machine.map_or(Vec::new(), |from| from.conversion(Machine::Tagged)),
                    value,
                )
            }
        };
        let operands: Vec<_> = primitive.params().iter().map(operand).collect();
        let call = self.program.call(primitive, &types, &operands, self.span);
        match primitive.is_action() {
            true => self.make(TermKind::Perform(call)),
            false => call,
        }
    }

    /// What a primitive gives, as a `ty`.
    fn result(&mut self, value: core::Term, result: Operand, ty: Ty) -> core::Term {
        match (result, self.machine(ty)) {
            (Operand::Unit, _) => self.then_unit(value),
            (Operand::Int, Some(machine)) => {
                self.through(&Machine::Tagged.conversion(machine), value)
            }
            _ => value,
        }
    }

    /// The `Int` with this value.
    pub(super) fn int(&mut self, value: i64) -> core::Term {
        let int = self.typed.types.con(TyCon::INT, &[]);
        self.machine_integer(value, int)
    }
}
