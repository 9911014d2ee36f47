//! What a name means: in nested local scopes, and at the top level of a module.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::bindings::Owner;
use crate::symbols::{Global, Module, Names, Role, Symbols, TyCon, Variable};
use crate::syntax::ast::{Ident, Path, is_invented};
use crate::syntax::fixity::Fixity;
use crate::{Outcome, error, library};

#[derive(Clone, Copy)]
pub struct LocalName {
    pub variable: Variable,
    pub fixity: Fixity,
    /// Its binding, if a block binds it and not a pattern.
    pub owner: Option<Owner>,
}

/// Names in nested scopes.
pub struct Environment<'a, T> {
    visible: FxHashMap<&'a str, T>,
    shadowed: Vec<(&'a str, Option<T>)>,
}

impl<T> Default for Environment<'_, T> {
    fn default() -> Self {
        let (visible, shadowed) = Default::default();
        Environment { visible, shadowed }
    }
}

impl<'a, T: Copy> Environment<'a, T> {
    pub fn get(&self, name: &str) -> Option<T> {
        self.visible.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.keys().copied()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&'a str, T)> {
        self.visible.iter().map(|(&name, &meaning)| (name, meaning))
    }

    pub fn bind(&mut self, name: &'a str, meaning: T) {
        let earlier = self.visible.insert(name, meaning);
        self.shadowed.push((name, earlier));
    }

    pub fn mark(&self) -> usize {
        self.shadowed.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for (name, meaning) in self.shadowed.drain(mark..).rev() {
            match meaning {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(name),
            };
        }
    }
}

/// The top-level scope of a module. Its own definitions hide what it imports.
pub struct TopLevel<'a> {
    pub module: Module,
    pub imports: Vec<Imported<'a>>,
}

pub struct Imported<'a> {
    pub module: Module,
    pub alias: &'a str,
    pub is_qualified: bool,
    pub names: Rc<Names<'a>>,
}

impl Imported<'_> {
    fn is_under(&self, qualifier: Option<&str>) -> bool {
        qualifier.map_or(!self.is_qualified, |one| one == self.alias)
    }
}

/// Picks the values or the types out of a table.
type Namespace<'a, T> = for<'n> fn(&'n Names<'a>) -> &'n FxHashMap<&'a str, T>;

enum Unresolved<'a> {
    Absent,
    Ambiguous(&'a str, &'a str),
}

impl<'a> TopLevel<'a> {
    pub fn find_value(&self, symbols: &Symbols<'a>, path: Path<'a>) -> Option<Global> {
        self.find(symbols, path, |names| &names.values).ok()
    }

    pub fn find_type(&self, symbols: &Symbols<'a>, path: Path<'a>) -> Option<TyCon> {
        self.find(symbols, path, |names| &names.types).ok()
    }

    /// The `locals` serve only for a hint.
    pub fn value(
        &self,
        symbols: &Symbols<'a>,
        path: Path<'a>,
        span: Span,
        locals: impl Iterator<Item = &'a str>,
    ) -> Outcome<Global> {
        self.lookup(symbols, path, span, |names| &names.values, locals)
    }

    pub fn ty(&self, symbols: &Symbols<'a>, path: Path<'a>, span: Span) -> Outcome<TyCon> {
        self.lookup(symbols, path, span, |names| &names.types, [].into_iter())
    }

    /// All that is in scope, under one name or another.
    pub fn tables<'s>(&'s self, symbols: &'s Symbols<'a>) -> impl Iterator<Item = &'s Names<'a>> {
        let imported = self.imports.iter().map(|import| &*import.names);
        imported.chain([&symbols[self.module].defined])
    }

    /// The tables of what may be written after `qualifier`, or with none.
    pub fn tables_under<'s>(
        &'s self,
        symbols: &'s Symbols<'a>,
        qualifier: Option<&'s str>,
    ) -> impl Iterator<Item = &'s Names<'a>> {
        let own = &symbols[self.module];
        let own = (qualifier.is_none_or(|one| one == own.name)).then_some(&own.defined);
        let imports = self.imports.iter().filter(move |it| it.is_under(qualifier));
        own.into_iter().chain(imports.map(|import| &*import.names))
    }

    /// The labels that the `..` of `C {..}` may stand for.
    pub fn labels(&self, symbols: &Symbols<'a>, constructor: Path<'a>) -> &'a [Ident<'a>] {
        match self
            .find_value(symbols, constructor)
            .map(|global| symbols[global].role)
        {
            Some(Role::Constructor(tycon, index)) => symbols[tycon].constructors[index].labels,
            _ => &[],
        }
    }

    fn find<T: Copy + Eq>(
        &self,
        symbols: &Symbols<'a>,
        path: Path<'a>,
        space: Namespace<'a, T>,
    ) -> Result<T, Unresolved<'a>> {
        let (module, qualifier) = match path {
            Path::Library(_) => (&symbols[Module::BASE], None),
            Path::Qualified(qualifier, _) => (&symbols[self.module], Some(qualifier)),
            _ => (&symbols[self.module], None),
        };
        if qualifier.is_none_or(|qualifier| qualifier == module.name)
            && let Some(&own) = space(&module.defined).get(path.name())
        {
            return Ok(own);
        }
        let found = (self.imports.iter())
            .filter(|import| import.is_under(qualifier))
            .filter_map(|import| Some((*space(&import.names).get(path.name())?, import)));
        let insists = |(_, import): &(T, &Imported)| {
            let from = &symbols[import.module];
            !(from.is_library && library::yields(from.name, path.name()))
        };
        only(found.clone()).or_else(|why| only(found.filter(insists)).map_err(|_| why))
    }

    fn lookup<T: Copy + Eq>(
        &self,
        symbols: &Symbols<'a>,
        path: Path<'a>,
        span: Span,
        space: Namespace<'a, T>,
        locals: impl Iterator<Item = &'a str>,
    ) -> Outcome<T> {
        self.find(symbols, path, space).map_err(|why| match why {
            Unresolved::Absent => {
                let tables = self.tables(symbols).map(space);
                let known = tables.flat_map(|table| table.keys().copied());
                self.not_in_scope(path, span, known.chain(locals))
            }
            Unresolved::Ambiguous(first, second) => {
                let name = path.name();
                error(format!("`{path}` is ambiguous"), span)
                    .with_note(format!("it could be `{first}.{name}` or `{second}.{name}`"))
            }
        })
    }

    fn not_in_scope(
        &self,
        path: Path<'a>,
        span: Span,
        known: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let absent = error(format!("`{path}` is not in scope"), span);
        if let Path::Qualified(qualifier, _) = path {
            if self.imports.iter().all(|import| import.alias != qualifier) {
                return absent.with_note(format!("no module is imported as `{qualifier}`"));
            }
        } else if let Some(module) = library::exporter(path.name()) {
            return absent.with_hint(format!("import it from `{module}`"));
        }
        absent.with_near_miss(path.name(), known.filter(|name| !is_invented(name)))
    }
}

/// The one thing that some imports bring.
fn only<'i, 'a: 'i, T: Eq>(
    mut found: impl Iterator<Item = (T, &'i Imported<'a>)>,
) -> Result<T, Unresolved<'a>> {
    let first = found.next().ok_or(Unresolved::Absent)?;
    match found.find(|other| other.0 != first.0) {
        Some(other) => Err(Unresolved::Ambiguous(first.1.alias, other.1.alias)),
        None => Ok(first.0),
    }
}
