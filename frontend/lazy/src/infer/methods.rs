//! The methods and superclasses of instances.
//!
//! Each method of an instance is a top-level function. A default is inferred afresh for each
//! instance that takes it, so that it calls that instance's other methods directly.

use sheer_source::Diagnostic;

use super::expression::Elaborated;
use crate::Outcome;
use crate::checker::Checker;
use crate::declare::classes::method_bindings;
use crate::declare::signatures::is_explicit;
use crate::declare::values::signatures;
use crate::entities::{Definition, Global, Instance, Module, TyCon};
use crate::syntax::ast::{Expr, ExprKind, Ident};
use crate::typed::{Dict, Local};
use crate::types::{Quantifier, Scheme, Ty};

impl<'a> Checker<'a> {
    /// Checks the defaults of a module's classes, and the instances that it declares.
    pub(super) fn check_methods(&mut self, module: Module, errors: &mut Vec<Diagnostic>) {
        let classes = self.tycons.iter().filter(|(_, info)| info.module == module);
        for class in classes.map(|(class, _)| class).collect::<Vec<_>>() {
            for index in 0..self.tycons[class].methods.len() {
                errors.extend(
                    self.attempt(module, |c| c.check_default(class, index))
                        .err(),
                );
            }
        }
        let instances = self
            .instances
            .iter()
            .filter(|(_, info)| info.module == module);
        for instance in instances.map(|(instance, _)| instance).collect::<Vec<_>>() {
            errors.extend(
                self.attempt(module, |c| c.want_superclasses(instance))
                    .err(),
            );
            let is_derived = self.instances[instance].body.is_none();
            for index in self.methods_to_check(instance) {
                let global = self.implementation_of(instance, index);
                let error = self.attempt(module, |c| c.elaborate(global)).err();
                errors.extend(error.map(|error| match is_derived {
                    true => self.in_derived_code(error, instance),
                    false => error,
                }));
            }
        }
    }

    /// Those that the instance writes out, or for a derived one a method that visits every field.
    fn methods_to_check(&mut self, instance: Instance) -> Vec<usize> {
        let info = &self.instances[instance];
        let methods = self.tycons[info.class].methods.iter();
        let names: Vec<_> = methods
            .map(|method| self.globals[method.global].name.name)
            .collect();
        let written: Vec<_> = match info.body {
            Some(body) => method_bindings(body)
                .into_iter()
                .flatten()
                .map(|b| b.name.name)
                .collect(),
            None if info.needs_check => vec![
                "==",
                "compare",
                "showsPrec",
                "readsPrec",
                "minBound",
                "range",
                "fmap",
                "foldr",
                "traverse",
            ],
            None => Vec::new(),
        };
        (0..names.len())
            .filter(|&index| written.contains(&names[index]))
            .collect()
    }

    fn check_default(&mut self, class: TyCon, index: usize) -> Outcome<()> {
        let method = self.tycons[class].methods[index];
        if let Some(default) = method.default {
            let ty = self.type_of(method.global)?;
            let scheme = self
                .types
                .scheme(Quantifier::Forall, ty)
                .expect("a method is overloaded");
            self.skolemise(scheme, true, |checker, ty| {
                checker.method_body(default.value, method.global, ty)
            })?;
        }
        Ok(())
    }

