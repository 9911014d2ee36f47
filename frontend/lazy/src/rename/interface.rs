//! Import and export lists (Haskell 2010, sections 5.2 and 5.3).

use std::rc::Rc;

use super::scope::{Imported, TopLevel};
use crate::load::Unit;
use crate::symbols::{Global, ModuleSymbol, Names, Symbols, TyCon};
use crate::syntax::ast::{Ident, Import, Item};
use crate::{Outcome, error};

/// What a module offers to those that import it. Instances need no import.
pub struct Interface<'a> {
    is_library: bool,
    exports: Rc<Names<'a>>,
}

/// Enters a module into the symbols, and gives its scope. `interfaces` are those of earlier units.
pub fn import<'a>(
    symbols: &mut Symbols<'a>,
    unit: &Unit<'a>,
    interfaces: &[Interface<'a>],
) -> Outcome<TopLevel<'a>> {
    let imported = |&(import, from): &(Import<'a>, usize)| {
        Ok(Imported {
            alias: import.alias,
            is_qualified: import.is_qualified,
            names: selection(symbols, &import, &interfaces[from])?,
        })
    };
    let imports = unit.imports.iter().map(imported).collect::<Outcome<_>>()?;
    let module = symbols.modules.push(ModuleSymbol {
        name: unit.name,
        is_library: unit.is_library,
        defined: Names::default(),
    });
    Ok(TopLevel { module, imports })
}

fn selection<'a>(
    symbols: &Symbols<'a>,
    import: &Import<'a>,
    from: &Interface<'a>,
) -> Outcome<Rc<Names<'a>>> {
    let Some(items) = import.items else {
        return Ok(from.exports.clone());
    };
    let mut listed = Names::default();
    for &item in items {
        import_item(symbols, import, item, from, &mut listed)?;
    }
    if !import.is_hiding {
        return Ok(Rc::new(listed));
    }
    let Names {
        mut values,
        mut types,
    } = Names::clone(&from.exports);
    values.retain(|name, _| !listed.values.contains_key(name));
    types.retain(|name, _| !listed.types.contains_key(name));
    Ok(Rc::new(Names { values, types }))
}

fn import_item<'a>(
    symbols: &Symbols<'a>,
    import: &Import<'a>,
    item: Item<'a>,
    from: &Interface<'a>,
    listed: &mut Names<'a>,
) -> Outcome<()> {
    let (name, span) = match item {
        Item::Value(path, span) | Item::Type(path, span, _) => (path.name(), span),
        Item::Module(name) => return Err(error("expected a name to import", name.span)),
    };
    let (offered, is_value) = (&*from.exports, matches!(item, Item::Value(..)));
    // A `hiding` list may name a constructor without its type.
    if let Some(&global) = offered.values.get(name)
        && (is_value || import.is_hiding)
    {
        listed.values.insert(name, global);
        if is_value {
            return Ok(());
        }
    }
    match (item, offered.types.get(name)) {
        (Item::Type(_, _, members), Some(&tycon)) => {
            let is_offered = |name: &str, global| offered.values.get(name) == Some(&global);
            list_type(symbols, tycon, members, is_offered, listed)
        }
        _ if import.is_hiding => Ok(()),
        _ => {
            let whose = if from.is_library { "Sheer's " } else { "" };
            let title = format!("{whose}`{}` does not export `{name}`", import.module.name);
            let known = offered.values.keys().chain(offered.types.keys());
            Err(error(title, span).with_near_miss(name, known.copied()))
        }
    }
}

/// Adds a type or a class, with those of its constructors, fields or methods that are asked for.
fn list_type<'a>(
    symbols: &Symbols<'a>,
    tycon: TyCon,
    asked: Option<&[Ident<'a>]>,
    is_offered: impl Fn(&'a str, Global) -> bool,
    listed: &mut Names<'a>,
) -> Outcome<()> {
    let symbol = &symbols[tycon];
    listed.types.insert(symbol.name.name, tycon);
    let members: Vec<_> = (symbol.constructors.iter().map(|one| one.global))
        .chain(symbol.functions.iter().copied())
        .map(|global| (symbols[global].name.name, global))
        .filter(|&(name, global)| is_offered(name, global))
        .collect();
    let Some(asked) = asked else {
        listed.values.extend(members);
        return Ok(());
    };
    for name in asked {
        let Some(&member) = members.iter().find(|member| member.0 == name.name) else {
            let title = format!("`{}` is no part of `{}`", name.name, symbol.name.name);
            return Err(error(title, name.span));
        };
        listed.values.extend([member]);
    }
    Ok(())
}

/// The interface of a module whose definitions have been collected.
pub fn export<'a>(
    symbols: &Symbols<'a>,
    top: &TopLevel<'a>,
    items: Option<&[Item<'a>]>,
) -> Outcome<Interface<'a>> {
    let module = &symbols[top.module];
    let mut exports = Names::default();
    match items {
        None => exports.clone_from(&module.defined),
        Some(items) => {
            for &item in items {
                export_item(symbols, top, item, &mut exports)?;
            }
        }
    }
    Ok(Interface {
        is_library: module.is_library,
        exports: Rc::new(exports),
    })
}

fn export_item<'a>(
    symbols: &Symbols<'a>,
    top: &TopLevel<'a>,
    item: Item<'a>,
    listed: &mut Names<'a>,
) -> Outcome<()> {
    match item {
        Item::Value(path, span) => {
            let global = top.value(symbols, path, span, [].into_iter())?;
            listed.values.insert(path.name(), global);
        }
        Item::Type(path, span, members) => {
            let tycon = top.ty(symbols, path, span)?;
            list_type(symbols, tycon, members, |_, _| true, listed)?;
        }
        Item::Module(name) => {
            let module = &symbols[top.module];
            let imported = top.imports.iter().filter(|one| one.alias == name.name);
            let own = (module.name == name.name).then_some(&module.defined);
            for names in imported.map(|one| &*one.names).chain(own) {
                listed.values.extend(&names.values);
                listed.types.extend(&names.types);
            }
        }
    }
    Ok(())
}
