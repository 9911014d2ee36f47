//! The heads of classes and instances, and the types of methods.

use super::{Body, Declarer, Instance, InstanceInfo, MethodInfo};
use crate::resolved::{self, Class, InstanceBody};
use crate::symbols::{Module, TyCon};
use crate::{Outcome, error, not_a_method};

impl<'a> Declarer<'a> {
    pub(super) fn class(&mut self, class: &Class<'a>) -> Outcome<()> {
        let superclasses = self.kinds().constraints(class.superclasses)?;
        let mut methods = Vec::new();
        for &syntax in class.methods {
            let ty = self.kinds().signature(syntax.signature)?;
            let default_type = syntax
                .default_signature
                .map(|one| self.kinds().signature(one))
                .transpose()?;
            methods.push(MethodInfo {
                syntax,
                ty,
                default_type,
            });
        }
        let (superclasses, methods) = (self.slice(&superclasses), self.slice(&methods));
        let info = &mut self.table.tycons[class.head.tycon];
        (info.superclasses, info.methods) = (superclasses, methods);
        info.dependencies = class.dependencies;
        Ok(())
    }

    pub(super) fn refuse_superclass_cycle(&mut self, class: &Class<'a>) -> Outcome<()> {
        let (tycon, name) = (class.head.tycon, class.head.name);
        if self
            .table
            .ancestors(&mut self.types, tycon)
            .contains(&tycon)
        {
            let title = format!("`{}` is its own superclass", name.name);
            return Err(error(title, name.span));
        }
        Ok(())
    }

    pub(super) fn instance(
        &mut self,
        module: &resolved::Module<'a>,
        syntax: &resolved::Instance<'a>,
    ) -> Outcome<()> {
        let (mut kinds, span) = (self.kinds(), syntax.head.span);
        let vars = kinds.bind(syntax.binders)?;
        let (head, context) = (
            kinds.constraint(syntax.head)?,
            kinds.constraints(syntax.context)?,
        );
        if self.types.has_quantifier(head) {
            let title = "the type of an instance cannot have a quantifier";
            return Err(error(title, span));
        }

        let class = self.types.split_constraint(head).0;
        if let TyCon::EQUAL | TyCon::CONJUNCTION = class {
            return Err(error("only a class can have an instance", span));
        }
        let body = match syntax.body {
            InstanceBody::Written(methods) => {
                let declared = &self.symbols[class].functions;
                let is_method = |name| {
                    declared
                        .iter()
                        .any(|&one| self.symbols[one].name.name == name)
                };
                if let Some(stray) = methods.iter().find(|method| !is_method(method.name.name)) {
                    return Err(not_a_method(self.symbols, class, stray.name));
                }
                Body::Written(methods)
            }
            InstanceBody::Derived(strategy) => self.derived_body(module, strategy, head, span)?,
        };
        self.add_instance(InstanceInfo {
            class,
            vars: self.slice(&vars),
            binders: syntax.binders,
            context: self.slice(&context),
            head,
            span,
            module: module.id,
            body,
            needs_check: matches!(body, Body::Stock),
        })
        .map(drop)
    }

    /// A program's instance takes the place of the library's, unless the compiler relies on that.
    pub(super) fn add_instance(&mut self, info: InstanceInfo<'a>) -> Outcome<Instance> {
        let (instance, duplicates) = self.table.instances.add(&mut self.types, info);
        let is_relied_on = self.types.last_head(info.head).is_some_and(|tycon| {
            use TyCon as T;
            matches!(
                tycon,
                T::INT | T::CHAR | T::DOUBLE | T::FLOAT | T::INTEGER | T::BOOL | T::LIST
            )
        });
        let own = &self.symbols[info.module];
        let clashes = |first: &InstanceInfo| {
            own.sees.contains(first.module)
                && (self.symbols[first.module].is_library == own.is_library
                    || (is_relied_on && first.module == Module::BASE))
        };
        let Some(first) = duplicates
            .into_iter()
            .map(|one| self.table[one])
            .find(clashes)
        else {
            return Ok(instance);
        };
        let title = format!(
            "there is already an instance `{}`",
            self.printer().show(info.head)
        );
        Err(match self.symbols[first.module].is_library {
            true => error(title, info.span).with_note("the library declares it"),
            false => error(title, info.span).with_label(first.span, "the first"),
        })
    }
}
