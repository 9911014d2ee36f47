//! Classes and instances.

use super::{Meaning, Renamer, misplaced_default, require_distinct};
use crate::resolved::{Binding, Class, Dependency, Head, Instance, InstanceBody, Method};
use crate::syntax::ast::{self, Decl, Ident, Path, Strategy};
use crate::{Outcome, error, not_a_method};

impl<'a> Renamer<'_, 'a> {
    pub(super) fn class(&mut self, class: ast::Class<'a>) -> Outcome<Class<'a>> {
        self.scoped(|this| {
            let head = this.head(class.head, None)?;
            Ok(Class {
                head,
                superclasses: this.each(class.superclasses, Self::ty)?,
                dependencies: this.each(class.dependencies, |this, sides| {
                    this.dependency(head, sides)
                })?,
                methods: this.class_methods(head, class.body)?,
            })
        })
    }

    fn dependency(&mut self, head: Head<'a>, sides: [&[Ident<'a>]; 2]) -> Outcome<Dependency<'a>> {
        let place = |this: &mut Self, name: Ident<'a>| {
            let place = head.params.iter().position(|param| param.name == name.name);
            let title = || format!("`{}` is not a parameter of `{}`", name.name, head.name.name);
            let place = place.ok_or_else(|| error(title(), name.span))?;
            let meaning = Meaning::TypeVariable(head.params[place].variable);
            this.mention(Path::Plain(name.name), name.span, meaning);
            Ok(place)
        };
        Ok(Dependency {
            determining: self.each(sides[0], place)?,
            determined: self.each(sides[1], place)?,
        })
    }

    fn class_methods(&mut self, head: Head<'a>, body: &[Decl<'a>]) -> Outcome<&'a [Method<'a>]> {
        let (mut defaults, mut methods) = (method_bindings(body)?, Vec::new());
        let mut default_types: Vec<_> = default_signatures(body).collect();
        for (index, (name, ty)) in ast::signatures(body).enumerate() {
            let default = defaults
                .extract_if(.., |one| one.name.name == name.name)
                .next();
            let default_type = default_types
                .extract_if(.., |one| default.is_some() && one.0.name == name.name)
                .next();
            let signature = self.signature(ty)?;
            let default_signature = default_type.map(|one| self.signature(one.1)).transpose()?;
            let scope = default_signature.or(Some(signature));
            methods.push(Method {
                global: self.symbols[head.tycon].functions[index],
                signature,
                default: default.map(|one| self.body(name, scope, |this| this.expr(one.value))),
                default_signature,
            });
        }
        match (defaults.first(), default_types.first()) {
            (Some(stray), _) => Err(not_a_method(self.symbols, head.tycon, stray.name)),
            (_, Some(stray)) => Err(super::lacks_binding("default signature", stray.0)),
            _ => Ok(self.slice(&methods)),
        }
    }

    pub(super) fn instance(&mut self, instance: ast::Instance<'a>) -> Outcome<Instance<'a>> {
        let (binders, context, head) = match *instance.head.kind {
            ast::TypeKind::Quantified(_, binders, context, head) => (binders, context, head),
            _ => (&[][..], &[][..], instance.head),
        };
        let mut types = [&[head], context].concat();
        if let ast::InstanceBody::Derived(Strategy::Via(via)) = instance.body {
            types.push(via);
        }
        self.scoped(|this| {
            let binders = [this.bind_explicit(binders)?, this.bind_implicit(&types)].concat();
            Ok(Instance {
                binders: this.slice(&binders),
                head: this.ty(head)?,
                context: this.each(context, Self::ty)?,
                body: match instance.body {
                    ast::InstanceBody::Written(body) => {
                        InstanceBody::Written(this.instance_methods(body)?)
                    }
                    ast::InstanceBody::Derived(strategy) => {
                        InstanceBody::Derived(strategy.try_map(|via| this.ty(via))?)
                    }
                },
            })
        })
    }

    fn instance_methods(&mut self, body: &[Decl<'a>]) -> Outcome<&'a [Binding<'a>]> {
        if let Some((name, _)) = default_signatures(body).next() {
            return Err(misplaced_default(name));
        }
        self.each(
            &method_bindings(body)?,
            |this, ast::Binding { name, value, .. }| {
                let written = ast::signatures(body).find(|one| one.0.name == name.name);
                let signature = written.map(|one| this.signature(one.1)).transpose()?;
                let value = this.body(name, signature, |this| this.expr(value));
                Ok(Binding {
                    name,
                    signature,
                    value,
                    is_restricted: false,
                })
            },
        )
    }
}

fn default_signatures<'a>(body: &[Decl<'a>]) -> impl Iterator<Item = (Ident<'a>, ast::Type<'a>)> {
    body.iter().filter_map(|decl| match *decl {
        Decl::DefaultSignature(name, ty) => Some((name, ty)),
        _ => None,
    })
}

/// The bindings in the body of a class or an instance.
fn method_bindings<'a>(body: &[Decl<'a>]) -> Outcome<Vec<ast::Binding<'a>>> {
    let mut bindings = Vec::new();
    for decl in body {
        match *decl {
            Decl::Value(binding) => bindings.push(binding),
            Decl::Pattern(pattern, _) => {
                return Err(error("a method is not bound by a pattern", pattern.span));
            }
            Decl::Signature(..) | Decl::DefaultSignature(..) | Decl::Fixity(..) => {}
        }
    }
    require_distinct(bindings.iter().map(|binding| binding.name))?;
    Ok(bindings)
}
