//! The types of the primitives.

use super::{Builtin, Kind, Scope, Type, TypeNode, Types};
use crate::{Operand, Primitive};

impl Types {
    /// The type of a primitive.
    pub fn primitive(&mut self, primitive: Primitive) -> Type {
        let params = primitive.params().iter();
        let params: Vec<_> = params.map(|&param| self.operand(param)).collect();
        let result = self.operand(primitive.result());
        let function = self.function(&params, result);
        let kind = match primitive {
            Primitive::Run => self.kind_arrow(Kind::TYPE, Kind::TYPE),
            _ => Kind::TYPE,
        };
        let binders = u8::from(primitive.is_polymorphic()) + u8::from(primitive.has_region());
        (0..binders).fold(function, |body, _| {
            self.intern(TypeNode::Forall(kind, Scope(body)))
        })
    }

    /// The type that an operand spells, under the binders of the region and of `A`.
    pub(crate) fn operand(&mut self, operand: Operand) -> Type {
        let [a, region] = [0, 1].map(|index| self.intern(TypeNode::Bound(index, Kind::TYPE)));
        let (builtin, arguments) = match operand {
            Operand::A => return a,
            Operand::Unit => return Type::UNIT,
            Operand::Outcome => return self.outcome(0, Type::FROZEN),
            Operand::Computation => return self.computation(),
            Operand::EffectA => return self.function(&[Type::UNIT], a),
            Operand::PrinterA => return self.function(&[a], Type::TEXT),
            Operand::LazyA => (Builtin::Lazy, [a; 2]),
            Operand::GlobalActionA => (Builtin::Action, [Type::UNIT, a]),
            Operand::Texts => (Builtin::Array, [Type::TEXT; 2]),
            Operand::LocalRefA => (Builtin::LocalRef, [region, a]),
            Operand::LocalArrayA => (Builtin::LocalArray, [region, a]),
            Operand::FrozenArrayA => (Builtin::LocalArray, [Type::FROZEN, a]),
            _ if let Some(result) = operand.performed() => {
                (Builtin::Action, [region, self.operand(result)])
            }
            _ => (operand.builtin().expect("the rest are simple"), [a; 2]),
        };
        self.apply(Type::builtin(builtin), &arguments[..builtin.arity()])
    }

    /// `f region`, where `f` is bound that many binders further out.
    fn outcome(&mut self, index: u32, region: Type) -> Type {
        let kind = self.kind_arrow(Kind::TYPE, Kind::TYPE);
        let function = self.intern(TypeNode::Bound(index, kind));
        self.apply(function, &[region])
    }

    /// `forall s. Action s (f s)`
    fn computation(&mut self) -> Type {
        let region = self.intern(TypeNode::Bound(0, Kind::TYPE));
        let outcome = self.outcome(1, region);
        let action = self.apply(Type::ACTION, &[region, outcome]);
        self.intern(TypeNode::Forall(Kind::TYPE, Scope(action)))
    }
}
