//! The types that a program shares with units in other languages.

use sheer_core::{self as core, Exports, TypeNode};
use sheer_source::with_stack;

use super::Emitter;
use crate::term::Linkage;
use crate::types::{Binder, Origin, Shape, Type};

impl<'a> Emitter<'a, '_> {
    /// Gives imported names their meanings in Core, and makes `list` the one that units share.
    pub(super) fn share(&mut self, linkage: &Linkage<'a>) {
        if linkage.variables.is_empty() && linkage.exported.is_none() {
            return;
        }
        self.variables.clone_from(&linkage.variables);
        for (&variable, &ty) in &linkage.types {
            match self.program.types[ty] {
                TypeNode::Var(var) => drop(self.translations.variables.insert(variable, var)),
                _ => drop(self.translations.closed.insert(variable, ty)),
            }
        }
        let var = self.program.fresh_type_var("a", core::Kind::TYPE);
        let element = self.program.types.var(var);
        let list = self.program.list_type(element);
        let list = self.program.types.lambda(&[var], list);
        let unit = self.types.unit();
        let own = self.types.list_type(unit).application();
        (self.translations.closed).extend(own.map(|(variable, _)| (variable, list)));
    }

    /// What a file of this type offers.
    pub(super) fn exports(&mut self, file: Type<'a>) -> Exports {
        let mut types = Vec::new();
        self.type_members("", file, &mut types);
        let (record, hidden) = (self.ty(file), Vec::new());
        Exports {
            record,
            types,
            hidden,
        }
    }

    fn type_members(
        &mut self,
        prefix: &str,
        module: Type<'a>,
        found: &mut Vec<(String, core::Type)>,
    ) {
        let Shape::Record(fields) = self.types.resolve(module).shape else {
            return;
        };
        for field in fields {
            let (name, ty) = (field.label.text, self.types.settle(field.ty));
            if let Some(denoted) = self.denoted(ty) {
                found.push((format!("{prefix}{name}"), denoted));
            } else if ty.summary.holds_types {
                with_stack(|| self.type_members(&format!("{prefix}{name}."), ty, found));
            }
        }
    }

    /// The type or type constructor that a value of type `ty` is, if it is one.
    fn denoted(&mut self, ty: Type<'a>) -> Option<core::Type> {
        match ty.shape {
            Shape::Singleton(denoted) => Some(self.ty(denoted)),
            Shape::Bind(Binder::Functor, [_], _) => {
                let (parameter, function) = self.types.open(ty, 0, Origin::Parameter);
                let (domain, _, result) = function.arrow();
                let Shape::Singleton(_) = domain.shape else {
                    return None;
                };
                let (body, vars) = (self.denoted(result)?, self.type_variables(parameter));
                Some(self.program.types.lambda(&vars, body))
            }
            _ => None,
        }
    }
}
