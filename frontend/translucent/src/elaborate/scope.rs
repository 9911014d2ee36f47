//! What each name stands for. Terms and types have a namespace each.

use rustc_hash::FxHashMap;
use sheer_core::Kind;
use sheer_source::Diagnostic;

use crate::Checking;
use crate::syntax::Word;
use crate::types::{Path, Type};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Level {
    Value,
    Type,
}

/// A transparent definition (rule ABBREV') stands for its right side.
#[derive(Clone, Copy)]
pub enum Meaning {
    Value(Path),
    Type(Type, Kind),
}

#[derive(Default)]
pub struct Scope<'a> {
    visible: FxHashMap<(Level, &'a str), Meaning>,
    /// Each name in scope, innermost last, with what it hides.
    stack: Vec<((Level, &'a str), Option<Meaning>)>,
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
        let key = match meaning {
            Meaning::Value(_) => (Level::Value, name),
            Meaning::Type(..) => (Level::Type, name),
        };
        self.stack.push((key, self.visible.insert(key, meaning)));
    }

    pub fn value(&self, name: Word<'a>) -> Checking<Path> {
        match self.visible.get(&(Level::Value, name.text)) {
            Some(&Meaning::Value(path)) => Ok(path),
            _ => Err(self.unbound(Level::Value, name)),
        }
    }

    pub fn ty(&self, name: Word<'a>) -> Checking<(Type, Kind)> {
        match self.visible.get(&(Level::Type, name.text)) {
            Some(&Meaning::Type(ty, kind)) => Ok((ty, kind)),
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
