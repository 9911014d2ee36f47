//! Which calls full laziness may move. A function or an action is better left where the optimiser sees
//! it applied, and a list where it sees it consumed.

use sheer_core::{self as core, Var};

use super::Lowering;
use super::full_laziness::{Call, Maker};
use crate::machine::Machine;
use crate::symbols::{Flavour, TyCon};
use crate::typed::{Item, Spine};
use crate::types::{Node, Quantifier, Ty};

impl<'a> Lowering<'a> {
    /// Notes that `term` is a call of `item`, which `callee` holds.
    pub(super) fn note_call(
        &mut self,
        term: core::Term,
        item: Item,
        callee: Var,
        spine: &Spine<'a>,
    ) {
        let (ty, types) = (self.typed.definitions[&item].ty, &mut self.typed.types);
        let (vars, mut result) = match types.scheme(Quantifier::Forall, ty) {
            Some(scheme) => (scheme.vars, scheme.body),
            None => (&[][..], ty),
        };
        let (mut params, given) = (Vec::new(), spine.types());
        for _ in spine.values() {
            let Some((param, rest)) = types.arrow(result) else {
                return;
            };
            params.push(param);
            result = rest;
        }
        if matches!(types.node(result), Node::Var(_))
            && spine.dicts().is_empty()
            && !params.iter().any(|&param| types.mentions(param, result))
        {
            self.calls.insert(term, Call::Failure);
        } else if self.is_fully_lazy && !params.is_empty() && given.len() == vars.len() {
            let result = types.substitute(result, vars, &given);
            // A type that only a class tells of is seldom a function or a list.
            let is_overloaded =
                matches!(types.node(result), Node::Var(_)) && !spine.dicts().is_empty();
            let symbols = self.cx.symbols;
            let maker = match item {
                Item::Global(global) if symbols[symbols[global].module].is_fully_lazy => {
                    Maker::Program
                }
                Item::Global(global)
                    if matches!(symbols[global].name.name, "++" | "unpackOnto") =>
                {
                    Maker::Append
                }
                _ => Maker::Library,
            };
            let call = self
                .call_giving(result, Call::Stream { callee, maker })
                .or(is_overloaded.then_some(Call::Value));
            self.calls.extend(call.map(|call| (term, call)));
        }
    }

    /// What a call of that type is. If it gives a list, it is `stream`.
    fn call_giving(&mut self, ty: Ty, stream: Call) -> Option<Call> {
        let tycon = self.typed.types.head(ty)?;
        match self.cx.symbols[tycon].flavour {
            _ if matches!(tycon, TyCon::ARROW | TyCon::IO | TyCon::ST) => None,
            Flavour::Newtype | Flavour::Class => None,
            _ if self.is_linear(tycon) => Some(stream),
            _ if self.is_scalar(tycon) => Some(Call::Scalar),
            Flavour::Tuple => {
                let parts = self.typed.types.spine(ty).1;
                let is_value = |part| {
                    matches!(
                        self.call_giving(part, stream),
                        Some(Call::Value | Call::Scalar)
                    )
                };
                parts.into_iter().any(is_value).then_some(Call::Value)
            }
            _ => Some(Call::Value),
        }
    }

    /// Whether a type is a number, a character or an enumeration.
    fn is_scalar(&self, tycon: TyCon) -> bool {
        let constructors = self.cx.declarations[tycon].constructors;
        let is_enumeration = !constructors.is_empty()
            && constructors.iter().all(|info| info.fields.is_empty())
            && self.cx.symbols[tycon].flavour != Flavour::Tuple;
        is_enumeration
            || matches!(
                tycon,
                TyCon::INTEGER | TyCon::DOUBLE | TyCon::FLOAT | TyCon::BOOL
            )
            || Machine::of(tycon, self.cx.int_bits).is_some()
    }

    /// Whether a type is shaped like a list: it is recursive, and no constructor branches.
    fn is_linear(&mut self, tycon: TyCon) -> bool {
        let types = &mut self.typed.types;
        let branches = self.cx.declarations[tycon].constructors.iter().map(|info| {
            let fields = info.fields.iter();
            fields.filter(|&&ty| types.head(ty) == Some(tycon)).count()
        });
        branches.max() == Some(1)
    }
}