    fn method_body(&mut self, body: Expr<'a>, method: Global, ty: Ty) -> Elaborated<'a> {
        self.check_signed(
            body,
            ty,
            self.globals[method].signature.is_some_and(is_explicit),
        )
    }

    /// The top-level function for one method of an instance.
    pub fn implementation_of(&mut self, instance: Instance, index: usize) -> Global {
        let info = &self.instances[instance];
        if let Some(&known) = info.implementations.get(&index) {
            return known;
        }
        let class = &self.tycons[info.class];
        let method = class.methods[index];
        let ty = self.types.substitute(method.ty, class.params, &[info.ty]);
        let ty = self
            .types
            .quantify(Quantifier::Forall, info.vars, info.context, ty);
        let owner = self
            .types
            .head(info.ty)
            .map_or("any", |head| self.tycons[head].name.name);
        let name = Ident {
            name: self.arena.alloc_str(&format!(
                "{}_{owner}",
                self.globals[method.global].name.name
            )),
            span: info.span,
        };
        let global = self.add_global(name, Definition::Implementation(instance, index));
        self.globals[global].ty = Some(ty);
        self.instances[instance]
            .implementations
            .insert(index, global);
        global
    }

    /// The right side of that function, whose type is `ty`.
    pub(super) fn implementation(
        &mut self,
        instance: Instance,
        index: usize,
        ty: Ty,
    ) -> Elaborated<'a> {
        let info = &self.instances[instance];
        let (vars, context) = (info.vars, info.context);
        let body = match self.types.scheme(Quantifier::Forall, ty) {
            Some(scheme) if !vars.is_empty() || !context.is_empty() => scheme.body,
            _ => ty,
        };
        let scheme = Scheme {
            quantifier: Quantifier::Forall,
            vars,
            context,
            body,
        };
        self.skolemise(&scheme, true, |checker, ty| {
            checker.method_of(instance, index, ty)
        })
    }

    fn method_of(&mut self, instance: Instance, index: usize, ty: Ty) -> Elaborated<'a> {
        let (decls, info) = (self.instance_body(instance)?, &self.instances[instance]);
        let class = &self.tycons[info.class];
        let (method, build) = (class.methods[index], self.build(info.span));
        let name = self.globals[method.global].name.name;
        if let Some(binding) = method_bindings(decls)?
            .into_iter()
            .find(|one| one.name.name == name)
        {
            self.here.module = info.module;
            let signature = decls
                .iter()
                .flat_map(signatures)
                .find(|one| one.0.name == name);
            return match signature.map(|one| one.1) {
                Some(written) if is_explicit(written) => {
                    self.check(build.expr(ExprKind::Annotated(binding.value, written)), ty)
                }
                Some(written) => {
                    let (build, anything) =
                        (self.build(written.span), build.call("undefined", &[]));
                    self.check(build.expr(ExprKind::Annotated(anything, written)), ty)?;
                    self.check(binding.value, ty)
                }
                None => self.check(binding.value, ty),
            };
        }
        let Some(default) = method.default else {
            let message = format!("No instance nor default method for class operation {name}");
            return self.check(
                build.expr(ExprKind::Missing(self.arena.alloc_str(&message))),
                ty,
            );
        };
        let names = info.vars.iter().map(|&var| self.types[var].name);
        let rigid: Vec<_> = names
            .filter_map(|name| self.type_variables.get(name))
            .collect();
        let head = self.types.substitute(info.ty, info.vars, &rigid);
        self.here.module = class.module;
        self.type_variables.restore(0);
        self.type_variables
            .bind(self.types[class.params[0]].name, head);
        self.method_body(default.value, method.global, ty)
    }

    fn want_superclasses(&mut self, instance: Instance) -> Outcome<()> {
        let info = &self.instances[instance];
        let (class, context, span) = (&self.tycons[info.class], info.context, info.span);
        let needed = self
            .types
            .substitute_all(class.superclasses, class.params, &[info.ty]);
        let params: Vec<_> = context.iter().map(|&given| self.give(given)).collect();
        let dicts: Vec<_> = needed.into_iter().map(|one| self.want(one, span)).collect();
        self.instances[instance].superclasses = Some((self.slice(&params), self.slice(&dicts)));
        Ok(())
    }

    /// A variable for each constraint of an instance's context, and from them its superclasses.
    pub fn superclasses(&mut self, instance: Instance) -> Outcome<(&'a [Local], &'a [Dict])> {
        if self.instances[instance].superclasses.is_none() {
            self.at_top_of(Module::BASE, |checker| checker.want_superclasses(instance))?;
            self.finish()?;
        }
        Ok(self.instances[instance]
            .superclasses
            .expect("they have been found"))
    }
}
