//! The names at the top level of a module that the renamer has no need to look up.

use sheer_index::Role;

use super::{Meaning, Mentions};
use crate::load::Unit;
use crate::rename::interface::Interface;
use crate::rename::scope::TopLevel;
use crate::resolved::{self, TypeKind};
use crate::symbols::{Global, Symbols, TyCon};
use crate::syntax::ast::{self, Decl, Ident, InstanceBody, Item, Path};

impl<'a> Mentions<'a> {
    pub(in crate::rename) fn top_level(
        &mut self,
        symbols: &Symbols<'a>,
        top: TopLevel<'a>,
        unit: &Unit<'a>,
        interfaces: &[Interface<'a>],
        resolved: &resolved::Module<'a>,
    ) {
        if let Some(name) = unit.syntax.name {
            self.add(name, Meaning::Module(top.module), Role::Definition);
        }
        for &item in unit.syntax.exports.unwrap_or_default() {
            let find = |path| (top.find_value(symbols, path), top.find_type(symbols, path));
            self.item(symbols, item, find);
        }
        for (import, from) in &unit.imports {
            let Interface { module, exports } = &interfaces[*from];
            self.exports.insert(*from, exports.clone());
            self.add(import.module, Meaning::Module(*module), Role::Use);
            for &item in import.items.unwrap_or_default() {
                self.item(symbols, item, |path| {
                    let (value, ty) = (
                        exports.values.get(path.name()),
                        exports.types.get(path.name()),
                    );
                    (value.copied(), ty.copied())
                });
            }
        }
        self.definitions(symbols, &top, &unit.syntax);
        for (syntax, instance) in unit.syntax.instances.iter().zip(&resolved.instances) {
            if let (InstanceBody::Written(body), &TypeKind::Constructor(class)) =
                (syntax.body, instance.head.spine().0.kind)
            {
                self.methods(symbols, class, body);
            }
        }
        self.top = Some(top);
    }

    /// An entry of an import or export list.
    fn item(
        &mut self,
        symbols: &Symbols<'a>,
        item: Item<'a>,
        find: impl Fn(Path<'a>) -> (Option<Global>, Option<TyCon>),
    ) {
        let (Item::Value(path, span) | Item::Type(path, span, _)) = item else {
            return;
        };
        let name = Ident::at(path.name(), span);
        match (item, find(path)) {
            (Item::Type(.., members), (_, Some(tycon))) => {
                self.add(name, Meaning::Type(tycon), Role::Use);
                for &member in members.unwrap_or_default() {
                    self.member(symbols, tycon, member, Role::Use);
                }
            }
            (_, (Some(global), _)) => self.add(name, Meaning::Global(global), Role::Use),
            _ => {}
        }
    }

    fn definitions(&mut self, symbols: &Symbols<'a>, top: &TopLevel<'a>, syntax: &ast::Module<'a>) {
        let defined = &symbols[top.module].defined;
        let value = |name: &str| defined.values.get(name).map(|&one| Meaning::Global(one));
        let ty = |name: &str| defined.types.get(name).map(|&one| Meaning::Type(one));
        for &global in defined.values.values() {
            self.add(
                symbols[global].name,
                Meaning::Global(global),
                Role::Definition,
            );
        }
        for &tycon in defined.types.values() {
            self.add(symbols[tycon].name, Meaning::Type(tycon), Role::Definition);
            for &label in symbols[tycon]
                .constructors
                .iter()
                .flat_map(|one| one.labels)
            {
                self.member(symbols, tycon, label, Role::Declaration);
            }
        }
        let mut named = Vec::new();
        named.extend(
            ast::signatures(&syntax.values)
                .map(|one| (one.0, value(one.0.name), Role::Declaration)),
        );
        named.extend(
            (syntax.kind_signatures.iter()).map(|one| (one.0, ty(one.0.name), Role::Declaration)),
        );
        let bodies = syntax.classes.iter().map(|class| class.body);
        for (name, _) in bodies.chain([&syntax.values[..]]).flat_map(ast::fixities) {
            named.extend(
                [value(name.name), ty(name.name)].map(|meaning| (name, meaning, Role::Use)),
            );
        }
        for (name, meaning, role) in named {
            meaning
                .into_iter()
                .for_each(|meaning| self.add(name, meaning, role));
        }
        for class in &syntax.classes {
            self.methods(symbols, defined.types[class.head.name.name], class.body);
        }
    }

    /// The body of a class or of one of its instances.
    fn methods(&mut self, symbols: &Symbols<'a>, class: TyCon, body: &[Decl<'a>]) {
        for decl in body {
            let (names, role) = match decl {
                Decl::Value(binding) => (std::slice::from_ref(&binding.name), Role::Definition),
                Decl::Signature(names, _) => (*names, Role::Declaration),
                Decl::DefaultSignature(name, _) => (std::slice::from_ref(name), Role::Use),
                Decl::Fixity(..) | Decl::Pattern(..) => continue,
            };
            for &name in names {
                self.member(symbols, class, name, role);
            }
        }
    }

    fn member(&mut self, symbols: &Symbols<'a>, owner: TyCon, name: Ident<'a>, role: Role) {
        if let Some(global) = symbols.member(owner, name.name) {
            self.add(name, Meaning::Global(global), role);
        }
    }
}
