//! The heads of classes and instances, and the types of methods.

use super::{Declarer, Instance, InstanceInfo, MethodInfo};
use crate::resolved::{self, Class};
use crate::symbols::Module;
use crate::{Outcome, error, not_a_method};

impl<'a> Declarer<'a> {
    pub(super) fn class(&mut self, class: &Class<'a>) -> Outcome<()> {
        let superclasses = self.kinds().constraints(class.superclasses)?;
        let mut methods = Vec::new();
        for &syntax in class.methods {
            let ty = self.kinds().signature(syntax.signature)?;
            methods.push(MethodInfo { syntax, ty });
        }
        let (superclasses, methods) = (self.slice(&superclasses), self.slice(&methods));
        let info = &mut self.table.tycons[class.head.tycon];
        (info.superclasses, info.methods) = (superclasses, methods);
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
        module: Module,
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
        let instance = self.add_instance(InstanceInfo {
            class,
            vars: self.slice(&vars),
            binders: syntax.binders,
            context: self.slice(&context),
            head,
            span,
            module,
            methods: syntax.methods,
            needs_check: syntax.methods.is_none(),
        })?;
        let Some(methods) = syntax.methods else {
            return self.require_derivable(instance);
        };
        let declared = &self.symbols[class].functions;
        let is_method = |name| {
            declared
                .iter()
                .any(|&one| self.symbols[one].name.name == name)
        };
        match methods.iter().find(|method| !is_method(method.name.name)) {
            Some(stray) => Err(not_a_method(self.symbols, class, stray.name)),
            None => Ok(()),
        }
    }

    pub(super) fn add_instance(&mut self, info: InstanceInfo<'a>) -> Outcome<Instance> {
        let added = self.table.instances.add(&mut self.types, info);
        added.map_err(|first| {
            let title = format!(
                "there is already an instance `{}`",
                self.printer().show(info.head)
            );
            let (report, first) = (error(title, info.span), self.table[first]);
            match self.symbols[first.module].is_library {
                true => report.with_note("the library declares it"),
                false => report.with_label(first.span, "the first"),
            }
        })
    }
}
