//! Core's primitives. A polymorphic one takes its type as any other function here does.

use sheer_core::{Builtin, Kind, Operand, Primitive, Purity};
use sheer_source::Span;

use super::{Elaborator, Value};
use crate::Checking;
use crate::types::{Node, Type};

impl Elaborator<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, span: Span) -> Checking<Value> {
        let (parameter, var, a) = self.type_parameter("a", Kind::TYPE);
        let mut ty = self.operand(primitive.result(), a);
        for &operand in primitive.params().iter().rev() {
            let takes = self.operand(operand, a);
            ty = self.types.intern(Node::Function(takes, ty));
        }
        if !primitive.is_polymorphic() {
            return Ok(Value::Computed(
                self.program.call(primitive, &[], &[], span),
                ty,
            ));
        }
        let (a, takes) = (self.lower(a)?, self.lower(self.types.type_of(parameter))?);
        let body = self.program.call(primitive, &[a], &[], span);
        let term = self.program.fun(Purity::Impure, var, takes, body, span);
        Ok(Value::Computed(term, self.types.function(parameter, ty)?))
    }

    fn operand(&mut self, operand: Operand, a: Type) -> Type {
        let builtin = match operand.builtin() {
            Some(builtin) => builtin,
            None if operand == Operand::A => return a,
            None => return self.types.sum(Vec::new()),
        };
        let head = self.types.builtin(builtin);
        match self.kind_of_builtin(builtin) {
            Kind::TYPE => head,
            _ => self.types.intern(Node::Apply(head, a)),
        }
    }

    pub(super) fn kind_of_builtin(&self, builtin: Builtin) -> Kind {
        let kind = self
            .program
            .types
            .kind_of(sheer_core::Type::builtin(builtin));
        kind.expect("a built-in type has a kind")
    }
}
