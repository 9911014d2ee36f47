//! Defaulting (Haskell 2010, section 4.3.4).

use rustc_hash::FxHashMap;

use super::Wanted;
use crate::Outcome;
use crate::checker::Checker;
use crate::declare::classes::Search;
use crate::entities::TyCon;
use crate::types::{Meta, Node, Ty};

impl<'a> Checker<'a> {
    pub(super) fn solve_with_defaults(&mut self, mut wanted: Vec<Wanted<'a>>) -> Outcome<()> {
        loop {
            wanted = self.simplify(wanted)?;
            let mut classes: FxHashMap<Meta, Vec<TyCon>> = FxHashMap::default();
            for one in &wanted {
                let (class, ty) = self.split_constraint(one.constraint);
                if let Node::Meta(meta) = self.types.node(ty) {
                    classes.entry(meta).or_default().push(class);
                }
            }
            let mut has_progressed = false;
            for (meta, classes) in classes {
                if let Some(ty) = self.default_for(&classes) {
                    self.types.solve(meta, ty);
                    has_progressed = true;
                }
            }
            match wanted.first() {
                None => return Ok(()),
                Some(stuck) if !has_progressed => return Err(self.ambiguous(stuck)),
                Some(_) => {}
            }
        }
    }

    /// The first default type that is in all these classes, one of which must be numeric.
    fn default_for(&mut self, classes: &[TyCon]) -> Option<Ty> {
        let num = self.library_type("Num");
        if !classes
            .iter()
            .any(|&class| class == num || self.ancestors(class).contains(&num))
        {
            return None;
        }
        let standard = [TyCon::INTEGER, TyCon::DOUBLE].map(|tycon| self.types.con(tycon, &[]));
        let candidates = self.defaults.clone().unwrap_or(standard.into());
        let fits = |&ty: &Ty| {
            classes
                .iter()
                .all(|&class| matches!(self.search(class, ty), Search::Found(..)))
        };
        candidates.into_iter().find(fits)
    }
}
