//! The top-level declarations of a module.

use rustc_hash::FxHashMap;
use sheer_source::Span;

use super::Renamer;
use super::bindings::components_among;
use super::definitions::Definition;
use crate::resolved::{Constructor, Data, Deriving, Expr, Head, Module, Signature, Type, TypeKind};
use crate::symbols::{Flavour, Global, TyCon};
use crate::syntax::ast::{self, Ident, Strategy};
use crate::{Outcome, error, graph};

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
            derives_any_class: syntax.has_extension("DeriveAnyClass"),
            promoted: Vec::new(),
            foreigns: Vec::new(),
            values: Vec::new(),
            unsigned: Vec::new(),
        };
        for &ast::Foreign {
            is_primitive,
            entity,
            name,
            ty,
        } in &syntax.foreigns
        {
            let global = self.symbols[module.id].defined.values[name.name];
            module.foreigns.push((
                global,
                self.signature(ty)?,
                (!is_primitive).then_some(entity),
            ));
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
    pub(super) fn body(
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
    pub(super) fn head(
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
            context: self.scoped(|this| {
                this.bring_into_scope(head.params);
                this.each(data.context, Self::ty)
            })?,
            deriving: self.each(data.deriving, |this, one| {
                this.scoped(|this| this.deriving(head, one))
            })?,
        })
    }

    fn deriving(&mut self, head: Head<'a>, syntax: ast::Deriving<'a>) -> Outcome<Deriving<'a>> {
        self.bring_into_scope(head.params);
        let binders = match syntax.strategy {
            Strategy::Via(via) => self.bind_implicit(&[syntax.class, via]),
            _ => self.bind_implicit(&[syntax.class]),
        };
        Ok(Deriving {
            binders,
            strategy: syntax.strategy.try_map(|via| self.ty(via))?,
            class: self.ty(syntax.class)?,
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
            ast::TypeKind::Marked(_, inner) => this.ty(inner),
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
            context: &[],
            deriving: &[],
        }
    }
}
