//! Defaulting (Haskell 2010, section 4.3.4).

use rustc_hash::FxHashMap;

use super::{Solver, Wanted};
use crate::Outcome;
use crate::declare::Lookup;
use crate::symbols::TyCon;
use crate::types::{Meta, Node, Ty};

impl<'a> Solver<'_, 'a> {
    /// Solves every constraint, choosing among `defaults` for the numbers that are ambiguous.
    pub fn solve_all(&mut self, mut wanted: Vec<Wanted<'a>>, defaults: &[Ty]) -> Outcome<()> {
        loop {
            wanted = self.simplify(wanted)?;
            let mut classes: FxHashMap<Meta, Vec<TyCon>> = FxHashMap::default();
            for one in &wanted {
                if let (class, arguments) = self.unifier.types.split_constraint(one.constraint)
                    && let [ty] = arguments[..]
                    && let Node::Meta(meta) = self.unifier.types.node(ty)
                {
                    classes.entry(meta).or_default().push(class);
                }
            }
            let mut has_progressed = false;
            for (meta, classes) in classes {
                if let Some(ty) = self.default_for(&classes, defaults) {
                    self.unifier.types.solve(meta, ty);
                    has_progressed = true;
                }
            }
            match wanted.first() {
                None => return Ok(()),
                Some(stuck) if !has_progressed => {
                    return Err(match self.lookup(stuck.constraint) {
                        Lookup::Absent => self.no_instance(stuck),
                        _ => self.ambiguous(stuck),
                    });
                }
                Some(_) => {}
            }
        }
    }

    /// The first default type that is in all these classes, one of which must be numeric or `IsString`.
    fn default_for(&mut self, classes: &[TyCon], defaults: &[Ty]) -> Option<Ty> {
        let (cx, types) = (self.unifier.cx, &mut *self.unifier.types);
        let num = cx.symbols.library_type("Num");
        let is_numeric =
            |&class: &TyCon| class == num || cx.declarations.ancestors(types, class).contains(&num);
        let (is_numeric, char) = (classes.iter().any(is_numeric), types.con(TyCon::CHAR, &[]));
        let defaults = match classes.contains(&cx.symbols.library_type("IsString")) {
            _ if is_numeric => defaults,
            true => &[types.list(char)],
            false => return None,
        };
        defaults.iter().copied().find(|&ty| {
            classes.iter().all(|&class| {
                let constraint = self.unifier.types.con(class, &[ty]);
                class == cx.symbols.library_type("Typeable")
                    || matches!(self.lookup(constraint), Lookup::Found(..))
            })
        })
    }
}
