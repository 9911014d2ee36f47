//! From the sites of fields to the places that define them. See `types/sites.rs`.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use sheer_source::Span;

use super::Facts;
use crate::symbols::ScopeKind;
use crate::types::Site;

/// A class of sites is one field, as far as its name goes.
pub struct Entities<'a> {
    classes: UnionFind<u32>,
    /// Where each site that a structure or a signature has is written, and its name.
    defined: FxHashMap<Site, (Span, &'a str)>,
    /// The site that each included one comes from.
    included: FxHashMap<Site, Site>,
    /// What stands for a class at those of its sites that are only inferred.
    representatives: FxHashMap<u32, Span>,
}

impl<'a> Entities<'a> {
    pub fn new(facts: &mut Facts<'a>) -> Self {
        let sites = facts.program.types.sites.take().unwrap_or_default();
        let mut entities = Entities {
            classes: UnionFind::new(sites.count as usize + 1),
            defined: FxHashMap::default(),
            included: FxHashMap::default(),
            representatives: FxHashMap::default(),
        };
        for [one, other] in sites.ties {
            entities.classes.union(one.0, other.0);
        }
        let mut ranked = Vec::new();
        for (scope, record) in facts.notes.exports.clone() {
            let is_signature = facts.program.symbols()[scope].kind == ScopeKind::Signature;
            for (label, member) in facts.program.symbols()[scope].members() {
                let (module, types) = (
                    facts.program.symbols()[member.binding].ty,
                    &mut facts.program.types,
                );
                let Some(field) = types.known_field(record, label) else {
                    continue;
                };
                if member.included.is_none() {
                    entities
                        .defined
                        .insert(field.site, (member.span, label.text));
                    ranked.push((!is_signature, member.span, field.site));
                } else if let Some(original) = types.known_field(module, label) {
                    entities.classes.union(field.site.0, original.site.0);
                    entities.included.insert(field.site, original.site);
                }
            }
        }
        ranked.sort_unstable();
        for (_, span, site) in ranked {
            entities.offer(site, span);
        }
        entities
    }

    /// Lets `span` stand for the class of `site`, unless something does.
    pub fn offer(&mut self, site: Site, span: Span) {
        let class = self.classes.find_mut(site.0);
        self.representatives.entry(class).or_insert(span);
    }

    pub fn of(&self, mut site: Site) -> Option<Span> {
        while let Some(&original) = self.included.get(&site) {
            site = original;
        }
        let inferred = || {
            self.representatives
                .get(&self.classes.find(site.0))
                .copied()
        };
        self.defined.get(&site).map(|own| own.0).or_else(inferred)
    }

    /// Each definition, with what stands for its class.
    pub fn ties(&self) -> impl Iterator<Item = (&'a str, [Span; 2])> {
        self.defined.iter().filter_map(|(site, &(span, name))| {
            let other = self.representatives[&self.classes.find(site.0)];
            (other != span).then_some((name, [span, other]))
        })
    }
}
