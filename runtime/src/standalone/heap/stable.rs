//! Roots that the runtime keeps for C, which cannot follow an object as it moves.

use crate::standalone::Global;
use crate::standalone::memory::Vector;
use crate::standalone::value::Value;

/// A place for a word that is not a thunk. It lasts as long as the process.
#[derive(Clone, Copy)]
pub struct Stable(usize);

#[derive(Clone, Copy)]
struct Entry {
    value: Value,
    is_recent: bool,
}

struct Table {
    entries: Vector<Entry>,
    /// The indices of the entries that may be young.
    recent: Vector<usize>,
}

static TABLE: Global<Table> = Global::new(Table {
    entries: Vector::new(),
    recent: Vector::new(),
});

impl Stable {
    /// One that holds an integer.
    pub fn new() -> Self {
        TABLE.with(|Table { entries, .. }| {
            let (value, is_recent) = (Value::UNIT, false);
            entries.push(Entry { value, is_recent });
            Self(entries.len() - 1)
        })
    }

    pub fn get(self) -> Value {
        TABLE.with(|table| table.entries[self.0].value)
    }

    pub fn set(self, value: Value) {
        TABLE.with(|Table { entries, recent }| {
            let entry = &mut entries[self.0];
            entry.value = value;
            if value.object().is_some() && !core::mem::replace(&mut entry.is_recent, true) {
                recent.push(self.0);
            }
        });
    }
}

/// Visits those that may be young. `visit` says whether one still is.
pub fn visit_new(mut visit: impl FnMut(&mut Value) -> bool) {
    TABLE.with(|Table { entries, recent }| {
        recent.retain(|index| {
            let entry = &mut entries[index];
            entry.is_recent = visit(&mut entry.value);
            entry.is_recent
        })
    });
}

pub fn visit_all(mut visit: impl FnMut(&mut Value)) {
    TABLE.with(|table| (table.entries.iter_mut()).for_each(|entry| visit(&mut entry.value)));
}
