//! The methods and superclasses of instances.
//!
//! Each method of an instance is a top-level function. A default is inferred afresh for each
//! instance that takes it, so that it calls that instance's other methods directly.

use super::Driver;
use crate::Outcome;
use crate::declare::{Body, Instance, InstanceInfo, MethodInfo};
use crate::derive::{self, Stock};
use crate::infer::rules::{Checker, Elaborated};
use crate::resolved::{self, Binding, ExprKind};
use crate::symbols::{Module, TyCon};
use crate::typed::{Definition, Dict, Item, Local};
use crate::types::{Quantifier, Scheme, Ty};

impl<'a> Driver<'a> {
    /// Checks the defaults of a module's classes, and the instances that it declares.
    pub(super) fn check_methods(&mut self, module: &resolved::Module<'a>) {
        for class in &module.classes {
            let methods = self.cx.declarations[class.head.tycon].methods.iter();
            for &method in methods.filter(|one| one.syntax.default.is_some()) {
                let outcome =
                    self.attempt(|checker| check_default(checker, class.head.tycon, method));
                self.report(outcome);
            }
        }
        let instances = self.cx.declarations.instances.all.iter();
        for (instance, info) in instances.filter(|(_, info)| info.module == module.id) {
            let outcome = self.want_superclasses(instance);
            self.report(outcome);
            for index in 0..self.cx.declarations[info.class].methods.len() {
                if self.is_checked_eagerly(info, index) {
                    let outcome = self.elaborate(Item::Implementation(instance, index));
                    self.report(outcome);
                }
            }
        }
    }

    fn method_name(&self, info: &InstanceInfo, index: usize) -> &'a str {
        let symbols = self.cx.symbols;
        symbols[symbols[info.class].functions[index]].name.name
    }

    fn written(&self, info: &InstanceInfo<'a>, index: usize) -> Option<Binding<'a>> {
        let name = self.method_name(info, index);
        let Body::Written(methods) = info.body else {
            return None;
        };
        methods.iter().copied().find(|one| one.name.name == name)
    }

    /// All that may not check are. Of a stock instance, a method that visits every field will do.
    fn is_checked_eagerly(&self, info: &InstanceInfo<'a>, index: usize) -> bool {
        match Stock::of(self.cx.symbols, info.class) {
            Some(stock) if info.needs_check => {
                stock.principal_method() == self.method_name(info, index)
            }
            _ if matches!(info.body, Body::Coerced(_)) => true,
            _ => {
                self.written(info, index).is_some()
                    || self.cx.declarations[info.class].methods[index]
                        .default_type
                        .is_some()
            }
        }
    }

    /// Where the code of a method that is not written out stands.
    pub(super) fn module_of_method(&self, instance: Instance, index: usize) -> Module {
        let info = &self.cx.declarations[instance];
        match self.written(info, index) {
            Some(_) => info.module,
            None => self.cx.symbols[info.class].module,
        }
    }

    pub(super) fn implementation(
        &mut self,
        instance: Instance,
        index: usize,
    ) -> Outcome<Definition<'a>> {
        let (cx, info) = (self.cx, &self.cx.declarations[instance]);
        let (name, written) = (self.method_name(info, index), self.written(info, index));
        let types = &mut self.checker.types;
        let derived = match info.body {
            Body::Stock => derive::method(cx, types, instance, name)?,
            _ => None,
        };
        let scheme = Scheme {
            quantifier: Quantifier::Forall,
            vars: info.vars,
            context: info.context,
            body: cx.declarations.method_at(types, info.head, index),
        };
        let ty = types.quantify(scheme.quantifier, scheme.vars, scheme.context, scheme.body);
        let method = cx.declarations[info.class].methods[index].syntax;
        let body = |checker: &mut Checker<'a>, skolems: &[Ty], ty| match (
            written,
            derived,
            method.default,
        ) {
            (Some(binding), ..) => {
                checker.type_variables.bind(info.binders, skolems);
                check_written(checker, binding, ty)
            }
            (_, Some(value), _) => checker.check(value, ty),
            _ if let Body::Coerced(representation) = info.body => {
                let tables = (&mut checker.types, &mut checker.type_variables);
                let value =
                    derive::coerced_method(cx, tables, info, skolems, representation, index)?;
                checker.check(value, ty)
            }
            (.., Some(default)) => {
                let head = checker.types.substitute(info.head, info.vars, skolems);
                let arguments = checker.types.split_constraint(head).1;
                (checker.type_variables).bind(cx.declarations[info.class].binders, &arguments);
                match method.default_signature {
                    Some(signature) => checker.check(
                        cx.builder(info.span)
                            .expr(ExprKind::Annotated(default, signature)),
                        ty,
                    ),
                    None => checker.check_signed(default, ty, method.scoped()),
                }
            }
            _ => {
                let message = format!("No instance nor default method for class operation {name}");
                checker.check(cx.builder(info.span).failure(&message), ty)
            }
        };
        let term = self.attempt(|checker| checker.skolemise(&scheme, body))?;
        Ok(Definition { ty, term })
    }

    fn want_superclasses(&mut self, instance: Instance) -> Outcome<()> {
        let (declarations, info) = (self.cx.declarations, &self.cx.declarations[instance]);
        let found = self.attempt(|checker| {
            let needed = declarations.superclasses_of(&mut checker.types, info.head);
            let params: Vec<_> = info
                .context
                .iter()
                .map(|&given| checker.give(given))
                .collect();
            let dicts: Vec<_> = needed
                .into_iter()
                .map(|one| checker.want(one, info.span))
                .collect();
            Ok((checker.terms.slice(&params), checker.terms.slice(&dicts)))
        })?;
        self.superclasses.insert(instance, found);
        Ok(())
    }

    /// A variable for each constraint of an instance's context, and from them its superclasses.
    pub fn superclasses(&mut self, instance: Instance) -> Outcome<(&'a [Local], &'a [Dict])> {
        if !self.superclasses.contains_key(&instance) {
            self.checker.module = self.cx.declarations[instance].module;
            self.want_superclasses(instance)?;
            self.solve_residual(Module::BASE)?;
        }
        Ok(self.superclasses[&instance])
    }
}

fn check_default<'a>(
    checker: &mut Checker<'a>,
    class: TyCon,
    method: MethodInfo<'a>,
) -> Elaborated<'a> {
    let (ty, default) = (
        checker.type_of(method.syntax.global)?,
        method.syntax.default.expect("it has one"),
    );
    let scheme = checker
        .types
        .scheme(Quantifier::Forall, ty)
        .expect("a method is overloaded");
    let body = method.default_type.unwrap_or(scheme.body);
    checker.skolemise(&Scheme { body, ..*scheme }, |checker, skolems, ty| {
        (checker.type_variables).bind(checker.cx.declarations[class].binders, skolems);
        checker.check_signed(default, ty, method.syntax.scoped())
    })
}

/// A signature in an instance must be at least as general as the method's type.
fn check_written<'a>(checker: &mut Checker<'a>, binding: Binding<'a>, ty: Ty) -> Elaborated<'a> {
    let Some(signature) = binding.signature else {
        return checker.check(binding.value, ty);
    };
    let build = checker.cx.builder(signature.ty.span);
    let annotated = |value| build.expr(ExprKind::Annotated(value, signature));
    if !signature.scoped().is_empty() {
        return checker.check(annotated(binding.value), ty);
    }
    checker.check(annotated(build.call("undefined", &[])), ty)?;
    checker.check(binding.value, ty)
}
