//! The types of top-level names. That of a signature is worked out when it is first needed.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::resolved::Signature;
use crate::symbols::{Global, Role, TyCon};
use crate::syntax::ast::Ident;
use crate::typed::Group;
use crate::types::{Node, Quantifier, Ty, TyVar};
use crate::{Outcome, error};

#[derive(Default)]
pub struct Globals<'a> {
    pub signatures: SecondaryMap<Global, Option<Signature<'a>>>,
    pub types: SecondaryMap<Global, Option<Ty>>,
    /// The groups of those that are being inferred.
    pub groups: FxHashMap<Global, Group>,
}

impl<'a> Checker<'a> {
    pub fn type_of(&mut self, global: Global) -> Outcome<Ty> {
        if let Some(known) = self.globals.types[global] {
            return Ok(known);
        }
        let (symbol, declarations) = (&self.cx.symbols[global], self.cx.declarations);
        let ty = match (symbol.role, self.globals.signatures[global]) {
            (Role::Constructor(tycon, index), _) => declarations[tycon].constructors[index].ty,
            (Role::Method(class, index), _) => {
                declarations.method_type(&mut self.types, class, index)
            }
            (Role::Selector(tycon), _) => self.selector_type(tycon, symbol.name)?,
            (_, Some(signature)) => self.kinds().signature(signature)?,
            (_, None) => return Err(error("this binding needs a signature", symbol.name.span)),
        };
        self.globals.types[global] = Some(ty);
        Ok(ty)
    }

    fn selector_type(&mut self, tycon: TyCon, label: Ident<'a>) -> Outcome<Ty> {
        let infos = self.cx.declarations[tycon].constructors;
        let mut owners = infos.iter().zip(&self.cx.symbols[tycon].constructors);
        let owner = owners.find_map(|(info, symbol)| Some((info, symbol.field_of(label.name)?)));
        let (info, index) = owner.expect("a constructor has the field");
        let (record, field) = (self.types.con(tycon, info.results), info.fields[index]);
        let [visible, needed] = [record, field].map(|ty| self.types.leaf_nodes(&[ty]));
        let (vars, hidden): (Vec<TyVar>, Vec<_>) =
            (info.vars.iter()).partition(|&&var| visible.contains(&Node::Var(var)));
        if hidden.iter().any(|&var| needed.contains(&Node::Var(var))) {
            let title = format!(
                "`{}` cannot be used as a function, because its type is hidden",
                label.name
            );
            return Err(error(title, label.span).with_hint("match on the constructor instead"));
        }
        let function = self.types.function(&[record], field);
        Ok(self
            .types
            .quantify(Quantifier::Forall, &vars, &[], function))
    }
}
