//! The top-level declarations of a module, with their constructors, fields and methods.

use sheer_index::{Heading, Kind, encloses};
use sheer_source::{SourceFile, Sources};

use super::extent_of;
use crate::syntax::ast::{self, Decl, ExprKind, Ident, InstanceBody, is_invented};
use crate::syntax::free;

pub fn headings(sources: &Sources, root: &SourceFile, module: &ast::Module) -> Vec<Heading> {
    let mut all = Vec::new();
    for data in &module.data {
        let constructors = data.constructors.iter().map(|constructor| {
            let labels = constructor.labels.iter();
            let fields = labels.map(|&label| heading(label, Kind::Field, []));
            heading(constructor.name, Kind::Constructor, fields)
        });
        all.push(heading(data.head.name, Kind::Type, constructors));
    }
    all.extend((module.synonyms.iter()).map(|(head, _)| heading(head.name, Kind::Type, [])));
    for class in &module.classes {
        let methods = ast::signatures(class.body).map(|(name, _)| heading(name, Kind::Method, []));
        all.push(heading(class.head.name, Kind::Interface, methods));
    }
    for instance in &module.instances {
        let words: Vec<_> = sources
            .text(instance.head.span)
            .split_whitespace()
            .collect();
        let name = format!("instance {}", words.join(" "));
        let methods = match instance.body {
            InstanceBody::Written(body) => bindings(body),
            InstanceBody::Derived(_) => Vec::new(),
        };
        let kind = Kind::Method;
        let methods = methods.into_iter().map(|it| Heading { kind, ..it });
        all.push(heading(
            Ident::at(&name, instance.head.span),
            Kind::Interface,
            methods,
        ));
    }
    all.extend((module.foreigns.iter()).map(|it| heading(it.name, Kind::Function, [])));
    all.extend(bindings(&module.values));
    for heading in &mut all {
        heading.extent = (extent_of(module, heading.span).unwrap_or_default()).to(heading.extent);
    }
    all.retain(|heading| encloses(root.span(0..root.text().len()), heading.extent));
    all.sort_by_key(|heading| heading.span);
    all
}

fn heading(name: Ident, kind: Kind, children: impl IntoIterator<Item = Heading>) -> Heading {
    let children: Vec<_> = children.into_iter().collect();
    Heading {
        name: name.name.into(),
        kind,
        span: name.span,
        extent: (children.iter()).fold(name.span, |all, child| all.to(child.extent)),
        children,
    }
}

fn bindings(decls: &[Decl]) -> Vec<Heading> {
    let mut all = Vec::new();
    for decl in decls {
        match *decl {
            Decl::Value(ast::Binding { name, value, .. }) if !is_invented(name.name) => {
                let kind = match value.kind {
                    ExprKind::Function(_) => Kind::Function,
                    _ => Kind::Value,
                };
                let extent = name.span.to(value.span);
                all.push(Heading {
                    extent,
                    ..heading(name, kind, [])
                });
            }
            Decl::Pattern(pattern, _) => {
                let names = free::binders(pattern, &|_| &[]).into_iter();
                all.extend(names.map(|name| heading(name, Kind::Value, [])));
            }
            _ => {}
        }
    }
    all
}
