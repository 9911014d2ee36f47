//! Import and export lists (Haskell 2010, sections 5.2 and 5.3).

use std::rc::Rc;

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use sheer_source::Span;

use super::scope::{Imported, TopLevel};
use crate::load::Unit;
use crate::symbols::{Global, Module, ModuleSymbol, Names, Symbols, TyCon};
use crate::syntax::ast::{Ident, Import, Item, Path, is_invented};
use crate::{Outcome, error};

/// What a module offers to those that import it, beside all the instances that it sees.
pub struct Interface<'a> {
    pub module: Module,
    pub exports: Rc<Names<'a>>,
}

/// Enters a module into the symbols, and gives its scope. `interfaces` are those of earlier units.
pub fn import<'a>(
    symbols: &mut Symbols<'a>,
    unit: &Unit<'a>,
    interfaces: &[Interface<'a>],
) -> Outcome<TopLevel<'a>> {
    let imported = |&(import, from): &(Import<'a>, usize)| {
        Ok(Imported {
            module: interfaces[from].module,
            alias: import.alias,
            is_qualified: import.is_qualified,
            names: selection(symbols, unit, &import, &interfaces[from])?,
        })
    };
    let imports: Vec<_> = unit.imports.iter().map(imported).collect::<Outcome<_>>()?;
    let mut sees = EntitySet::new();
    sees.insert(symbols.modules.next_key());
    sees.extend(
        imports
            .iter()
            .flat_map(|one| symbols[one.module].sees.iter()),
    );
    let module = symbols.modules.push(ModuleSymbol {
        name: unit.name,
        is_library: unit.is_library,
        is_fully_lazy: !unit.is_library && !unit.syntax.has_extension("NoFullLaziness"),
        defined: Names::default(),
        sees,
    });
    Ok(TopLevel { module, imports })
}

fn selection<'a>(
    symbols: &Symbols<'a>,
    unit: &Unit<'a>,
    import: &Import<'a>,
    from: &Interface<'a>,
) -> Outcome<Rc<Names<'a>>> {
    let Some(items) = import.items else {
        return Ok(from.exports.clone());
    };
    let mut listed = Names::default();
    for &item in items {
        let outcome = import_item(symbols, import, item, from, &mut listed);
        if unit.syntax.salvage.is_none() {
            outcome?;
        }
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
            let whose = if symbols[from.module].is_library {
                "Sheer's "
            } else {
                ""
            };
            let title = format!("{whose}`{}` does not export `{name}`", import.module.name);
            let known = offered.values.keys().chain(offered.types.keys());
            Err(error(title, span)
                .with_near_miss(name, known.copied().filter(|name| !is_invented(name))))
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

/// Nothing imports the main module, so its exports need only be in scope.
pub fn check_main_exports<'a>(
    symbols: &Symbols<'a>,
    top: &TopLevel<'a>,
    items: &[Item<'a>],
) -> Outcome<()> {
    items.iter().try_for_each(|&item| match item {
        Item::Value(path, span) => top.value(symbols, path, span, [].into_iter()).map(drop),
        Item::Type(path, span, _) => top.ty(symbols, path, span).map(drop),
        Item::Module(_) => Ok(()),
    })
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
                let mut listed = Names::default();
                let span = export_item(symbols, top, item, &mut listed)?;
                add_exports(&mut exports.values, listed.values, span)?;
                add_exports(&mut exports.types, listed.types, span)?;
            }
        }
    }
    Ok(Interface {
        module: top.module,
        exports: Rc::new(exports),
    })
}

fn add_exports<'a, T: Copy + Eq>(
    exports: &mut FxHashMap<&'a str, T>,
    more: FxHashMap<&'a str, T>,
    span: Span,
) -> Outcome<()> {
    let clashes = more.into_iter().filter(|&(name, entity)| {
        exports
            .insert(name, entity)
            .is_some_and(|other| other != entity)
    });
    match clashes.map(|clash| clash.0).min() {
        Some(name) => Err(error(
            format!("two different things are exported as `{name}`"),
            span,
        )),
        None => Ok(()),
    }
}

/// Lists what an item exports, and gives its span.
fn export_item<'a>(
    symbols: &Symbols<'a>,
    top: &TopLevel<'a>,
    item: Item<'a>,
    listed: &mut Names<'a>,
) -> Outcome<Span> {
    match item {
        Item::Value(path, span) => {
            listed
                .values
                .insert(path.name(), top.value(symbols, path, span, [].into_iter())?);
            Ok(span)
        }
        Item::Type(path, span, members) => {
            let is_in_scope = |name: &str, global| {
                top.tables(symbols)
                    .any(|names| names.values.get(name) == Some(&global))
            };
            list_type(
                symbols,
                top.ty(symbols, path, span)?,
                members,
                is_in_scope,
                listed,
            )?;
            Ok(span)
        }
        Item::Module(name) => export_module(symbols, top, name, listed).map(|()| name.span),
    }
}

/// `module M` exports what is in scope both as `M.x` and as `x`.
fn export_module<'a>(
    symbols: &Symbols<'a>,
    top: &TopLevel<'a>,
    name: Ident<'a>,
    listed: &mut Names<'a>,
) -> Outcome<()> {
    let module = &symbols[top.module];
    let imported = top.imports.iter().filter(|one| one.alias == name.name);
    let own = (module.name == name.name).then_some((&module.defined, false));
    let tables: Vec<_> = imported
        .map(|one| (&*one.names, one.is_qualified))
        .chain(own)
        .collect();
    if tables.is_empty() {
        return Err(error(
            format!("no module is imported as `{}`", name.name),
            name.span,
        ));
    }
    for (names, is_qualified) in tables {
        let Names {
            mut values,
            mut types,
        } = names.clone();
        values.retain(|name, &mut global| {
            !is_invented(name)
                && (!is_qualified || top.find_value(symbols, Path::Plain(name)) == Some(global))
        });
        types.retain(|name, &mut tycon| {
            !is_qualified || top.find_type(symbols, Path::Plain(name)) == Some(tycon)
        });
        add_exports(&mut listed.values, values, name.span)?;
        add_exports(&mut listed.types, types, name.span)?;
    }
    Ok(())
}
