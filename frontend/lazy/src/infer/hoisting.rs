//! Moves packages, and the `let`s that they mention, outwards. See "Packages" in `packages.rs`.

use rustc_hash::FxHashSet;
use sheer_source::{Span, with_stack};

use super::unify::{Clash, Unified};
use crate::checker::Checker;
use crate::typed::{Atom, Dict, Evidence, Local, Package, Scope, TermRef};
use crate::types::{Level, Node, Ty};
use crate::{Outcome, error};

impl<'a> Checker<'a> {
    pub(super) fn home_level(&self, package: Package) -> Level {
        self.scopes[self.packages[package].home].level
    }

    pub(super) fn ancestor(&self, mut scope: Scope, level: Level) -> Scope {
        while self.scopes[scope].level > level {
            scope = self.scopes[scope].parent;
        }
        scope
    }

    /// Moves the home of a package out to `level`.
    pub(super) fn hoist(&mut self, package: Package, level: Level) -> Unified {
        let package = self.types.root(package);
        let (info, from) = (self.packages[package], self.home_level(package));
        if from <= level {
            return Ok(());
        }
        let lifted = with_stack(|| self.lift_term(info.term, info.ty, from, level));
        lifted.map_err(|pin| Clash::Pinned(package, pin))?;
        let home = self.ancestor(info.home, level);
        self.packages[package].home = home;
        self.scopes[home].is_home = true;
        self.floated.push((info.term, from, level, info.span));
        Ok(())
    }

    /// Moves a variable out to `level`, which only a `let` allows.
    fn float(&mut self, local: Local, level: Level) -> Result<(), Option<Local>> {
        let info = self.locals[local];
        // A definition stands just outside the scope of its `let`, until it is moved into a home.
        let from = self.scopes[info.scope].level - Level::from(!info.is_floated);
        let (group, home) = (self.bindings_with(local), self.ancestor(info.scope, level));
        if group.is_empty() {
            return Err(Some(local));
        }
        // The variables move first, so that their definitions find them in place.
        self.settle(group, home, true);
        for &(member, definition) in group {
            with_stack(|| self.lift_term(definition, self.locals[member].ty, from, level))
                .inspect_err(|_| self.settle(group, info.scope, info.is_floated))?;
        }
        self.scopes[home].is_home = true;
        let moved = group.iter().map(|one| (one.1, from, level, Span::NONE));
        self.floated.extend(moved);
        Ok(())
    }

    fn settle(&mut self, group: &[(Local, TermRef<'a>)], scope: Scope, is_floated: bool) {
        for &(member, _) in group {
            (self.locals[member].scope, self.locals[member].is_floated) = (scope, is_floated);
        }
    }

    /// Moves out to `to` all that a term mentions between there and `from`, where it stands.
    /// What is deeper is bound inside it. The error is the variable that stands in the way, if any.
    fn lift_term(
        &mut self,
        term: TermRef<'a>,
        ty: Ty,
        from: Level,
        to: Level,
    ) -> Result<(), Option<Local>> {
        let mut atoms = term.atoms();
        atoms.push(Atom::Type(ty));
        self.lift_atoms(atoms, from, to)
    }

    fn lift_atoms(
        &mut self,
        mut atoms: Vec<Atom<'a>>,
        from: Level,
        to: Level,
    ) -> Result<(), Option<Local>> {
        let is_passed = |level| to < level && level <= from;
        atoms.reverse();
        while let Some(atom) = atoms.pop() {
            match atom {
                Atom::Local(local) if is_passed(self.scopes[self.locals[local].scope].level) => {
                    self.float(local, to)?;
                }
                Atom::Package(package) => match self.home_level(self.types.root(package)) {
                    level if level > from => {
                        atoms.extend(self.packages[self.types.root(package)].term.atoms())
                    }
                    _ => self.hoist(package, to).map_err(pin)?,
                },
                Atom::Type(ty) => {
                    for leaf in self.types.leaves(&[ty]) {
                        if self.leaf_level(leaf) <= from {
                            self.lift(leaf, to).map_err(pin)?;
                        }
                    }
                }
                Atom::Global(global) if to == 0 && self.globals[global].group.is_some() => {
                    return Err(None);
                }
                Atom::Dict(dict) => atoms.extend(self.evidence_atoms(dict)),
                Atom::Cast(level) if is_passed(level) => return Err(None),
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn leaf_level(&mut self, leaf: Ty) -> Level {
        match self.types.node(leaf) {
            Node::Meta(meta) => self.types[meta].level,
            Node::Var(var) => self.types[var].level,
            Node::Hidden(package, _) => self.home_level(package),
            _ => 0,
        }
    }

    fn evidence_atoms(&self, dict: Dict) -> Vec<Atom<'a>> {
        match self.dicts[dict] {
            Evidence::Unsolved => Vec::new(),
            Evidence::Same(inner) | Evidence::Superclass(inner, ..) => vec![Atom::Dict(inner)],
            Evidence::Local(local) => vec![Atom::Local(local)],
            Evidence::Instance(_, _, dicts) => dicts.iter().map(|&one| Atom::Dict(one)).collect(),
            Evidence::Packed(package, _) => vec![Atom::Package(package)],
            Evidence::Cast(inner, cast) => {
                let level = cast.equations.take(1).map(|one| Atom::Cast(one.level));
                level.chain([Atom::Dict(inner)]).collect()
            }
        }
    }

    /// A term was moved before its unknowns and dictionaries were solved, so this looks again.
    pub(super) fn verify_floated(&mut self) -> Outcome<()> {
        while let Some((term, from, to, span)) = self.floated.pop() {
            if self.lift_atoms(term.atoms(), from, to).is_err() {
                let span = self
                    .floated
                    .iter()
                    .rev()
                    .fold(span, |span, other| match span {
                        Span::NONE => other.3,
                        _ => span,
                    });
                let title =
                    "the type hidden here would outlive a type or a constraint that it depends on";
                return Err(error(title, span));
            }
        }
        Ok(())
    }

    /// Whether a package mentions a parameter or a pattern's variable at `level` or deeper.
    pub(super) fn is_pinned(&self, package: Package, level: Level) -> bool {
        let is_near = |scope| (level..=self.level()).contains(&self.scopes[scope].level);
        let (mut atoms, mut seen) = (vec![Atom::Package(package)], FxHashSet::default());
        while let Some(atom) = atoms.pop() {
            match atom {
                Atom::Package(inner) if self.home_level(self.types.root(inner)) >= level => {
                    atoms.extend(self.packages[self.types.root(inner)].term.atoms())
                }
                Atom::Local(local) if is_near(self.locals[local].scope) && seen.insert(local) => {
                    match self.bindings_with(local) {
                        [] => return true,
                        group => atoms.extend(group.iter().flat_map(|one| one.1.atoms())),
                    }
                }
                _ => {}
            }
        }
        false
    }
}

fn pin(clash: Clash) -> Option<Local> {
    match clash {
        Clash::Pinned(_, local) => local,
        _ => None,
    }
}
