//! The top-level declarations of a module.

use rustc_hash::FxHashMap;
use sheer_source::Span;

use super::bindings::{Definition, components_among};
use super::{Renamer, require_distinct};
use crate::resolved::{
    Binding, Class, Constructor, Data, Expr, Head, Instance, Method, Module, Signature, Type,
    TypeKind,
};
use crate::symbols::{Flavour, Global, TyCon};
use crate::syntax::ast::{self, Decl, Ident};
use crate::{Outcome, error, graph, not_a_method, unsupported};

impl<'a> Renamer<'_, 'a> {
    pub(super) fn module(mut self, values: &[(Global, Definition<'a>)]) -> Outcome<Module<'a>> {
        let (syntax, type_count) = (self.syntax, self.symbols.tycons.len());
        let mut module = Module {
            id: self.top.module,
            synonyms: self.synonyms()?,
            data: self.each(&syntax.data, Self::data)?.into(),
            classes: self.each(&syntax.classes, Self::class)?.into(),
            instances: self.each(&syntax.instances, Self::instance)?.into(),
            defaults: (syntax.defaults.map(|listed| self.each(listed, Self::ty))).transpose()?,
            promoted: Vec::new(),
            primitives: Vec::new(),
            values: Vec::new(),
            unsigned: Vec::new(),
        };
        for &(_, name, ty) in &syntax.primitives {
            let global = self.symbols[module.id].defined.values[name.name];
            module.primitives.push((global, self.signature(ty)?));
        }
        self.values(values, &mut module)?;
        for (tycon, symbol) in self.symbols.tycons.iter().skip(type_count) {
            match symbol.flavour {
                Flavour::Tuple => module.data.push(self.tuple_declaration(tycon)),
                _ => module.promoted.push(tycon),
            }
        }
        Ok(module)
    }

    fn values(&mut self, all: &[(Global, Definition<'a>)], module: &mut Module<'a>) -> Outcome<()> {
        let unsigned: Vec<_> = (0..all.len())
            .filter(|&at| all[at].1.signature.is_none())
            .collect();
        let places: FxHashMap<_, _> = unsigned.iter().map(|&at| (all[at].0, at)).collect();
        let mut uses = Vec::new();
        for (global, definition) in all {
            self.dependencies.globals.clear();
            let signature = (definition.signature.map(|ty| self.signature(ty))).transpose()?;
            let value = self.body(definition.name, signature, |this| {
                this.right_side(definition)
            });
            (module.values).push((*global, self.binding(definition, signature, value)));
            let mentioned = self.dependencies.globals.iter();
            uses.push(
                mentioned
                    .filter_map(|one| places.get(one).copied())
                    .collect(),
            );
        }
        module.unsigned = components_among(&unsigned, &uses);
        Ok(())
    }

    /// The right side of a top-level binding or a method. After an error, it is a failure.
    fn body(
        &mut self,
        name: Ident<'a>,
        signature: Option<Signature<'a>>,
        rename: impl FnOnce(&mut Self) -> Outcome<Expr<'a>>,
    ) -> Expr<'a> {
        self.under_signature(signature, rename)
            .unwrap_or_else(|error| {
                self.errors.push(error);
                self.build(name.span).failure("this binding has an error")
            })
    }

    /// Leaves the parameters in scope.
    fn head(
        &mut self,
        head: ast::Head<'a>,
        result_kind: Option<ast::Type<'a>>,
    ) -> Outcome<Head<'a>> {
        let mut signatures = self.syntax.kind_signatures.iter();
        let signature = signatures.find(|one| one.0.name == head.name.name);
        Ok(Head {
            tycon: self.symbols[self.top.module].defined.types[head.name.name],
            name: head.name,
            params: self.bind_explicit(head.params)?,
            result_kind: result_kind.map(|kind| self.kind(kind)).transpose()?,
            kind_signature: signature.map(|one| self.kind(one.1)).transpose()?,
        })
    }

    /// In dependency order.
    fn synonyms(&mut self) -> Outcome<Vec<(Head<'a>, Type<'a>)>> {
        let (mut all, mut mentions) = (Vec::new(), Vec::new());
        for &(head, ty) in &self.syntax.synonyms {
            all.push(self.scoped(|this| Outcome::Ok((this.head(head, None)?, this.ty(ty)?)))?);
            mentions.push(std::mem::take(&mut self.dependencies.types));
        }
        let places: FxHashMap<_, _> = all.iter().map(|one| one.0.tycon).zip(0..).collect();
        let among = |types: &Vec<TyCon>| {
            types
                .iter()
                .filter_map(|one| places.get(one).copied())
                .collect()
        };
        let acyclic = |component: graph::Component| match all[component.members[0]] {
            (Head { name, .. }, _) if component.is_recursive => {
                let title = format!("the synonym `{}` is defined by itself", name.name);
                Err(error(title, name.span).with_hint("use a `newtype`"))
            }
            synonym => Ok(synonym),
        };
        let edges: Vec<_> = mentions.iter().map(among).collect();
        graph::components(&edges).into_iter().map(acyclic).collect()
    }

    fn data(&mut self, data: ast::Data<'a>) -> Outcome<Data<'a>> {
        let head = self.scoped(|this| this.head(data.head, data.kind))?;
        let constructor = |this: &mut Self, one| this.scoped(|this| this.constructor(head, one));
        Ok(Data {
            head,
            constructors: self.each(data.constructors, constructor)?,
            deriving: self.each(data.deriving, Self::ty)?,
        })
    }

    fn constructor(
        &mut self,
        head: Head<'a>,
        syntax: ast::Constructor<'a>,
    ) -> Outcome<Constructor<'a>> {
        let binders = match syntax.result {
            Some(result) if syntax.binders.is_empty() => {
                self.bind_implicit(&[syntax.context, syntax.fields, &[result]].concat())
            }
            Some(_) => self.bind_explicit(syntax.binders)?,
            None => {
                self.bring_into_scope(head.params);
                self.bind_explicit(syntax.binders)?
            }
        };
        let field = |this: &mut Self, field: ast::Type<'a>| match *field.kind {
            ast::TypeKind::Strict(inner) => this.ty(inner),
            _ => this.ty(field),
        };
        Ok(Constructor {
            binders,
            context: self.each(syntax.context, Self::ty)?,
            fields: self.each(syntax.fields, field)?,
            result: syntax.result.map(|ty| self.ty(ty)).transpose()?,
        })
    }

    /// `data (,) (a :: Type) (b :: Type) = (,) a b`, at any size.
    fn tuple_declaration(&self, tycon: TyCon) -> Data<'a> {
        let (symbol, build) = (&self.symbols[tycon], self.build(Span::NONE));
        let kind = Some(build.ty(TypeKind::Constructor(TyCon::TYPE)));
        let size = symbol.constructors[0].arity();
        let params = &*(self.arena).alloc_slice_fill_with(size, |_| self.type_binder("a", kind));
        let field = |index: usize| build.ty(TypeKind::Variable(params[index].variable));
        let constructor = Constructor {
            binders: &[],
            context: &[],
            fields: self.arena.alloc_slice_fill_with(size, field),
            result: None,
        };
        let head = Head {
            tycon,
            name: symbol.name,
            params,
            result_kind: None,
            kind_signature: None,
        };
        Data {
            head,
            constructors: self.slice(&[constructor]),
            deriving: &[],
        }
    }

    fn class(&mut self, class: ast::Class<'a>) -> Outcome<Class<'a>> {
        self.scoped(|this| {
            let head = this.head(class.head, None)?;
            let superclasses = this.each(class.superclasses, Self::ty)?;
            let (mut defaults, mut methods) = (method_bindings(class.body)?, Vec::new());
            for (index, (name, ty)) in ast::signatures(class.body).enumerate() {
                let signature = this.signature(ty)?;
                let default = defaults.iter().position(|one| one.name.name == name.name);
                let default = default.map(|place| defaults.remove(place).value);
                methods.push(Method {
                    global: this.symbols[head.tycon].functions[index],
                    signature,
                    default: default
                        .map(|value| this.body(name, Some(signature), |this| this.expr(value))),
                });
            }
            if let Some(stray) = defaults.first() {
                return Err(not_a_method(this.symbols, head.tycon, stray.name));
            }
            Ok(Class {
                head,
                superclasses,
                methods: this.slice(&methods),
            })
        })
    }

    fn instance(&mut self, instance: ast::Instance<'a>) -> Outcome<Instance<'a>> {
        let (binders, context, head) = match *instance.head.kind {
            ast::TypeKind::Quantified(_, binders, context, head) => (binders, context, head),
            _ => (&[][..], &[][..], instance.head),
        };
        if head.spine().1.len() > 1 {
            return Err(unsupported("multi-parameter type classes", head.span));
        }
        self.scoped(|this| {
            let binders = [this.bind_explicit(binders)?, this.bind_implicit(&[head])].concat();
            Ok(Instance {
                binders: this.slice(&binders),
                head: this.ty(head)?,
                context: this.each(context, Self::ty)?,
                methods: instance.body.map(|body| this.methods(body)).transpose()?,
            })
        })
    }

    fn methods(&mut self, body: &[Decl<'a>]) -> Outcome<&'a [Binding<'a>]> {
        self.each(
            &method_bindings(body)?,
            |this, ast::Binding { name, value, .. }| {
                let written = ast::signatures(body).find(|one| one.0.name == name.name);
                let signature = written.map(|one| this.signature(one.1)).transpose()?;
                Ok(Binding {
                    name,
                    signature,
                    value: this.body(name, signature, |this| this.expr(value)),
                    is_restricted: false,
                })
            },
        )
    }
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
            Decl::Signature(..) | Decl::Fixity(..) => {}
        }
    }
    require_distinct(bindings.iter().map(|binding| binding.name))?;
    Ok(bindings)
}
