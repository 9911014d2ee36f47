//! Interned names, and suggestions for misspelt ones.

use std::ops::Index;
use std::sync::Arc;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

/// A string in a table of [`Names`]. Its order is that of interning, not of the alphabet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);
entity_impl!(Name, "name");

/// A table that holds each string once. Index it with a [`Name`] to get the string back.
#[derive(Clone, Debug, Default)]
pub struct Names {
    texts: PrimaryMap<Name, Arc<str>>,
    names: FxHashMap<Arc<str>, Name>,
}

impl Names {
    /// An empty table.
    pub fn new() -> Names {
        Names::default()
    }

    /// The one name for `text`.
    pub fn intern(&mut self, text: &str) -> Name {
        self.get(text).unwrap_or_else(|| {
            let text: Arc<str> = text.into();
            let name = self.texts.push(text.clone());
            self.names.insert(text, name);
            name
        })
    }

    /// The name for `text`, if it has been interned.
    pub fn get(&self, text: &str) -> Option<Name> {
        self.names.get(text).copied()
    }
}

impl Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.texts[name]
    }
}

/// The candidate that `name` is most likely a misspelling of, if any is close enough.
pub fn near_miss<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let limit = name.len() / 3;
    let lower = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|&other| other != name && other.len().abs_diff(name.len()) <= limit)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= limit)
        .min()
        .map(|(_, other)| other)
}

#[cfg(test)]
mod tests {
    use super::near_miss;

    #[test]
    fn only_close_names_are_suggested() {
        assert_eq!(near_miss("lenght", ["left", "length"]), Some("length"));
        assert_eq!(near_miss("x", ["y", "X"]), Some("X"));
        assert_eq!(near_miss("map", ["fold", "y"]), None);
    }
}
