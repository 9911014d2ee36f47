//! The top-level bindings of the Core: a worklist, and in the end their dependency order.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, Binding, Program, TermKind, Type, Var};

use crate::declare::Instance;
use crate::graph;
use crate::symbols::TyCon;
use crate::typed::{Item, Local};
use crate::types::{Package, Ty};

/// What a top-level binding defines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Main,
    Item(Item),
    Dictionary(Instance),
    /// Makes a dictionary of that class from a suspended one.
    Proxy(TyCon),
    /// The dictionary of `Typeable` for a ground type, and the tag in it.
    Typeable(Ty),
    Tag(Ty),
    Package(Package),
    Floated(Local),
}

struct Entry {
    key: Key,
    var: Var,
    /// Its type and its right side, once it is lowered.
    definition: Option<(Type, core::Term)>,
    /// In a recursive group, it comes after those of lower rank, which it may read at once.
    rank: usize,
}

#[derive(Default)]
pub struct TopBindings {
    entries: Vec<Entry>,
    uses: Vec<Vec<usize>>,
    places: FxHashMap<Key, usize>,
    started: usize,
    /// The place of the one being lowered.
    pub current: usize,
}

impl TopBindings {
    /// The variable for `key`, which the current binding is noted to use.
    pub fn mention(&mut self, key: Key, fresh: impl FnOnce() -> Var) -> Var {
        let place = *self.places.entry(key).or_insert(self.entries.len());
        if place == self.entries.len() {
            self.uses.push(Vec::new());
            self.entries.push(Entry {
                key,
                var: fresh(),
                definition: None,
                rank: 0,
            });
        }
        self.uses[self.current].push(place);
        self.entries[place].var
    }

    /// Makes the next one that has been mentioned current.
    pub fn start_next(&mut self) -> Option<Key> {
        let key = self.entries.get(self.started)?.key;
        (self.current, self.started) = (self.started, self.started + 1);
        Some(key)
    }

    pub fn define(&mut self, ty: Type, value: core::Term) {
        self.entries[self.current].definition = Some((ty, value));
    }

    pub fn set_rank(&mut self, rank: usize) {
        self.entries[self.current].rank = rank;
    }

    /// `body` inside the bindings, each group of which is inside those that it uses.
    pub fn bind_around(self, program: &mut Program, mut body: core::Term) -> core::Term {
        for mut component in graph::components(&self.uses).into_iter().rev() {
            component
                .members
                .sort_by_key(|&place| self.entries[place].rank);
            let binding = |&place: &usize| {
                let (var, (ty, value)) = (self.entries[place].var, self.entries[place].definition?);
                Some(Binding { var, ty, value })
            };
            let bindings: Vec<_> = component.members.iter().filter_map(binding).collect();
            let Some(&Binding { var, value, .. }) = bindings.first() else {
                continue;
            };
            let kind = match component.is_recursive {
                true => TermKind::LetRec { bindings, body },
                false => TermKind::Let { var, value, body },
            };
            body = program.term(kind, program.span(value));
        }
        body
    }
}
