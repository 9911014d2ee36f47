//! The names that could stand at the cursor.

use std::collections::BTreeMap;

use sheer_index::{Completion, Kind, PLACEHOLDER};

use super::Facts;
use super::description::type_of;
use crate::infer::Survey;
use crate::library;
use crate::rename::Meaning;
use crate::symbols::Names;
use crate::syntax::ast::{Item, is_invented, is_operator};

impl<'a> Facts<'a> {
    pub(super) fn completions(
        self,
        offset: usize,
        mut survey: Option<&mut Survey>,
    ) -> Vec<Completion> {
        let before = &self.root.text()[..offset];
        let word = before.rsplit(|c: char| !c.is_alphanumeric() && !"_'.".contains(c));
        let qualifier = word.into_iter().next().and_then(qualifier_of);
        let line = before.rsplit('\n').next().unwrap_or_default();
        let words = line.trim_start_matches(['>', ' ']);
        if words.starts_with("import ") && !words.contains('(') {
            return modules_under(library::modules(), qualifier);
        }
        let cursor = self.root.span(offset..offset).start;
        let (names, aliases) = match self.importable(cursor) {
            Some(names) => (names, Vec::new()),
            None => (self.visible(qualifier), self.aliases(qualifier)),
        };
        let kinds = self.kinds_of_values();
        let is_offered =
            |name: &str| !is_invented(name) && !is_operator(name) && !name.contains(PLACEHOLDER);
        let names = names.into_iter().filter(|(name, _)| is_offered(name));
        let completion = |(name, meaning): (&str, Meaning)| Completion {
            name: name.into(),
            kind: self.kind(meaning, &kinds),
            ty: type_of(survey.as_deref_mut(), meaning)
                .zip(survey.as_deref_mut())
                .map(|(ty, survey)| survey.printer().show_implicitly(ty)),
        };
        names.map(completion).chain(aliases).collect()
    }

    /// What is in scope. Outside any expression or type, that is both namespaces.
    fn visible(self, qualifier: Option<&str>) -> BTreeMap<&'a str, Meaning> {
        let (symbols, here) = (&self.program.symbols, self.mentions.surroundings.as_ref());
        let top = self.mentions.top.iter();
        let tables: Vec<_> = top
            .flat_map(|top| top.tables_under(symbols, qualifier))
            .collect();
        let mut visible = BTreeMap::new();
        for names in tables.into_iter().rev() {
            visible.extend(entries(names, here.map(|here| here.is_type)));
        }
        let locals = here
            .filter(|_| qualifier.is_none())
            .map(|here| &here.locals);
        visible.extend(locals.into_iter().flatten().copied());
        visible
    }

    fn aliases(self, qualifier: Option<&str>) -> Vec<Completion> {
        let imports = self.units.last().into_iter().flat_map(|it| &it.imports);
        modules_under(imports.map(|(import, _)| import.alias), qualifier)
    }

    /// What a module offers, if the cursor is in the list of an import of it.
    fn importable(self, cursor: u32) -> Option<BTreeMap<&'a str, Meaning>> {
        let is_here = |item: &Item| match *item {
            Item::Value(_, span) | Item::Type(_, span, _) => sheer_index::touches(span, cursor),
            Item::Module(_) => false,
        };
        let mut imports = self.units.last()?.imports.iter();
        let (_, from) = imports.find(|it| it.0.items.unwrap_or_default().iter().any(is_here))?;
        Some(entries(&self.mentions.exports[from], None).collect())
    }
}

/// The types, the values, or both.
fn entries<'a>(
    names: &Names<'a>,
    is_type: Option<bool>,
) -> impl Iterator<Item = (&'a str, Meaning)> {
    let values = names.values.iter().filter(move |_| is_type != Some(true));
    let types = names.types.iter().filter(move |_| is_type != Some(false));
    let values = values.map(|(&name, &global)| (name, Meaning::Global(global)));
    values.chain(types.map(|(&name, &tycon)| (name, Meaning::Type(tycon))))
}

/// The `Data.Map` of `Data.Map.ins`, and of `f.Data.Map.ins`.
fn qualifier_of(word: &str) -> Option<&str> {
    let (mut qualifier, _) = word.rsplit_once('.')?;
    while !qualifier
        .split('.')
        .all(|part| part.starts_with(char::is_uppercase))
    {
        qualifier = qualifier.split_once('.')?.1;
    }
    Some(qualifier)
}

/// What follows `qualifier` in the names of some modules.
fn modules_under<'m>(
    modules: impl Iterator<Item = &'m str>,
    qualifier: Option<&str>,
) -> Vec<Completion> {
    let start = qualifier.map_or(String::new(), |qualifier| format!("{qualifier}."));
    let completion = |name: &str| Completion {
        name: name.into(),
        kind: Kind::Module,
        ty: None,
    };
    let rests = modules.filter_map(|module| module.strip_prefix(&start));
    rests.map(completion).collect()
}
