//! What each name stands for. Terms and types have a namespace each.

use rustc_hash::FxHashMap;
use sheer_core::Kind;
use sheer_source::Diagnostic;

use super::recovery::already_reported;
use crate::Checking;
use crate::syntax::{Binding, Word};
use crate::types::{Path, Type};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Level {
    Value,
    Type,
}

impl From<Binding<'_>> for Level {
    fn from(binding: Binding) -> Level {
        match binding {
            Binding::Value(_) => Level::Value,
            Binding::Type(..) => Level::Type,
        }
    }
}

/// What a name means, unless its binding is broken.
type Entry = Option<Meaning>;

/// A transparent definition (rule ABBREV') stands for its right side.
#[derive(Clone, Copy)]
pub enum Meaning {
    Value(Path),
    Type(Type, Kind),
}

#[derive(Default)]
pub struct Scope<'a> {
    visible: FxHashMap<(Level, &'a str), Entry>,
    /// Each name in scope, innermost last, with what it hides.
    stack: Vec<((Level, &'a str), Option<Entry>)>,
}

impl<'a> Scope<'a> {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn leave(&mut self, depth: usize) {
        while self.stack.len() > depth
            && let Some((key, hidden)) = self.stack.pop()
        {
            self.visible.remove(&key);
            self.visible.extend(hidden.map(|hidden| (key, hidden)));
        }
    }

    pub fn bind(&mut self, name: &'a str, meaning: Meaning) {
        let level = match meaning {
            Meaning::Value(_) => Level::Value,
            Meaning::Type(..) => Level::Type,
        };
        self.enter((level, name), Some(meaning));
    }

    pub fn bind_broken(&mut self, name: &'a str, level: Level) {
        self.enter((level, name), None);
    }

    fn enter(&mut self, key: (Level, &'a str), entry: Entry) {
        self.stack.push((key, self.visible.insert(key, entry)));
    }

    pub fn is_broken(&self, name: &str) -> bool {
        matches!(self.visible.get(&(Level::Value, name)), Some(None))
    }

    pub fn value(&self, name: Word<'a>) -> Checking<Path> {
        match self.visible.get(&(Level::Value, name.text)) {
            Some(&Some(Meaning::Value(path))) => Ok(path),
            Some(None) => Err(already_reported()),
            _ => Err(self.unbound(Level::Value, name)),
        }
    }

    pub fn ty(&self, name: Word<'a>) -> Checking<(Type, Kind)> {
        match self.visible.get(&(Level::Type, name.text)) {
            Some(&Some(Meaning::Type(ty, kind))) => Ok((ty, kind)),
            Some(None) => Err(already_reported()),
            _ => Err(self.unbound(Level::Type, name)),
        }
    }

    fn unbound(&self, sort: Level, Word { text, span }: Word<'a>) -> Diagnostic {
        let (noun, other, other_noun) = match sort {
            Level::Value => ("value", Level::Type, "type"),
            Level::Type => ("type", Level::Value, "value"),
        };
        let error = Diagnostic::error(format!("no {noun} named `{text}` is in scope")).at(span);
        if self.visible.contains_key(&(other, text)) {
            return error.with_note(format!("`{text}` is a {other_noun}"));
        }
        let alike = self.visible.keys().filter(|key| key.0 == sort);
        error.with_near_miss(text, alike.map(|key| key.1))
    }
}
