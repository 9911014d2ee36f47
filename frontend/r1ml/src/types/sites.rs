//! Which fields are the same field, for an editor.
//!
//! Records are structural, so nothing in a type says where its `x` was defined. While a program is
//! indexed, each field of each new record type is therefore given a site of its own, which
//! substitution keeps. When two record types are compared, the sites of their common fields are
//! tied. At any other time all fields have the same site, and equal types are shared as ever.

use rustc_hash::FxHashSet;

use super::{Field, Label, Type, Types};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site(pub u32);

#[derive(Default)]
pub struct Sites {
    /// How many there are, beside the default.
    pub count: u32,
    pub ties: FxHashSet<[Site; 2]>,
}

impl<'a> Types<'a> {
    /// The components of a tuple have no names to look for.
    pub fn fresh_site(&mut self, label: Label) -> Site {
        match &mut self.sites {
            Some(sites) if !label.is_position() => {
                sites.count += 1;
                Site(sites.count)
            }
            _ => Site::default(),
        }
    }

    pub fn tie_sites(&mut self, found: Type<'a>, expected: Type<'a>) {
        if self.sites.is_none() {
            return;
        }
        for field in self.known_fields(expected) {
            let other = self.known_field(found, field.label);
            if let (Some(sites), Some(other)) = (&mut self.sites, other) {
                sites.ties.insert([other.site, field.site]);
            }
        }
    }

    /// The fields that `record` has turned out to have, or is bound to.
    pub fn known_fields(&mut self, record: Type<'a>) -> &'a [Field<'a>] {
        let record = self.resolve(record);
        record.bound().unwrap_or(record).fields()
    }

    pub fn known_field(&mut self, record: Type<'a>, label: Label<'a>) -> Option<Field<'a>> {
        let fields = self.known_fields(record);
        let index = fields.binary_search_by_key(&label, |field| field.label);
        index.ok().map(|index| fields[index])
    }
}
