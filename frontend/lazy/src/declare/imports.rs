//! Import and export lists.

use std::rc::Rc;

use sheer_source::{Diagnostic, Span};

use crate::checker::Checker;
use crate::entities::{Global, Imported, Names, TyCon};
use crate::syntax::ast::{Ident, Import, Item};
use crate::{Outcome, error, library};

impl<'a> Checker<'a> {
    /// A library module sees the base, and a program sees the Prelude unless it says how.
    pub(super) fn import_all(&mut self, imports: &[Import<'a>]) -> Outcome<()> {
        let info = &self.modules[self.here.module];
        let name = if info.is_library {
            library::BASE
        } else {
            "Prelude"
        };
        let is_implicit = imports.iter().all(|import| import.module.name != name)
            && !info.extensions.contains(&"NoImplicitPrelude");
        if !info.is_library
            && let Some(unknown) = imports.iter().find(|one| !library::has(one.module.name))
        {
            return Err(unknown_module(unknown.module));
        }
        let span = Span::NONE;
        let implicit = is_implicit.then_some(Import {
            module: Ident { name, span },
            is_qualified: false,
            alias: name,
            is_hiding: false,
            items: None,
        });
        let mut all = implicit.iter().chain(imports);
        all.try_for_each(|import| self.import(import))
    }

    fn import(&mut self, import: &Import<'a>) -> Outcome<()> {
        let module = self.load(import.module)?;
        let mut names = self.modules[module].exports.clone();
        if let Some(items) = import.items {
            let mut listed = Names::default();
            for &item in items {
                self.import_item(import, item, &names, &mut listed)?;
            }
            if import.is_hiding {
                let Names { values, types } = Rc::make_mut(&mut names);
                values.retain(|name, _| !listed.values.contains_key(name));
                types.retain(|name, _| !listed.types.contains_key(name));
            } else {
                names = Rc::new(listed);
            }
        }
        self.modules[self.here.module].imports.push(Imported {
            alias: import.alias,
            is_qualified: import.is_qualified,
            names,
        });
        Ok(())
    }

    fn import_item(
        &self,
        import: &Import<'a>,
        item: Item<'a>,
        offered: &Names<'a>,
        listed: &mut Names<'a>,
    ) -> Outcome<()> {
        let (name, span) = match item {
            Item::Value(path, span) | Item::Type(path, span, _) => (path.name(), span),
            Item::Module(name) => return Err(error("expected a name to import", name.span)),
        };
        let value = offered.values.get(name);
        if let Some(&global) = value.filter(|_| import.is_hiding || matches!(item, Item::Value(..)))
        {
            listed.values.insert(name, global);
            if matches!(item, Item::Value(..)) {
                return Ok(());
            }
        }
        match (item, offered.types.get(name)) {
            (Item::Type(_, _, members), Some(&tycon)) => {
                let is_offered = |name: &str, global| offered.values.get(name) == Some(&global);
                self.list_type(tycon, members, &is_offered, listed)
            }
            _ if import.is_hiding => Ok(()),
            _ => {
                let title = format!("Sheer's `{}` does not export `{name}`", import.module.name);
                let known = offered.values.keys().chain(offered.types.keys());
                Err(error(title, span).with_near_miss(name, known.copied()))
            }
        }
    }

    /// Adds a type or a class, with those of its constructors, fields or methods that are asked for.
    fn list_type(
        &self,
        tycon: TyCon,
        asked: Option<&[Ident<'a>]>,
        is_offered: &dyn Fn(&str, Global) -> bool,
        listed: &mut Names<'a>,
    ) -> Outcome<()> {
        let info = &self.tycons[tycon];
        listed.types.insert(info.name.name, tycon);
        let defined = &self.modules[info.module].defined.values;
        let labels = info.constructors.iter().flat_map(|one| one.labels());
        let members: Vec<_> = (info.constructors.iter().map(|one| one.global))
            .chain(info.methods.iter().map(|method| method.global))
            .chain(labels.map(|label| defined[label.name]))
            .map(|global| (self.globals[global].name.name, global))
            .filter(|&(name, global)| is_offered(name, global))
            .collect();
        let Some(asked) = asked else {
            listed.values.extend(members);
            return Ok(());
        };
        for name in asked {
            let Some(&member) = members.iter().find(|member| member.0 == name.name) else {
                let title = format!("`{}` is no part of `{}`", name.name, info.name.name);
                return Err(error(title, name.span));
            };
            listed.values.extend([member]);
        }
        Ok(())
    }

    pub(super) fn exports(&mut self, items: Option<&[Item<'a>]>) -> Outcome<Names<'a>> {
        let Some(items) = items else {
            return Ok(self.modules[self.here.module].defined.clone());
        };
        let mut listed = Names::default();
        for &item in items {
            match item {
                Item::Value(path, span) => {
                    let global = self.lookup_global(path, span)?;
                    listed.values.insert(path.name(), global);
                }
                Item::Type(path, span, members) => {
                    let tycon = self.lookup_type(path, span)?;
                    self.list_type(tycon, members, &|_, _| true, &mut listed)?;
                }
                Item::Module(name) => {
                    let info = &self.modules[self.here.module];
                    let imported = info.imports.iter().filter(|one| one.alias == name.name);
                    let own = (info.name == name.name).then_some(&info.defined);
                    for names in imported.map(|one| &*one.names).chain(own) {
                        listed.values.extend(&names.values);
                        listed.types.extend(&names.types);
                    }
                }
            }
        }
        Ok(listed)
    }
}

fn unknown_module(name: Ident) -> Diagnostic {
    error(
        format!("the module `{}` is not supported", name.name),
        name.span,
    )
    .with_note("a program is one module, and imports only from Sheer's own library")
    .with_near_miss(name.name, library::modules())
}
